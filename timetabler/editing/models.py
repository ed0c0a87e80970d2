"""A draft's history, which is also its undo stack."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from timetabler.timetables.models import Timetable


class Standing(models.TextChoices):
    DONE = "done"
    UNDONE = "undone"  # and can be redone
    PAST = "past"  # only a line in the history


class Edit(models.Model):
    """`before` and `after` are packed `drafts.Patch` records."""

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="edits")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    standing = models.CharField(max_length=10, choices=Standing, default=Standing.DONE)
    before = models.BinaryField(default=b"")
    after = models.BinaryField(default=b"")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text

    @property
    def author(self) -> str:
        return self.user.name if self.user else "A former member"
