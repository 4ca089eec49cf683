"""Format 1 of the stored records."""
