"""Saved layouts, which write a timetable as the file that another system expects."""
