"""What a plan keeps of its departments. Nothing here names a student.

A row of the plan's tables is remembered by both its id and its code: see `references.py`.
"""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable


class Consultation(models.Model):
    """How far a plan is open to departments. They see it while it has a date or a shared draft."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True, related_name="+")
    closes = models.DateField(null=True)  # the last day for answers, in the institution's zone
    note = models.TextField(blank=True)
    shared = models.ForeignKey(Timetable, models.SET_NULL, null=True, related_name="+")
    shared_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"The consultation on {self.plan}"

    @property
    def is_open(self) -> bool:
        today = timezone.localdate(timezone=self.plan.institution.zone)
        return self.closes is not None and today <= self.closes

    @property
    def is_visible(self) -> bool:
        return self.closes is not None or self.shared_at is not None


def consultation_of(plan: Plan) -> Consultation:
    """Return the plan's consultation, which is not stored until the plan is first opened."""
    consultation = Consultation.objects.filter(plan=plan).first() or Consultation()
    consultation.plan = plan
    return consultation


class OfDepartment(models.Model):
    """Something that one department has done or been sent. It names its user as text."""

    department = models.TextField()
    who = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class Confirmation(OfDepartment):
    """The `cells` of an event as its department confirmed them. It holds while they stay so."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="confirmations")
    row_id = models.BigIntegerField()
    code = models.TextField()
    cells = models.JSONField()

    def __str__(self) -> str:
        return f"The confirmation of {self.code}"


class Reminder(OfDepartment):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="reminders")

    def __str__(self) -> str:
        return f"A reminder to {self.department}"


class Decision(models.TextChoices):
    UNDECIDED = "undecided", "Waiting"
    ACCEPTED = "accepted", "Accepted"
    DECLINED = "declined", "Declined"


class RuleRequest(OfDepartment):
    """A rule that a department asks for.

    `cells` are those of its row as it was asked for, and `words` say the same. `row_ids` has the
    id of each code that the cells name, by table. `version` rises with each change and decision.
    """

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="requests")
    cells = models.JSONField()
    row_ids = models.JSONField()
    words = models.TextField()
    reason = models.TextField()
    version = models.PositiveIntegerField(default=1)

    decision = models.CharField(max_length=10, choices=Decision, default=Decision.UNDECIDED)
    weight = models.PositiveIntegerField(null=True)  # that it was accepted at; none for a hard rule
    made_rule = models.BooleanField(default=False)  # the plan did not have its rule already
    reply = models.TextField(blank=True)
    decided_by = models.TextField(blank=True)
    decided = models.DateTimeField(null=True)

    # The what-if by which its cost was last worked out.
    trial = models.ForeignKey(Timetable, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.words

    def get_absolute_url(self) -> str:
        return reverse("departments:request", args=[self.plan_id, self.pk])

    @property
    def is_undecided(self) -> bool:
        return self.decision == Decision.UNDECIDED

    @property
    def is_accepted(self) -> bool:
        return self.decision == Decision.ACCEPTED


class Comment(OfDepartment):
    """What a department says of one of its events in a shared draft."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="comments")
    row_id = models.BigIntegerField(null=True)  # none if the draft's code was no longer the plan's
    code = models.TextField()
    event = models.TextField()  # its title and code
    held = models.TextField()  # when and where the draft had it
    text = models.TextField()

    reply = models.TextField(blank=True)
    resolved_by = models.TextField(blank=True)
    resolved = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"A comment on {self.event}"
