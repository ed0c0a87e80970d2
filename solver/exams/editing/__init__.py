"""Changing an exam timetable by hand: what a move would do, and which moves are best."""
