"""The tables of a plan of weekly classes."""

from collections import defaultdict
from functools import partial
from itertools import pairwise

from solver.classes.records import Class, ClassProblem, Slot, Teacher, Weights
from solver.core.placements import Room
from solver.teaching import WEEKDAYS
from timetabler.kinds.classes.sample import sample_faculty
from timetabler.kinds.exams.tables import MOST_SEATS
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import cells
from timetabler.tables.schema import Schema, Tables, code, settings_rows, settings_table, weights_of
from timetabler.tables.table import Column, Row, Table, Values

_codes = partial(Column, parse=cells.codes, default=())


def _check_slots(rows: list[Row]) -> None:
    teaching.check_order("start", "end", rows)
    for a, b in pairwise(sorted(rows, key=lambda row: (row.values["day"], row.values["start"]))):
        if a.values["day"] == b.values["day"] and b.values["start"] < a.values["end"]:
            raise b.error(f"the slot {b.values['slot']} starts before {a.values['slot']} ends.")


TABLES = (
    Table(
        "classes",
        (
            code("class"),
            Column("title", cells.text, default=""),
            Column("course", cells.code, default="", about="Parallel groups share one course."),
            Column(
                "cohort",
                cells.code,
                default="",
                about="For students who are not enrolled one by one. A course's only class never "
                "meets at the same time as another class of its cohort.",
            ),
            Column(
                "teachers",
                cells.names,
                default=(),
                refers="teachers",
                loose=True,
                about="Separate several by semicolons.",
            ),
            Column("size", cells.whole(0, MOST_SEATS), default=0, about="If above its enrolments."),
            _codes("features", about="What its room must have."),
        ),
        key=("class",),
        about="A class is one weekly meeting. Those that enrolments name need not be listed.",
    ),
    Table(
        "enrolments",
        (code("student"), code("class", "classes", loose=True)),
        key=("student", "class"),
        about="Who takes which class. Without them, give each class a cohort and a size.",
    ),
    Table(
        "slots",
        (code("slot"), Column("day", teaching.day, required=True), teaching.START, teaching.END),
        key=("slot",),
        check=_check_slots,
        about="The weekly grid: each slot has a day and times of its own.",
    ),
    Table(
        "rooms",
        (
            code("room"),
            Column("seats", cells.whole(0, MOST_SEATS), required=True),
            _codes("features"),
            _codes("unavailable", refers="slots", about="The slots in which it is closed."),
        ),
        key=("room",),
        about="Each class gets a room of its own, with enough seats and the features it needs.",
    ),
    Table(
        "teachers",
        (
            code("teacher"),
            _codes("forbidden", refers="slots", about="Slots when they cannot teach."),
        ),
        key=("teacher",),
        about="List only those who cannot teach in some slots.",
    ),
    teaching.TERM,
    settings_table(Weights),
)


def build(tables: Tables) -> ClassProblem:
    students = defaultdict(list)
    for row in tables["enrolments"]:
        students[row["class"]].append(row["student"])
    listed = tuple(
        Class(
            row["class"],
            tuple(students.pop(row["class"], ())),
            *(row[name] for name in ("title", "course", "cohort", "teachers", "size", "features")),
        )
        for row in tables["classes"]
    )
    return ClassProblem(
        listed + tuple(Class(name, tuple(own)) for name, own in students.items()),
        tuple(
            Slot(r["slot"], teaching.meeting(WEEKDAYS.index(r["day"]), r)) for r in tables["slots"]
        ),
        tuple(
            Room(
                row["room"], row["seats"], unavailable=row["unavailable"], features=row["features"]
            )
            for row in tables["rooms"]
        ),
        tuple(Teacher(row["teacher"], row["forbidden"]) for row in tables["teachers"]),
        weights=weights_of(Weights, tables),
        term=teaching.term_of(tables),
    )


def slot_rows(slots: tuple[Slot, ...]) -> list[Values]:
    return [
        {"slot": s.code, "day": WEEKDAYS[s.meeting.day], **teaching.times(s.meeting)} for s in slots
    ]


def rows(problem: ClassProblem) -> Tables:
    same = ("title", "course", "cohort", "teachers", "features")
    return {
        "classes": [
            {"class": each.code, "size": each.seats} | {name: getattr(each, name) for name in same}
            for each in problem.events
        ],
        "enrolments": [{"student": s, "class": e.code} for e in problem.events for s in e.students],
        "slots": slot_rows(problem.slots),
        "rooms": [
            {"room": r.code, "seats": r.seats, "features": r.features, "unavailable": r.unavailable}
            for r in problem.rooms
        ],
        "teachers": [{"teacher": t.code, "forbidden": t.forbidden} for t in problem.teachers],
        "terms": teaching.term_rows(problem.term),
        "settings": settings_rows(problem.weights),
    }


CLASSES = Schema(
    "classes",
    {table.name: table for table in TABLES},
    ("slots", "rooms"),
    Weights,
    {
        "For each student": {
            "last_slot": ("A class in the day's last slot", "Each time."),
            "three_in_a_row": ("More than two classes in a row", "For each class beyond two."),
            "single_class": ("A single class on a day", "For each such day."),
        }
    },
    build,
    rows,
    sample_faculty,
)
