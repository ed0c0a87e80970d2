"""Editing a draft by hand."""
