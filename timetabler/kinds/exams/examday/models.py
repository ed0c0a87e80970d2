from django.db import models

from timetabler.plans.models import Plan


class Invigilation(models.Model):
    """Ties an exam plan to the roster whose duties are made from it."""

    exams = models.OneToOneField(Plan, models.CASCADE, related_name="invigilation")
    roster = models.OneToOneField(Plan, models.CASCADE, related_name="invigilates")
    students_each = models.PositiveIntegerField()
    least = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"The invigilation of {self.exams}"
