from django.db import models

from timetabler.plans.models import Plan


class Contact(models.Model):
    """The name and e-mail address of somebody whom a plan knows by `code`. Either may be empty.

    They are kept here and nowhere else. They are not one of the plan's tables, so they enter no
    snapshot, history or release, and deleting these rows erases them.
    """

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="contacts", db_index=False)
    code = models.CharField(max_length=200)
    name = models.TextField(blank=True)  # the whole of it, as it is shown
    surname = models.TextField(blank=True)  # the part of `name` by which lists are sorted
    address = models.CharField(max_length=254, blank=True)  # in lower case
    changed = models.DateTimeField(auto_now=True)
    # The same in each of the rows that one person has been left with by changes of code.
    identity = models.UUIDField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "code"], name="one_contact")]
        indexes = [models.Index(fields=["plan", "address"], name="contact_by_address")]

    def __str__(self) -> str:
        return f"the name and address of {self.code}"
