"""Changing a timetable of any kind by hand: what a move would do, and which moves are best."""
