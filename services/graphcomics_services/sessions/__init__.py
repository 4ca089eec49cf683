"""Edits of stored sessions, as staging and workers both apply them."""
