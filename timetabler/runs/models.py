"""The database owns a run. The broker only tells workers where to look."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from solver.settings import METHODS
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


HELD = (State.COMPILING, State.RUNNING)
ACTIVE = (State.QUEUED, *HELD)


class Run(models.Model):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    snapshot = models.ForeignKey(Snapshot, models.RESTRICT, related_name="runs")
    timetable = models.OneToOneField(Timetable, models.RESTRICT, null=True, related_name="run")
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    created = models.DateTimeField(default=timezone.now)

    # With a deadline, `seconds` is worked out again for each slice, since waiting uses up time.
    seconds = models.FloatField()
    deadline = models.DateTimeField(null=True)
    method = models.CharField(max_length=40, default="auto")
    seed = models.PositiveBigIntegerField(default=0)
    threads = models.PositiveSmallIntegerField(null=True)
    target = models.FloatField(null=True)
    start = models.BinaryField(default=b"")  # the packed placements that a re-run begins from
    minimal = models.BooleanField(default=False)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    stop_requested = models.BooleanField(default=False)
    failure = models.TextField(blank=True)
    lease = models.UUIDField(null=True)
    # When the sweeper steps in: a held run's lease has lapsed, or a queued run's message is lost.
    due = models.DateTimeField(default=timezone.now)
    lapses = models.PositiveSmallIntegerField(default=0)  # since the last whole slice

    elapsed = models.FloatField(default=0)
    moves = models.PositiveBigIntegerField(default=0)
    curve = models.JSONField(default=curves.empty)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="one_run_a_number")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("runs:detail", args=[self.plan_id, self.number])

    @property
    def active(self) -> bool:
        return self.state in ACTIVE

    @property
    def method_label(self) -> str:
        return METHODS.get(self.method, self.method)

    @property
    def seconds_left(self) -> float:
        if self.deadline:
            return max(0, (self.deadline - timezone.now()).total_seconds())
        return max(0, self.seconds - self.elapsed)


class Checkpoint(models.Model):
    """Apart from its run, whose row is written every second. It is deleted when the run ends."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True)
    data = models.BinaryField()
    elapsed = models.FloatField()

    def __str__(self) -> str:
        return f"Checkpoint of {self.run}"
