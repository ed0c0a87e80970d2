"""The order of a season's work, and how far a plan has come in it."""
