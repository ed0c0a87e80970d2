"""A plan's releases, and the secret addresses at which the newest is shown."""

import secrets
import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from timetabler.mail.models import Mailing
from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable


def new_token() -> str:
    return secrets.token_hex(16)


class Release(models.Model):
    """The highest number is current. `overridden` counts the hard rules knowingly left broken."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="releases")
    number = models.PositiveIntegerField()
    timetable = models.OneToOneField(Timetable, models.RESTRICT, related_name="release")
    seating = models.BinaryField(default=b"")  # packed by the kind's Publisher
    note = models.CharField(max_length=300, blank=True)
    overridden = models.PositiveIntegerField(default=0)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="one_release")]

    def __str__(self) -> str:
        return f"Release {self.number}"


class Announcement(models.Model):
    """The order to e-mail those whom a release affects. A worker writes the mailing's letters."""

    release = models.OneToOneField(Release, models.CASCADE, related_name="announcement")
    mailing = models.OneToOneField(Mailing, models.CASCADE, related_name="announcement")

    def __str__(self) -> str:
        return f"The notices of {self.release}"


class Attempt(models.Model):
    """A plan's latest try at publishing in the background. `beat` shows that it is still alive."""

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="attempt")
    source = models.ForeignKey(Timetable, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()  # of the release that it is to make
    step = models.CharField(max_length=100, default="Starting")
    percent = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    beat = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Publishing release {self.number}"


class Publication(models.Model):
    """Made with the first release. `uid` goes into calendar entries, and so it never changes."""

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="publication")
    uid = models.UUIDField(default=uuid.uuid4)
    token = models.CharField(max_length=32, unique=True, default=new_token)
    public = models.BooleanField(default=False)
    # False while the live release is one of an earlier version: see `missing_links.py`.
    has_all_links = models.BooleanField(default=False, db_default=False)

    def __str__(self) -> str:
        return f"The public page of {self.plan}"

    def get_absolute_url(self) -> str:
        return reverse("publishing:public", args=[self.token])


class PersonalLink(models.Model):
    """Revoking a link gives it a new token. It outlasts releases, so that feeds keep working."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="links", db_index=False)
    person = models.CharField(max_length=200)
    token = models.CharField(max_length=32, unique=True, default=new_token)

    class Meta:
        ordering = ["person"]
        constraints = [models.UniqueConstraint(fields=["plan", "person"], name="one_link")]

    def __str__(self) -> str:
        return f"The link of {self.person}"

    def get_absolute_url(self) -> str:
        return reverse("publishing:personal", args=[self.token])
