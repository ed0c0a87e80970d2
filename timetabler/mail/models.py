"""Mailings, their letters, and the lease of the one worker that is sending."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from timetabler.accounts.models import Institution
from timetabler.plans.models import Plan


class MailingState(models.TextChoices):
    SENDING = "sending", "Sending"
    DONE = "done", "Finished"
    STOPPED = "stopped", "Stopped"
    RESTORED = "restored", "Held after a restore"
    REPLACED = "replaced", "Overtaken"  # by newer news, so the rest is never sent


class LetterState(models.TextChoices):
    WAITING = "waiting", "Waiting"
    IN_FLIGHT = "in_flight", "Being sent"
    SENT = "sent", "Sent"
    REFUSED = "refused", "Refused"
    NO_ADDRESS = "no_address", "No address"


TO_SEND = (LetterState.WAITING, LetterState.IN_FLIGHT)
UNREACHED = (LetterState.REFUSED, LetterState.NO_ADDRESS)


class Mailing(models.Model):
    """Letters that were ordered together. Until it `is_written`, more are still to be added."""

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="mailings")
    plan = models.ForeignKey(Plan, models.CASCADE, null=True, related_name="mailings")
    purpose = models.CharField(max_length=200)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    urgent = models.BooleanField(default=False)
    state = models.CharField(
        max_length=10, choices=MailingState, default=MailingState.SENDING, db_index=True
    )
    is_written = models.BooleanField(default=True)
    error = models.TextField(blank=True)  # why it stopped by itself

    def __str__(self) -> str:
        return self.purpose


class StoredLetter(models.Model):
    """Its body may hold a secret link, and so is kept only until it has been sent."""

    mailing = models.ForeignKey(Mailing, models.CASCADE, related_name="letters", db_index=False)
    person = models.TextField()
    also_for = models.JSONField(null=True)  # any other people whom it concerns
    address = models.TextField(blank=True)
    subject = models.TextField(blank=True)
    body = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=LetterState, default=LetterState.WAITING)
    due = models.DateTimeField(default=timezone.now)  # when it may next be tried
    tries = models.PositiveSmallIntegerField(default=0)
    answer = models.TextField(blank=True)  # why the mail server last refused it
    sent = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["mailing", "state", "due", "id"], name="letters_in_turn"),
            models.Index(fields=["mailing", "person"], name="letters_by_person"),
        ]

    def __str__(self) -> str:
        return f"Letter {self.pk}"


class Sender(models.Model):
    """There is one row. Only the worker that holds its lease sends, so one rate holds for all."""

    lease = models.UUIDField(null=True)
    until = models.DateTimeField(default=timezone.now)  # when another worker may take over
    outage = models.TextField(blank=True)  # why the mail server takes no letters
    failures = models.PositiveIntegerField(default=0)  # tries since it last took one

    def __str__(self) -> str:
        return "The sender"
