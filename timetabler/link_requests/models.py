"""The counts behind the limits. They are in the database, so that every process shares them."""

from django.db import models

from timetabler.plans.models import Plan


class Tally(models.Model):
    """How often one address or network has asked. `key` is a keyed hash, and names neither."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64)
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "key"], name="one_tally")]

    def __str__(self) -> str:
        return f"Tally {self.pk}"
