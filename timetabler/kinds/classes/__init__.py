"""Weekly classes on a grid of slots."""
