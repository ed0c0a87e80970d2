"""The lists of an exam plan's data."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Case, Count, OuterRef, Prefetch, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from timetabler.plans import wording
from timetabler.plans.listing import Column, Listing
from timetabler.plans.models import Enrolment, Exam, Plan, Student

MOST_CODES = 12


@dataclass(frozen=True)
class DataList(Listing):
    """`empty` says how to fill the list."""

    rows: Callable[[Plan], QuerySet]
    empty: str


def _enrolments(owner: str) -> Coalesce:
    """A subquery rather than a join, so that only the rows of one page are counted."""
    own = Enrolment.objects.filter(**{owner: OuterRef("pk")}).values(owner)
    return Coalesce(Subquery(own.annotate(count=Count("*")).values("count")), 0)


def _exams(plan: Plan) -> QuerySet:
    return plan.exams.annotate(size=_enrolments("exam")).select_related("pin__period")


def _students(plan: Plan) -> QuerySet:
    taken = Prefetch("enrolments", Enrolment.objects.select_related("exam").order_by("exam__code"))
    students = plan.students.annotate(load=_enrolments("student"))
    return students.prefetch_related(taken).order_by("code")


def _rules(plan: Plan) -> QuerySet:
    """The database is given each rule's words, so that a search finds what the page shows."""
    words = (When(kind=kind, then=Value(text)) for kind, text in wording.RULES.items())
    return plan.rules.annotate(words=Case(*words))


def _pinned(exam: Exam) -> str:
    return wording.when(exam.pin.period.start) if hasattr(exam, "pin") else ""


def _taken(student: Student) -> str:
    return wording.some_of([each.exam.code for each in student.enrolments.all()], MOST_CODES)


_LENGTH = Column("Length", lambda row: wording.length(row.minutes), ("minutes",), numeric=True)
_PENALTY = Column("Penalty", lambda row: row.penalty or "", ("penalty",), numeric=True)

EXAMS = DataList(
    "exams",
    [
        Column("Exam", str, ("code",), link=Exam.get_absolute_url),
        Column("Title", lambda exam: exam.title, ("title",), wraps=True),
        Column("Department", lambda exam: exam.department, ("department",)),
        _LENGTH,
        Column("Students", lambda exam: exam.size, ("size",), numeric=True),
        Column("Pinned to", _pinned, ("pin__period__date", "pin__period__time")),
    ],
    search=["code", "title", "department"],
    rows=_exams,
    empty="Exams appear here once you upload enrolments. An exams table adds titles and lengths.",
)
STUDENTS = DataList(
    "students",
    [
        Column("Student", str, ("code",)),
        Column("Exams", lambda student: student.load, ("load",), numeric=True),
        Column("Enrolled in", _taken, wraps=True),
    ],
    search=["code"],
    rows=_students,
    empty="Upload a file of enrolments, with a line for each exam that each student takes.",
)
PERIODS = DataList(
    "periods",
    [
        Column("Period", str, ("code",)),
        Column("Date", lambda period: wording.day(period.start), ("date", "time")),
        Column("Starts", lambda period: f"{period.time:%H:%M}", ("time", "date")),
        Column("Ends", lambda period: f"{period.start + timedelta(minutes=period.minutes):%H:%M}"),
        _LENGTH,
        _PENALTY,
    ],
    search=["code", "date", "time"],
    rows=lambda plan: plan.periods.all(),
    empty="A period is one sitting on one day. Make them from your dates, or upload a table.",
)
ROOMS = DataList(
    "rooms",
    [
        Column("Room", str, ("code",)),
        Column("Building", lambda room: room.building, ("building",)),
        Column("Seats", lambda room: room.seats, ("seats",), numeric=True),
        Column("Not available in", lambda room: ", ".join(room.unavailable), wraps=True),
        _PENALTY,
    ],
    search=["code", "building"],
    rows=lambda plan: plan.rooms.all(),
    empty="Rooms are optional. Without them, each exam is given a period only.",
)
RULES = DataList(
    "rules",
    [
        Column("Rule", lambda rule: rule.words, ("words",)),
        Column("Exams", lambda rule: ", ".join(rule.exams), wraps=True),
        Column("Periods or rooms", lambda rule: ", ".join(rule.values), wraps=True),
        Column(
            "Strength",
            lambda rule: "Must hold" if rule.weight is None else f"Wish, weight {rule.weight:,}",
            ("weight",),
        ),
    ],
    search=["words", "kind", "exams", "values"],
    rows=_rules,
    empty="Rules are optional. They keep exams together, apart, in order, or in certain rooms.",
)
DATA_LISTS = {each.noun: each for each in (EXAMS, STUDENTS, PERIODS, ROOMS, RULES)}
