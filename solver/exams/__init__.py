"""Exams: the records, the plain scorer and the compiled board."""
