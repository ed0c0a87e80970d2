"""Uploaded files: held, read, previewed, and stored in a plan only once they are confirmed."""
