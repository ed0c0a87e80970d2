"""The history of a plan's data: its changes, and what the plan held before each."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from timetabler.plans.models.plan import Plan


class Step(models.Model):
    """One change to a plan. It names its user as text, and so outlives their account."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="steps", db_index=False)
    number = models.PositiveIntegerField()  # the revision that it gave the plan
    when = models.DateTimeField(default=timezone.now)
    who = models.TextField(blank=True)
    text = models.TextField()
    detail = models.TextField(blank=True)
    undoes = models.PositiveIntegerField(null=True)  # the number of the step, if this is an undo

    # By table, the digest of its `TableCopy` and its number of rows, before the change.
    digests = models.JSONField()
    counts = models.JSONField()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="one_step")]

    def __str__(self) -> str:
        return self.text

    @property
    def undo_url(self) -> str:
        return reverse("plans:undo", args=[self.plan_id, self.number])


class TableCopy(models.Model):
    """A packed table. All the steps that found the table like this share the one copy."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="table_copies", db_index=False)
    digest = models.CharField(max_length=64)
    size = models.PositiveIntegerField()  # of `data`, in bytes
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "digest"], name="one_table_copy")]

    def __str__(self) -> str:
        return self.digest
