"""Trying a timetable on changed data or rules, without touching the plan."""
