"""The database owns a run. The broker only tells workers when to look."""

from datetime import datetime

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from solver.core.options import BUILDERS, METHODS
from solver.core.score import proved
from solver.core.settings import Settings
from timetabler.plans.models import Plan
from timetabler.runs import curves
from timetabler.timetables.models import Snapshot, Timetable


class State(models.TextChoices):
    QUEUED = "queued", "Waiting"
    COMPILING = "compiling", "Getting ready"
    RUNNING = "running", "Running"
    FINISHED = "finished", "Finished"
    STOPPED = "stopped", "Stopped"
    FAILED = "failed", "Failed"


HELD = (State.COMPILING, State.RUNNING)  # by a worker, under a lease
ACTIVE = (State.QUEUED, *HELD)


class Progress(models.Model):
    """How far a run, or one of its searches, has come."""

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    failure = models.TextField(blank=True)
    elapsed = models.FloatField(default=0)
    moves = models.PositiveBigIntegerField(default=0)
    curve = models.JSONField(default=curves.empty)

    class Meta:
        abstract = True

    @property
    def active(self) -> bool:
        return self.state in ACTIVE


class Run(Progress):
    """A request to solve a snapshot of a plan, and its result.

    Its progress sums up that of its searches, and its timetable is the best of theirs.
    """

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    snapshot = models.ForeignKey(Snapshot, models.RESTRICT, related_name="runs")
    timetable = models.OneToOneField(Timetable, models.RESTRICT, null=True, related_name="run")
    standing = models.JSONField(null=True)  # the timetable's [distance from feasible, cost]
    bound = models.FloatField(null=True)  # a cost that no timetable is below, if proved
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    created = models.DateTimeField(default=timezone.now)
    starts = models.DateTimeField(default=timezone.now)

    # With a deadline, `seconds` is worked out again for each slice, since waiting uses up time.
    seconds = models.FloatField()
    deadline = models.DateTimeField(null=True)
    method = models.CharField(max_length=40, default="auto")
    seed = models.PositiveBigIntegerField(default=0)
    threads = models.PositiveSmallIntegerField(null=True)
    target = models.FloatField(null=True)
    start = models.BinaryField(default=b"")  # the packed placements that a re-run begins from
    minimal = models.BooleanField(default=False)
    start_with = models.CharField(max_length=40, blank=True)
    options = models.JSONField(default=dict)

    stop_requested = models.BooleanField(default=False)
    stop_requested_at = models.DateTimeField(null=True)
    ended = models.DateTimeField(null=True)
    mail_due = models.DateTimeField(null=True, db_index=True)  # when next to try, once it has ended

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="one_run_a_number")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("runs:detail", args=[self.plan_id, self.number])

    def settings_for(self, seconds: float, seed: int) -> Settings:
        """Return the solver's settings for one of this run's searches."""
        return Settings(
            seconds=seconds,
            method=self.method,
            seed=seed,
            threads=self.threads,
            target=self.target,
            minimal=self.minimal,
            start_with=self.start_with,
            options=self.options,
        )

    @property
    def method_label(self) -> str:
        return METHODS.get(self.method, self.method)

    @property
    def walks(self) -> bool:
        """Whether its searches move events in one timetable, rather than build whole ones."""
        return self.method not in BUILDERS

    @property
    def can_be_carried_on(self) -> bool:
        """Whether a later run can resume its searches. A later repair has another home to keep."""
        return self.walks and not self.minimal and self.state != State.FAILED

    @property
    def proof(self) -> str:
        """A sentence on how near the best possible the timetable is, if that is known."""
        if self.bound is None or self.timetable is None or not self.timetable.feasible:
            return ""
        return proved(self.timetable.cost, self.bound)

    @property
    def budget(self) -> datetime | float:
        """What the user asked for, which changes only when they give it longer."""
        return self.deadline or self.seconds

    @property
    def is_early(self) -> bool:
        """Whether its start time is still to come."""
        return self.starts > timezone.now()

    @property
    def seconds_left(self) -> float:
        if self.deadline:
            return max(0, (self.deadline - max(self.starts, timezone.now())).total_seconds())
        return max(0, self.seconds - self.elapsed)


class Search(Progress):
    """One of a run's searches. One worker at a time holds its lease."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="searches")
    number = models.PositiveSmallIntegerField()
    lease = models.UUIDField(null=True)
    # When a held search's lease expires, or when a queued one joined the queue.
    due = models.DateTimeField()
    # How often its worker fell silent: in all, and since the last whole slice.
    interruptions = models.PositiveIntegerField(default=0)
    interruptions_in_a_row = models.PositiveSmallIntegerField(default=0)
    slices = models.PositiveIntegerField(default=0)
    # What its checkpoint includes of the earlier runs that this one carries on.
    seconds_before = models.FloatField(default=0)
    moves_before = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return f"Search {self.number + 1} of {self.run}"


class Checkpoint(models.Model):
    """The state from which a search resumes, in its own run or in one that carries it on.

    It is large, and so is kept apart from the search's row, which is written every second.
    """

    search = models.OneToOneField(Search, models.CASCADE, primary_key=True)
    data = models.BinaryField()
    elapsed = models.FloatField()

    def __str__(self) -> str:
        return f"Checkpoint of {self.search}"
