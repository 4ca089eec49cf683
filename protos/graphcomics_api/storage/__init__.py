"""Stored records; not part of the gRPC API."""
