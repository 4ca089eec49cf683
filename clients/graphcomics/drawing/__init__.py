"""Paints scenes on any canvas."""
