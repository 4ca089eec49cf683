"""A network over time, and its slices."""
