"""The views of a whole sequence: their state, and the pictures of the timeline and the tiles."""
