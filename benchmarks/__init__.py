"""Measurements of speed, memory and quality. They are commands, not tests."""
