"""The tables of a plan of weekly classes, and how they become its problem."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import partial
from itertools import pairwise

from solver.classes import tim
from solver.classes.cohorts import ATTENDANCES
from solver.classes.diagnosis import open_questions
from solver.classes.records import Class, ClassProblem, Slot, Teacher, Weights
from solver.core.placements import Pin, Room
from solver.teaching import WEEKDAYS
from timetabler.kinds.classes.sample import sample_faculty
from timetabler.kinds.teaching import tables as teaching
from timetabler.kinds.teaching import timetable_csv
from timetabler.kinds.teaching.guesser import TeachingGuesser
from timetabler.tables import cells, limits, lists
from timetabler.tables.benchmarks import BenchmarkFormat
from timetabler.tables.matching import Match, named_in, respelt
from timetabler.tables.reading.guesser import has_columns
from timetabler.tables.records import record_of, row_of
from timetabler.tables.schema import Schema
from timetabler.tables.settings import Counts, Setting, settings_of, settings_rows, settings_table
from timetabler.tables.table import Column, Row, Table, Tables, Values, code, code_list, text


def _check_slots(rows: list[Row]) -> None:
    teaching.check_times(rows)
    in_order = sorted(rows, key=lambda row: (row.values["day"], row.values["start"]))
    for earlier, later in pairwise(in_order):
        first, second = earlier.values, later.values
        if first["day"] == second["day"] and second["start"] < first["end"]:
            raise later.error(f"the slot {second['slot']} starts before {first['slot']} ends.")


CLASSES = Table(
    "classes",
    (
        code("class", record_field="code", fallback_headings=("exam", "code")),
        text("title", fallback_headings=("name",)),
        Column(
            "course",
            cells.code,
            default="",
            about="Classes that are alternatives share one course.",
        ),
        code_list(
            "cohort",
            lists.NAMES,
            record_field="cohorts",
            lists_of="cohorts",
            released_as=cells.code,
            about="For students who are not enrolled one by one.",
        ),
        code_list(
            "teachers",
            lists.PEOPLE,
            refers="teachers",
            may_be_unlisted=True,
            fallback_headings=("instructor", "staff"),
        ),
        Column(
            "size",
            cells.Whole(0, limits.MOST_SEATS),
            default=0,
            record_field="seats",
            about="If above its enrolments.",
            fallback_headings=("seats",),
        ),
        code_list("features", lists_of="features", about="What its room must have."),
        Column(
            "attendance",
            cells.choice(ATTENDANCES),
            default="",
            about="Where a cohort has several classes of one course: “all” if the whole cohort "
            "attends this one, or “one” if each student attends one of those so marked.",
        ),
    ),
    key=("class",),
    released_headings="class,title,course,cohort,teachers,size,features",
    most=limits.MOST_EVENTS,
    about="A class is one weekly meeting. Those that enrolments name need not be listed.",
)

ENROLMENTS = Table(
    "enrolments",
    (code("student"), code("class", refers="classes", may_be_unlisted=True)),
    key=("student", "class"),
    most=limits.MOST_ENROLMENTS,
    may_be_empty=False,
    per_term=True,
    about="Who takes which class. Without them, give each class a cohort and a size.",
)

SLOTS = Table(
    "slots",
    (
        code("slot", record_field="code", fallback_headings=("period", "code"), numbered="S"),
        Column("day", teaching.day, required=True),
        teaching.START,
        teaching.END,
    ),
    key=("slot",),
    check=_check_slots,
    time_of=teaching.slot_time,
    details=(teaching.LENGTH,),
    spread=partial(teaching.ends_from_lengths, "slots"),
    about="The weekly grid: each slot has a day and times of its own.",
)

ROOMS = Table(
    "rooms",
    (
        teaching.ROOM,
        Column("seats", cells.Whole(0, limits.MOST_SEATS), required=True),
        code_list("features", lists_of="features"),
        code_list("unavailable", refers="slots", about="The slots in which it is closed."),
    ),
    key=("room",),
    most=limits.MOST_ROOMS,
    about="Each class gets a room of its own, with enough seats and the features it needs.",
)

TEACHERS = Table(
    "teachers",
    (
        code(
            "teacher",
            record_field="code",
            fallback_headings=("instructor", "staff", "code", "name"),
        ),
        code_list(
            "forbidden",
            refers="slots",
            label="When they cannot teach",
            short_label="Forbidden slots",
            fallback_headings=("unavailable",),
        ),
    ),
    key=("teacher",),
    about="List only those who cannot teach in some slots.",
)

PINS = Table(
    "pins",
    (
        code(
            "class",
            refers="classes",
            may_be_unlisted=True,
            record_field="event",
            fallback_headings=("exam", "code"),
        ),
        code("slot", refers="slots", fallback_headings=("period",)),
        code_list(
            "rooms",
            refers="rooms",
            fallback_headings=("room",),
            about="Leave it empty if any room will do.",
        ),
    ),
    key=("class",),
    describe=lambda row: f"the pin on {row['class']}",
    blocks_what_ifs=True,
    per_term=True,
    about="A pin holds a class in a slot, and perhaps in a room, in every run.",
)

SETTINGS = {
    "For each student": (
        Setting(
            "last_slot",
            "A class in the day's last slot",
            "Each time.",
            counts=Counts("student in a day's last slot", "students in a day's last slot"),
        ),
        Setting(
            "three_in_a_row",
            "More than two classes in a row",
            "For each class beyond two.",
            counts=Counts("student with three in a row", "students with three in a row"),
        ),
        Setting(
            "single_class",
            "A single class on a day",
            "For each such day.",
            counts=Counts(
                "student with a single class on a day", "students with a single class on a day"
            ),
        ),
    )
}

TABLES = (
    CLASSES,
    ENROLMENTS,
    SLOTS,
    ROOMS,
    TEACHERS,
    PINS,
    teaching.TERMS,
    settings_table(SETTINGS),
)


def _listed_or_taken(tables: Tables) -> list[str]:
    return [row["class"] for name in ("classes", "enrolments") for row in tables[name]]


MATCHES = (
    Match(
        names=named_in(TEACHERS, "teacher"),
        among=named_in(CLASSES, "teachers"),
        if_any=named_in(CLASSES, "class"),
        warning="No class names these teachers, so their forbidden slots have no effect: {}.",
    ),
    Match(
        names=named_in(CLASSES, "features"),
        among=named_in(ROOMS, "features"),
        if_any=named_in(ROOMS, "room"),
        warning="No room has these features, which classes need: {}.",
    ),
    Match(
        names=named_in(ENROLMENTS, "class"),
        among=named_in(CLASSES, "class"),
        if_any=named_in(CLASSES, "class"),
        warning="These classes are taken but not listed, so they have no teacher: {}.",
    ),
    Match(
        names=named_in(PINS, "class"),
        among=_listed_or_taken,
        warning="These classes are pinned, and are not in the plan: {}.",
    ),
    respelt(named_in(CLASSES, "teachers"), "teachers"),
    respelt(named_in(CLASSES, "cohort"), "cohorts"),
)


def classes_of(tables: Tables) -> tuple[Class, ...]:
    students = defaultdict(list)
    for row in tables["enrolments"]:
        students[row["class"]].append(row["student"])
    listed = [
        record_of(Class, CLASSES, row, students=tuple(students.pop(row["class"], ())))
        for row in tables["classes"]
    ]
    unlisted = [Class(name, students=tuple(takers)) for name, takers in students.items()]
    return (*listed, *unlisted)


def build(tables: Tables) -> ClassProblem:
    return ClassProblem(
        events=classes_of(tables),
        slots=tuple(
            record_of(Slot, SLOTS, row, meeting=teaching.meeting(WEEKDAYS.index(row["day"]), row))
            for row in tables["slots"]
        ),
        rooms=tuple(record_of(Room, ROOMS, row) for row in tables["rooms"]),
        teachers=tuple(record_of(Teacher, TEACHERS, row) for row in tables["teachers"]),
        pins=tuple(record_of(Pin, PINS, row) for row in tables["pins"]),
        weights=Weights(**settings_of(tables["settings"])),
        term=teaching.term_of(tables),
    )


def rows(problem: ClassProblem) -> Tables:
    return {
        "classes": [row_of(event, CLASSES) for event in problem.events],
        "enrolments": [
            {"student": student, "class": event.code}
            for event in problem.events
            for student in event.students
        ],
        "slots": slot_rows(problem.slots),
        "rooms": [row_of(room, ROOMS) for room in problem.rooms],
        "teachers": [row_of(teacher, TEACHERS) for teacher in problem.teachers],
        "pins": [row_of(pin, PINS) for pin in problem.pins],
        "terms": teaching.term_rows(problem.term),
        "settings": settings_rows(asdict(problem.weights)),
    }


def slot_rows(slots: Iterable[Slot]) -> list[Values]:
    return [
        row_of(slot, SLOTS, day=WEEKDAYS[slot.meeting.day], **teaching.times(slot.meeting))
        for slot in slots
    ]


SCHEMA = Schema(
    kind="classes",
    problem_type=ClassProblem,
    tables={table.name: table for table in TABLES},
    needed=("slots", "rooms"),
    people={"enrolments": "student", "teachers": "teacher", "classes": "teachers"},
    also_needed_in_plans=("terms",),
    settings=SETTINGS,
    default_settings=asdict(Weights()),
    examples={"pins": ("EL01,Mon1,Theatre 1",)},  # since the sample has none
    matches=MATCHES,
    guesser=TeachingGuesser(),
    build=build,
    rows=rows,
    open_questions=lambda tables: open_questions(classes_of(tables)),
    sample=sample_faculty,
    read_timetable=timetable_csv.read_timetable,
    is_timetable=has_columns(
        ("class", "slot"), ("class", "when"), ("class", "day", "room"), ("class", "day", "start")
    ),
    write_timetable=timetable_csv.write_timetable,
    benchmarks=(
        BenchmarkFormat(
            name="ITC2002",
            suffix=".tim",
            read=tim.read,
            read_solution=tim.read_solution,
            write_solution=tim.write_solution,
            for_plan=lambda problem: replace(problem, term=teaching.coming_term()),
        ),
    ),
)
