"""The day of an exam: who invigilates, and the sheets for each room."""
