"""An upload on its way into a plan, and how an institution's files were read before."""

from datetime import datetime, timedelta
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from timetabler.accounts.models import Institution
from timetabler.plans.models import Plan

LIFETIME = timedelta(hours=1)


class State(models.TextChoices):
    READING = "reading"
    READY = "ready"
    STORING = "storing"
    STORED = "stored"
    FAILED = "failed"


WORKING = (State.READING, State.STORING)


class OvertakenError(Exception):
    """The upload was cancelled, or handed to another worker."""


class StaleError(Exception):
    """The plan is no longer the one that was previewed."""


def expiry() -> datetime:
    return timezone.now() + LIFETIME


class Upload(models.Model):
    """Files on their way into a plan. What is inside them is only in `upload_cache`.

    Each reading or storing has a new `ticket`. A job, a preview or a form with an older one is
    out of date, and changes nothing.

    An undo is an upload without files. It starts at storing, with rows from the plan's history.
    So does a copy, whose rows go from this plan into a new one.
    """

    id = models.UUIDField(primary_key=True, default=uuid4)
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="uploads")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    file_count = models.PositiveIntegerField()
    large = models.BooleanField()  # its jobs go to a worker, and are not done within the request
    expires = models.DateTimeField(default=expiry)
    state = models.CharField(max_length=10, choices=State, default=State.READING)
    note = models.TextField(blank=True)
    ticket = models.UUIDField(default=uuid4)
    claimed = models.BooleanField(default=False)  # a worker has taken the ticket's job
    interruptions = models.PositiveIntegerField(default=0)  # how often the job's worker died
    undoes = models.PositiveIntegerField(null=True)  # the number of a step of the history
    # Of the plan: the one that an undo's user saw, and once stored, the one that it has reached.
    revision = models.PositiveIntegerField(null=True)
    copy_choices = models.JSONField(null=True)  # what the form of a copy was given
    leads_to = models.TextField(blank=True)  # the address of a new plan or draft that it has made

    def __str__(self) -> str:
        return f"An upload to {self.plan}"

    def get_absolute_url(self) -> str:
        return reverse("plans:upload_preview", args=[self.plan_id, self.pk])

    @property
    def working(self) -> bool:
        return self.state in WORKING

    def unchanged(self) -> models.QuerySet["Upload"]:
        """Select this row for as long as its ticket and state stand, and no row afterwards."""
        return Upload.objects.filter(pk=self.pk, ticket=self.ticket, state=self.state)

    def finish(self, note: str, revision: int | None = None, *, leads_to: str = "") -> None:
        """Mark it as stored, or raise OvertakenError."""
        updated = self.unchanged().update(
            state=State.STORED, note=note, revision=revision, leads_to=leads_to
        )
        if not updated:
            raise OvertakenError


def waiting_for_worker() -> models.QuerySet[Upload]:
    """Return the large uploads whose job nobody has taken, oldest first."""
    unclaimed = Upload.objects.filter(large=True, state__in=WORKING, claimed=False)
    return unclaimed.filter(expires__gt=timezone.now()).order_by("expires")


class Mapping(models.Model):
    """The confirmed choices for files that have these headings. `signature` is their digest."""

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="+", db_index=False)
    signature = models.CharField(max_length=64)
    remembered = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["institution", "signature"], name="one_mapping")
        ]

    def __str__(self) -> str:
        return self.signature
