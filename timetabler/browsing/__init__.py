"""Looking at a timetable by room, group or person, as a list, and through the search box."""
