"""The forms that only an exam plan has, and its richer fields for the usual ones."""
