"""Celery workers that run jobs."""
