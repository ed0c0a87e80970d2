"""Reports on a timetable, and comparisons of two: on screen, on paper and as spreadsheets."""
