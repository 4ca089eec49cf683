"""The flip-book page."""
