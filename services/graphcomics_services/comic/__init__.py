"""A transition, and the comic that tells it in panels."""
