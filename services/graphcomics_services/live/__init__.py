"""A network that changes by events, and the history of its steps."""
