"""Writes comics to files."""
