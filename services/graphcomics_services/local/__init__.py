"""The embedded stack: Valkey, a worker and the staging service under one supervisor."""
