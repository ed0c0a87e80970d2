"""The rows of every kind of plan that has no models of its own."""

from django.db import models

from timetabler.plans.models.plan import Plan


class Record(models.Model):
    """One row of a table, with its cells as a file would hold them. `key` is a hash of its key."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="records", db_index=False)
    table = models.CharField(max_length=40)
    key = models.CharField(max_length=32)
    position = models.PositiveIntegerField()
    cells = models.JSONField()
    text = models.TextField()  # to search in

    class Meta:
        ordering = ["position", "pk"]
        constraints = [models.UniqueConstraint(fields=["plan", "table", "key"], name="one_record")]

    def __str__(self) -> str:
        return self.text
