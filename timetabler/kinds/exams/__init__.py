"""Exam timetables."""
