"""The tables of an exam plan, as the editor's pages show them."""

from datetime import timedelta
from itertools import groupby

from django.db.models import Case, Count, OuterRef, Prefetch, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from timetabler.listing import Column
from timetabler.plans import enrolling, mentions, wording
from timetabler.plans.editor import Action, DataTable
from timetabler.plans.forms.arrangements import ArrangementForm
from timetabler.plans.forms.courses import MergeForm, NoExamForm, SeparateForm
from timetabler.plans.forms.people import AbsenceForm, EnrolmentForm, StudentForm
from timetabler.plans.forms.rows import ExamForm, PeriodForm, RoomForm
from timetabler.plans.forms.rules import PinRowForm, RuleForm
from timetabler.plans.models import Absence, Enrolment, Exam, Plan, Student

MOST_CODES = 12


def _enrolments(owner: str) -> Coalesce:
    """A subquery rather than a join, so that only the rows of one page are counted."""
    own = Enrolment.objects.filter(**{owner: OuterRef("pk")}).values(owner)
    return Coalesce(Subquery(own.annotate(count=Count("*")).values("count")), 0)


def _exams(plan: Plan) -> QuerySet:
    """`state` is worded by the database, so that a search for “no exam” or “merged” works."""
    state = Case(
        When(no_exam=True, then=Value("No exam")),
        When(~Q(merged_into=""), then=Value("Merged into")),
        When(code__in=plan.exams.values("merged_into"), then=Value("Merged with")),
        default=Value(""),
    )
    return plan.exams.annotate(size=_enrolments("exam"), state=state).select_related("pin__period")


def _students(plan: Plan) -> QuerySet:
    taken = Prefetch("enrolments", Enrolment.objects.select_related("exam").order_by("exam__code"))
    students = plan.students.annotate(load=_enrolments("student"))
    return students.prefetch_related(taken).order_by("code")


def _rules(plan: Plan) -> QuerySet:
    """The database is given each rule's words, so that a search finds what the page shows."""
    words = (When(kind=kind, then=Value(text)) for kind, text in wording.RULES.items())
    return plan.rules.annotate(words=Case(*words))


def _absences(plan: Plan) -> QuerySet:
    return plan.absences.prefetch_related("plan__periods")


def _notes(exam: Exam) -> str:
    state = getattr(exam, "state", "")
    if state == "Merged with":
        others = exam.plan.exams.filter(merged_into=exam.code).values_list("code", flat=True)
        state += f" {_some(list(others))}"
    elif state == "Merged into":
        state += f" {exam.merged_into}"
    notes = [
        state,
        f"Pinned to {wording.when(exam.pin.period.start)}" if hasattr(exam, "pin") else "",
        f"Needs {_some(exam.features)}" if exam.features else "",
        f"Attended by {_some(exam.staff)}" if exam.staff else "",
    ]
    return " · ".join(filter(None, notes))


def _away(absence: Absence) -> str:
    """Whole days by their date, and parts of days with their times."""
    days = []
    for _, day in groupby(absence.plan.periods.all(), lambda period: period.date):
        periods = list(day)
        times = [f"{period.time:%H:%M}" for period in periods if period.code in absence.periods]
        if times:
            part = f" ({', '.join(times)})" if len(times) < len(periods) else ""
            days.append(wording.day(periods[0].start) + part)
    return _some(days)


def _taken(student: Student) -> str:
    return _some([each.exam.code for each in student.enrolments.all()])


def _some(codes: list[str]) -> str:
    return wording.some_of(codes, MOST_CODES)


def _exam_page(row: Enrolment) -> str:
    return row.exam.get_absolute_url()


_LENGTH = Column("Length", lambda row: wording.length(row.minutes), ("minutes",), numeric=True)
_PENALTY = Column("Penalty", lambda row: row.penalty or "", ("penalty",), numeric=True)

EXAMS = DataTable(
    "exams",
    [
        Column("Exam", str, ("code",), link=Exam.get_absolute_url),
        Column("Title", lambda exam: exam.title, ("title",), wraps=True),
        Column("Department", lambda exam: exam.department, ("department",)),
        _LENGTH,
        Column("Students", lambda exam: exam.size, ("size",), numeric=True),
        Column("Notes", _notes, wraps=True),
    ],
    search=["code", "title", "department", "state", "merged_into", "features", "staff"],
    rows=_exams,
    form=ExamForm,
    file="exams",
    empty="Exams appear here once you upload enrolments. An exams table adds titles and lengths.",
    actions=[
        Action("no-exam", "Mark as no exam", NoExamForm),
        Action("merge", "Merge codes", MergeForm),
        Action("separate", "Undo a merge", SeparateForm),
    ],
    effects=mentions.effects,
    enrolments=lambda exams: Enrolment.objects.filter(exam__in=exams),
    remove=enrolling.remove_exams,
)
STUDENTS = DataTable(
    "students",
    [
        Column("Student", str, ("code",)),
        Column("Exams", lambda student: student.load, ("load",), numeric=True),
        Column("Enrolled in", _taken, wraps=True),
    ],
    search=["code"],
    rows=_students,
    form=StudentForm,
    file="enrolments",
    empty="Upload a file of enrolments, with a line for each exam that each student takes.",
    effects=mentions.effects,
    enrolments=lambda students: Enrolment.objects.filter(student__in=students),
    remove=enrolling.remove_students,
)
ENROLMENTS = DataTable(
    "enrolments",
    [
        Column("Student", lambda row: row.student.code, ("student__code",)),
        Column("Exam", lambda row: row.exam.code, ("exam__code",), link=_exam_page),
        Column("Title", lambda row: row.exam.title, wraps=True),
    ],
    search=["student__code", "exam__code"],
    rows=lambda plan: (
        enrolling.enrolments_of(plan)
        .select_related("exam", "student")
        .order_by("exam__code", "student_id")
    ),
    form=EnrolmentForm,
    file="enrolments",
    empty=STUDENTS.empty,
    remove=enrolling.withdraw,
)
PERIODS = DataTable(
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
    form=PeriodForm,
    file="periods",
    empty="A period is one sitting on one day. Make them from your dates, or upload a table.",
    effects=mentions.effects,
)
ROOMS = DataTable(
    "rooms",
    [
        Column("Room", str, ("code",)),
        Column("Building", lambda room: room.building, ("building",)),
        Column("Seats", lambda room: room.seats, ("seats",), numeric=True),
        Column("Features", lambda room: _some(room.features)),
        Column("Closed in", lambda room: _some(room.unavailable), wraps=True),
        _PENALTY,
    ],
    search=["code", "building", "features"],
    rows=lambda plan: plan.rooms.all(),
    form=RoomForm,
    file="rooms",
    empty="Rooms are optional. Without them, each exam is given a period only.",
    effects=mentions.effects,
)
RULES = DataTable(
    "rules",
    [
        Column("Rule", lambda rule: rule.words, ("words",)),
        Column("Exams", lambda rule: _some(rule.exams), wraps=True),
        Column("Periods or rooms", lambda rule: _some(rule.values), wraps=True),
        Column(
            "Strength",
            lambda rule: "Must hold" if rule.weight is None else f"Wish, weight {rule.weight:,}",
            ("weight",),
        ),
    ],
    search=["words", "kind", "exams", "values"],
    rows=_rules,
    form=RuleForm,
    file="rules",
    empty="Rules are optional. They keep exams together, apart, in order, or in certain rooms.",
)
PINS = DataTable(
    "pins",
    [
        Column("Exam", lambda pin: pin.exam.code, ("exam__code",), link=_exam_page),
        Column("Title", lambda pin: pin.exam.title, wraps=True),
        Column("Period", lambda pin: pin.period.code, ("period__code",)),
        Column(
            "When", lambda pin: wording.when(pin.period.start), ("period__date", "period__time")
        ),
        Column("Rooms", lambda pin: _some(pin.rooms) or "Any"),
    ],
    search=["exam__code", "exam__title", "period__code", "rooms"],
    rows=mentions.pins_of,
    form=PinRowForm,
    file="pins",
    empty="A pin holds an exam in one period, and in certain rooms if you wish.",
)
ABSENCES = DataTable(
    "absences",
    [
        Column("Person", lambda absence: absence.person, ("person",)),
        Column("Role", lambda absence: absence.role.capitalize(), ("role",)),
        Column("Cannot attend on", _away, wraps=True),
    ],
    search=["person", "role", "periods"],
    rows=_absences,
    form=AbsenceForm,
    file="absences",
    empty="Say when students or staff cannot attend, such as on religious dates, and their exams "
    "will be held at other times.",
)
ARRANGEMENTS = DataTable(
    "arrangements",
    [
        Column("Student", lambda each: each.student, ("student",)),
        Column("Extra time", lambda each: each.extra_time, ("extra_time",)),
        Column("Room", lambda each: each.room.capitalize(), ("room",)),
    ],
    search=["student", "extra_time", "room"],
    rows=lambda plan: plan.arrangements.all(),
    form=ArrangementForm,
    file="arrangements",
    empty="Say which students have extra time, or need a separate or small-group room.",
    private=True,
)
EXAM_TABLES = {
    table.noun: table
    for table in (EXAMS, STUDENTS, ENROLMENTS, PERIODS, ROOMS, RULES, PINS, ABSENCES, ARRANGEMENTS)
}
