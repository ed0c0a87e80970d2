"""Mailing people their own link, when they ask for it on the public page."""
