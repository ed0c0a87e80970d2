"""The names and e-mail addresses of a plan's students and staff."""
