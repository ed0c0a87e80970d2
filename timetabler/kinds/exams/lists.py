"""The data pages of an exam plan. A column that is not worded here is shown as it is."""

from dataclasses import replace
from datetime import timedelta

from django.db.models import (
    Case,
    Count,
    IntegerField,
    OuterRef,
    Prefetch,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.functions import Coalesce, Greatest

from solver.core.words import counted
from solver.exams.records import NO_ROOM, SPACED
from timetabler import wording
from timetabler.kinds.exams import enrolling, tables
from timetabler.kinds.exams.availability_list import ABSENCES
from timetabler.kinds.exams.forms.courses import MergeForm, NoExamForm, SeparateForm, TagForm
from timetabler.kinds.exams.forms.details import DetailsForm
from timetabler.kinds.exams.forms.enrolments import EnrolmentForm, StudentForm
from timetabler.kinds.exams.forms.people import ArrangementForm
from timetabler.kinds.exams.forms.pins import PinRowForm
from timetabler.kinds.exams.forms.rows import ExamForm, JourneyForm, PeriodForm, RoomForm
from timetabler.kinds.exams.matches import KNOWN_PLACES
from timetabler.kinds.exams.models import Enrolment, Exam, Pin, Room, Student
from timetabler.kinds.exams.rule_list import RULE_LIST
from timetabler.kinds.exams.storage import MODEL_TABLES, STORAGE
from timetabler.listing import Column
from timetabler.people.contacts import has_names, with_names
from timetabler.plans.cell_words import titled
from timetabler.plans.descriptions import Action, DataList
from timetabler.plans.lists import data_list, in_words, plain_column
from timetabler.plans.models import Plan
from timetabler.tables import edits, matching
from timetabler.tables.table import Tables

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
    exams = plan.exams.select_related("pin__period").annotate(
        enrolled=_enrolments("exam"), state=state
    )
    return exams.annotate(size=Greatest("enrolled", "seats", output_field=IntegerField()))


def _students(plan: Plan) -> QuerySet:
    taken = Prefetch("enrolments", Enrolment.objects.select_related("exam").order_by("exam__code"))
    students = plan.students.annotate(load=_enrolments("student"))
    return students.prefetch_related(taken).order_by("code")


def _notes(exam: Exam) -> str:
    state = getattr(exam, "state", "")
    if state == "Merged with":
        others = exam.plan.exams.filter(merged_into=exam.code).values_list("code", flat=True)
        state += f" {_some(list(others))}"
    elif state == "Merged into":
        state += f" {exam.merged_into}"
    enrolled = getattr(exam, "enrolled", 0)
    notes = [
        state,
        f"Pinned to {wording.when(exam.pin.period.start)}" if hasattr(exam, "pin") else "",
        f"Needs {exam.seats:,} seats, with {enrolled:,} enrolled"
        if 0 < enrolled < exam.seats
        else "",
        {SPACED: "Spaced seating", NO_ROOM: "No room"}.get(exam.seating, ""),
        "Two sittings" if exam.sittings == 2 else "",
        f"At most {counted(exam.most_rooms, 'room')}" if exam.most_rooms else "",
        f"Needs {_some(exam.features)}" if exam.features else "",
        f"Attended by {_some(exam.staff)}" if exam.staff else "",
        f"Sat by {_some(exam.cohorts)}" if exam.cohorts else "",
        f"Tagged {_some(exam.tags)}" if exam.tags else "",
    ]
    return " · ".join(filter(None, notes))


def _room_notes(room: Room) -> str:
    notes = [
        "Reserved" if room.reserved else "",
        f"At {room.latitude}, {room.longitude}" if room.latitude is not None else "",
    ]
    return " · ".join(filter(None, notes))


def _unknown_places(plan: Plan) -> str:
    held = {name: MODEL_TABLES[name].load(plan) for name in ("rooms", "travel")}
    return " ".join(matching.unmatched([KNOWN_PLACES], held))


def _with_students_names(page: DataList, plan: Plan) -> DataList:
    if not has_names(plan.pk):
        return page
    code, *others = page.columns
    name = Column("Name", lambda student: student.name or "", order=("name",), wraps=True)
    return replace(
        page,
        columns=[code, name, *others],
        search=[*page.search, "name"],
        rows=lambda plan: with_names(page.rows(plan), plan.pk),
    )


def _taken(student: Student) -> str:
    return _some([each.exam.code for each in student.enrolments.all()])


def _some(codes: list[str]) -> str:
    return wording.some_of(codes, MOST_CODES)


def _exam_page(row: Enrolment | Pin) -> str:
    return row.exam.get_absolute_url()


def _pin_sentence(pin: Pin) -> str:
    return f"{titled(pin.exam.code, pin.exam.title)} is held on {wording.when(pin.period.start)}"


def _lost_enrolments(enrolments: QuerySet) -> list[str]:
    count = enrolments.count()
    return (
        [f"{counted(count, 'enrolment')} {'is' if count == 1 else 'are'} deleted."] if count else []
    )


def _lost_students(plan: Plan, enrolments: QuerySet) -> list[str]:
    count = enrolling.students_with_only(plan, enrolments).count()
    if count == 0:
        return []
    if count == 1:
        return ["1 student takes nothing else, and leaves the plan."]
    return [f"{count:,} students take nothing else, and leave the plan."]


def _without_exams(plan: Plan, exams: QuerySet) -> list[str]:
    enrolments = Enrolment.objects.filter(exam__in=exams)
    lost = _lost_enrolments(enrolments) + _lost_students(plan, enrolments)
    return lost + _PLAIN_EXAMS.side_effects(plan, exams)


def _delete_exams(plan: Plan, exams: QuerySet) -> None:
    _PLAIN_EXAMS.delete(plan, exams)
    enrolling.tidy(plan)


def _forgetting(held: Tables, students: QuerySet) -> edits.Outcome:
    gone = dict.fromkeys(students.values_list("code", flat=True))
    return edits.follow(STORAGE.schema, held, "students", gone)


def _without_students(plan: Plan, students: QuerySet) -> list[str]:
    lost = _lost_enrolments(Enrolment.objects.filter(student__in=students))
    return lost + in_words(_forgetting(STORAGE.load(plan), students).side_effects)


def _delete_students(plan: Plan, students: QuerySet) -> None:
    before = STORAGE.load(plan)
    STORAGE.store_changes(plan, before, _forgetting(before, students).tables)
    enrolling.withdraw(plan, Enrolment.objects.filter(student__in=students))


def _enrolment_rows(plan: Plan) -> QuerySet:
    enrolments = enrolling.enrolments_of(plan).select_related("exam", "student")
    return enrolments.order_by("exam__code", "student_id")


_PLAIN_EXAMS = data_list(STORAGE, tables.EXAMS)
_LENGTH = Column(
    "Length",
    lambda row: wording.length(row.minutes),
    order=("minutes",),
    numeric=True,
    edits=("minutes",),
)
_PENALTY = Column(
    "Penalty", lambda row: row.penalty or "", order=("penalty",), numeric=True, edits=("penalty",)
)

EXAMS = data_list(
    STORAGE,
    tables.EXAMS,
    columns=[
        Column("Exam", str, order=("code",), link=Exam.get_absolute_url, edits=("exam",)),
        Column("Title", lambda exam: exam.title, order=("title",), wraps=True, edits=("title",)),
        Column(
            "Department", lambda exam: exam.department, order=("department",), edits=("department",)
        ),
        _LENGTH,
        Column("Students", lambda exam: exam.size, order=("size",), numeric=True),
        Column("Notes", _notes, wraps=True, edits=("seating", "tags", "features", "staff")),
    ],
    replacing={
        "exam",
        "title",
        "department",
        "minutes",
        "features",
        "staff",
        "no_exam",
        "merged_into",
        "size",
        "seating",
        "most_rooms",
        "cohorts",
        "tags",
        "sittings",
    },
    also_search=["state"],
    filter_by=("department", "minutes", "seating", "no_exam"),
    to_set=(
        "department",
        "minutes",
        "seating",
        "tags",
        "features",
        "staff",
        "cohorts",
        "size",
        "most_rooms",
        "sittings",
    ),
    rows=_exams,
    form=ExamForm,
    actions=[
        Action("tag", "Tag", TagForm),
        Action("details", "Set seating or cohorts", DetailsForm),
        Action("no-exam", "Mark as no exam", NoExamForm),
        Action("merge", "Merge codes", MergeForm),
        Action("separate", "Undo a merge", SeparateForm),
    ],
    side_effects=_without_exams,
    delete=_delete_exams,
)

STUDENTS = DataList(
    noun="students",
    columns=[
        Column("Student", str, order=("code",), edits=("code",)),
        Column("Exams", lambda student: student.load, order=("load",), numeric=True),
        Column("Enrolled in", _taken, wraps=True, edits=("exams",)),
    ],
    search=["code"],
    rows=_students,
    form=StudentForm,
    file="enrolments",
    empty=tables.ENROLMENTS.about,
    side_effects=_without_students,
    delete=_delete_students,
    for_schedulers=_with_students_names,
)

ENROLMENTS = DataList(
    noun="enrolments",
    columns=[
        Column(
            "Student", lambda row: row.student.code, order=("student__code",), edits=("students",)
        ),
        Column("Title", lambda row: row.exam.title, wraps=True),
        Column(
            "Exam",
            lambda row: row.exam.code,
            order=("exam__code",),
            link=_exam_page,
            edits=("exams",),
        ),
    ],
    settable={"exams": "Exam"},
    search=["student__code", "exam__code"],
    rows=_enrolment_rows,
    form=EnrolmentForm,
    file="enrolments",
    empty=tables.ENROLMENTS.about,
    side_effects=_lost_students,
    delete=enrolling.withdraw,
)

PERIODS = data_list(
    STORAGE,
    tables.PERIODS,
    columns=[
        Column(
            "Date",
            lambda period: wording.day(period.start),
            order=("date", "time"),
            edits=("date",),
        ),
        Column(
            "Starts",
            lambda period: f"{period.time:%H:%M}",
            order=("time", "date"),
            edits=("start",),
        ),
        Column("Ends", lambda period: f"{period.start + timedelta(minutes=period.minutes):%H:%M}"),
        _LENGTH,
        _PENALTY,
        Column("Period", str, order=("code",), edits=("period",)),
    ],
    replacing={"period", "date", "start", "minutes", "penalty"},
    filter_by=("date", "start", "minutes"),
    form=PeriodForm,
    links=[("Make periods from dates", "plans:make_periods")],
)

ROOMS = data_list(
    STORAGE,
    tables.ROOMS,
    columns=[
        Column("Room", str, order=("code",), edits=("room",)),
        Column("Building", lambda room: room.building, order=("building",), edits=("building",)),
        Column("Campus", lambda room: room.campus, order=("campus",), edits=("campus",)),
        Column("Seats", lambda room: room.seats, order=("seats",), numeric=True, edits=("seats",)),
        Column(
            "Spaced",
            lambda room: room.spaced_seats or "",
            order=("spaced_seats",),
            numeric=True,
            edits=("spaced_seats",),
        ),
        Column("Features", lambda room: _some(room.features), edits=("features",)),
        plain_column(STORAGE, tables.ROOMS, tables.ROOMS.column("unavailable")),
        _PENALTY,
        Column(
            "Notes",
            _room_notes,
            order=("reserved",),
            edits=("reserved", "latitude", "longitude"),
        ),
    ],
    replacing={
        "room",
        "building",
        "campus",
        "seats",
        "spaced_seats",
        "features",
        "unavailable",
        "penalty",
        "reserved",
        "latitude",
        "longitude",
    },
    to_set=(
        "unavailable",
        "building",
        "campus",
        "seats",
        "spaced_seats",
        "features",
        "penalty",
        "reserved",
    ),
    form=RoomForm,
)

TRAVEL = data_list(
    STORAGE,
    tables.TRAVEL,
    columns=[
        Column(
            "From", lambda journey: journey.origin, order=("origin", "destination"), edits=("from",)
        ),
        Column(
            "To",
            lambda journey: journey.destination,
            order=("destination", "origin"),
            edits=("to",),
        ),
        Column(
            "Minutes",
            lambda journey: journey.minutes,
            order=("minutes",),
            numeric=True,
            edits=("minutes",),
        ),
    ],
    replacing={"from", "to", "minutes"},
    to_set=("minutes",),
    form=JourneyForm,
    note=_unknown_places,
)

PINS = data_list(
    STORAGE,
    tables.PINS,
    columns=[
        Column(
            "Pin",
            _pin_sentence,
            order=("period__date", "period__time"),
            wraps=True,
            edits=("period",),
        ),
        Column("Rooms", lambda pin: _some(pin.rooms) or "Any", edits=("rooms",)),
        Column(
            "Exam",
            lambda pin: pin.exam.code,
            order=("exam__code",),
            link=_exam_page,
            edits=("exam",),
        ),
    ],
    replacing={"exam", "period", "rooms"},
    filter_by=(),
    searches_words=True,
    form=PinRowForm,
)

ARRANGEMENTS = data_list(STORAGE, tables.ARRANGEMENTS, form=ArrangementForm, private=True)

LISTS = {
    page.noun: page
    for page in (
        EXAMS,
        STUDENTS,
        ENROLMENTS,
        PERIODS,
        ROOMS,
        TRAVEL,
        RULE_LIST,
        PINS,
        ABSENCES,
        ARRANGEMENTS,
    )
}
