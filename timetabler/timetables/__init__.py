"""Stored timetables of any kind, the data that they were made from, and their pages."""
