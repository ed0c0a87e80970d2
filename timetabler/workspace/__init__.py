"""The page on which a timetable is read and edited."""
