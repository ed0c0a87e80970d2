"""A timetable, and the frozen copy of its plan's data that gives it meaning."""

from typing import Any

from django.db import models
from django.urls import reverse

from timetabler.plans.models import Plan
from timetabler.timetables.marks import Marks
from timetabler.timetables.packing import unpack


class Snapshot(models.Model):
    """A plan's problem at one moment. Equal problems share one, so its timetables compare."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="snapshots")
    digest = models.CharField(max_length=64)
    data = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "digest"], name="one_snapshot")]

    def __str__(self) -> str:
        return f"Snapshot {self.digest[:8]}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A snapshot never changes: take another.")
        super().save(*args, **kwargs)


class Use(models.TextChoices):
    RESULT = "result", "Result of a run"
    DRAFT = "draft", "Draft"
    RELEASE = "release", "Release"


class Timetable(models.Model):
    """`hard`, `cost` and `summary` are the scorer's, kept so that lists need not score again.

    An edit empties `summary` if it is slow to work out. `revision` rises with each change.
    A what-if's `snapshot` is its `base` with its packed `changes` applied. Its first draft is
    `closed` once it has been adopted or discarded.
    A what-if that only works out a cost `is_trial`, and so are the results of its runs. No list has
    a trial, and only schedulers can open one.
    An `uploaded` one came from a file, and `made` has the codes of the rows made for it, by table.
    """

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="timetables")
    snapshot = models.ForeignKey(Snapshot, models.RESTRICT, related_name="timetables")
    name = models.CharField(max_length=200)
    use = models.CharField(max_length=10, choices=Use, default=Use.RESULT)
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    base = models.ForeignKey(Snapshot, models.RESTRICT, null=True, related_name="branches")
    changes = models.BinaryField(default=b"")
    closed = models.BooleanField(default=False, db_default=False)
    is_trial = models.BooleanField(default=False, db_default=False)
    marks = models.BinaryField(default=b"")
    uploaded = models.BooleanField(default=False, db_default=False)
    made = models.JSONField(null=True)
    placements = models.BinaryField()
    hard = models.PositiveIntegerField()
    cost = models.FloatField()
    summary = models.BinaryField()
    revision = models.PositiveIntegerField(default=0)
    updated = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("timetables:detail", args=[self.plan_id, self.pk])

    @property
    def feasible(self) -> bool:
        return self.hard == 0

    @property
    def marked(self) -> Marks:
        return unpack(self.marks, Marks) if self.marks else Marks()


class WorkingChoice(models.Model):
    """Which timetable was last made a plan's working draft. A later release makes it void."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True, related_name="+")
    timetable = models.ForeignKey(Timetable, models.CASCADE, null=True, related_name="+")
    by_hand = models.BooleanField()  # so that only what is made from it may take its place
    made = models.DateTimeField()

    def __str__(self) -> str:
        return f"The working draft of {self.plan}"
