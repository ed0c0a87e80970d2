"""A saved layout. It belongs to the institution, and so serves every plan of its kind."""

from django.db import models

from timetabler.accounts.models import Institution


class Unit(models.TextChoices):
    """What a file has a row for."""

    EVENT = "event"
    CODE = "code"  # each of the codes of an event that has several
    ROOM = "room"
    PERSON = "person"


class Layout(models.Model):
    """Each of `columns` has the `name` of one in `columns.py`, a `heading`, and a fixed `text`."""

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="layouts")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=100)
    unit = models.CharField(max_length=10, choices=Unit, default=Unit.EVENT)
    columns = models.JSONField(default=list)
    date_format = models.CharField(max_length=20, default="YYYY-MM-DD")
    time_format = models.CharField(max_length=20, default="HH:MM")
    delimiter = models.CharField(max_length=10, default="comma")
    has_headings = models.BooleanField(default=True)
    byte_order_mark = models.BooleanField(default=False)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["institution", "kind", "name"], name="one_layout")
        ]

    def __str__(self) -> str:
        return self.name
