"""Node positions for a sequence of slices."""
