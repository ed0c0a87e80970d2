"""Storing and editing the plans that schemas describe."""
