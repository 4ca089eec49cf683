"""The tiles page."""
