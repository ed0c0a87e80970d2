"""Plans and their data: exams, enrolments, rooms, periods and rules."""
