"""The data of an exam plan.

Rows keep their ids when a table is uploaded again, and `position` keeps the order of the file.
Rules, rooms, pins and absences hold short lists of codes, as the tables do.

These models belong to the `plans` app, whose released migrations made their tables.
"""

from datetime import datetime

from django.db import models
from django.urls import reverse

from solver.exams.records import DEFAULT_MINUTES
from timetabler.plans.models import Plan

CODE_LENGTH = 200


class ExamData(models.Model):
    class Meta:
        abstract = True
        app_label = "plans"


class Coded(ExamData):
    """Something that a plan knows by a code of the institution's own."""

    code = models.CharField(max_length=CODE_LENGTH)

    class Meta(ExamData.Meta):
        abstract = True
        constraints = [models.UniqueConstraint(fields=["plan", "code"], name="one_%(class)s_code")]

    def __str__(self) -> str:
        return self.code


class Exam(Coded):
    """`listed` is false for an exam that is known only from its enrolments.

    A course with `no_exam`, or `merged_into` the code of another exam, keeps its own enrolments,
    so that either can be undone. Loading resolves both.
    """

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="exams", db_index=False)
    position = models.PositiveIntegerField(default=0)
    title = models.TextField(blank=True)
    department = models.TextField(blank=True)
    minutes = models.PositiveIntegerField(default=DEFAULT_MINUTES)
    listed = models.BooleanField(default=False)
    features = models.JSONField(default=list)
    staff = models.JSONField(default=list)
    no_exam = models.BooleanField(default=False)
    merged_into = models.CharField(max_length=CODE_LENGTH, blank=True)
    seats = models.PositiveIntegerField(default=0)
    seating = models.CharField(max_length=20, blank=True)
    most_rooms = models.PositiveIntegerField(default=0)
    cohorts = models.JSONField(default=list)
    tags = models.JSONField(default=list)
    sittings = models.PositiveIntegerField(default=1)

    class Meta(Coded.Meta):
        ordering = ["position", "pk"]

    def get_absolute_url(self) -> str:
        return reverse("plans:exam", args=[self.plan_id, self.pk])


class Student(Coded):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="students", db_index=False)


class Enrolment(ExamData):
    exam = models.ForeignKey(Exam, models.CASCADE, related_name="enrolments", db_index=False)
    # A cascade here would make Django load every student of a plan in order to delete it. The
    # database still refuses to lose a student whose enrolments remain.
    student = models.ForeignKey(Student, models.DO_NOTHING, related_name="enrolments")

    class Meta(ExamData.Meta):
        constraints = [models.UniqueConstraint(fields=["exam", "student"], name="one_enrolment")]

    def __str__(self) -> str:
        return f"{self.student} in {self.exam}"


class Period(Coded):
    """The date and time are on the institution's wall clock."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="periods", db_index=False)
    date = models.DateField()
    time = models.TimeField()
    minutes = models.PositiveIntegerField()
    penalty = models.PositiveIntegerField(default=0)

    class Meta(Coded.Meta):
        ordering = ["date", "time", "pk"]

    @property
    def start(self) -> datetime:
        return datetime.combine(self.date, self.time)


class Room(Coded):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="rooms", db_index=False)
    position = models.PositiveIntegerField(default=0)
    seats = models.PositiveIntegerField()
    building = models.TextField(blank=True)
    unavailable = models.JSONField(default=list)
    penalty = models.PositiveIntegerField(default=0)
    features = models.JSONField(default=list)
    spaced_seats = models.PositiveIntegerField(default=0)
    reserved = models.BooleanField(default=False)
    campus = models.TextField(blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)

    class Meta(Coded.Meta):
        ordering = ["position", "pk"]


class Journey(ExamData):
    """The minutes between two buildings or campuses."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="journeys")
    origin = models.CharField(max_length=CODE_LENGTH)
    destination = models.CharField(max_length=CODE_LENGTH)
    minutes = models.PositiveIntegerField()

    class Meta(ExamData.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"the journey between {self.origin} and {self.destination}"


class Rule(ExamData):
    """Hard unless it has a weight. One that lists no exams chooses them by the fields below."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=40)
    exams = models.JSONField(default=list)
    values = models.JSONField(default=list)
    weight = models.PositiveIntegerField(null=True, blank=True)
    department = models.JSONField(default=list)
    tag = models.JSONField(default=list)
    prefix = models.JSONField(default=list)
    min_size = models.PositiveIntegerField(null=True, blank=True)
    max_size = models.PositiveIntegerField(null=True, blank=True)
    all_exams = models.BooleanField(default=False)
    when = models.TextField(blank=True)

    class Meta(ExamData.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.kind} {' '.join(self.exams)}"


class Pin(ExamData):
    exam = models.OneToOneField(Exam, models.CASCADE, related_name="pin")
    period = models.ForeignKey(Period, models.RESTRICT, related_name="pins")
    rooms = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.exam} in {self.period}"


class Absence(ExamData):
    """Periods in which someone cannot attend. `role` is student, staff or cohort."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="absences")
    person = models.CharField(max_length=CODE_LENGTH)
    role = models.CharField(max_length=10, default="student")
    periods = models.JSONField(default=list)
    only = models.BooleanField(default=False)
    when = models.TextField(blank=True, default="")

    class Meta(ExamData.Meta):
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"the absence of {self.person}"


class Arrangement(ExamData):
    """`extra_time` is as a table's cell holds it."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="arrangements", db_index=False)
    student = models.CharField(max_length=CODE_LENGTH)
    extra_time = models.CharField(max_length=20, blank=True)
    room = models.CharField(max_length=20, blank=True)

    class Meta(ExamData.Meta):
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["plan", "student"], name="one_arrangement")]

    def __str__(self) -> str:
        return f"the arrangements of {self.student}"
