"""Scenes and frames: what a client paints."""
