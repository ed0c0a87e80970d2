"""Searching any board: threads, schedules, checkpoints, methods and the editor's previews."""
