"""Files to networks."""
