"""The routes under /api/v1/. What they take and answer may grow, but is never withdrawn."""
