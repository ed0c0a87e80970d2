"""Course sections with meeting patterns."""
