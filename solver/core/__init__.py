"""What every kind of problem shares: protocols, scores, findings, settings and numba helpers."""
