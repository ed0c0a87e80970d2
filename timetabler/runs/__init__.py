"""Runs: the queue, checkpoints and progress of searches, and their pages."""
