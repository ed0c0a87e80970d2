"""A plan: one thing to schedule, of any kind."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone

from timetabler.accounts.models import Institution


def default_settings() -> dict[str, Any]:
    return {"format": 1}


class Plan(models.Model):
    """`settings` holds the weights, and whatever else the plan's kind lets a user choose.

    A plan is `schedulers_only` if its very events could give away a student's special arrangements.
    """

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="plans")
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20, default="exams")
    settings = models.JSONField(default=default_settings)
    seat_limit = models.PositiveIntegerField(null=True, blank=True)
    schedulers_only = models.BooleanField(default=False, db_default=False)
    revision = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    changed = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plans:detail", args=[self.pk])

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Wrap every change to the plan's data: all or nothing, and one new revision.

        Raising the revision first locks the plan's row, so that changes take turns.
        """
        with transaction.atomic():
            Plan.objects.filter(pk=self.pk).update(
                revision=models.F("revision") + 1, changed=timezone.now()
            )
            self.refresh_from_db()
            yield
