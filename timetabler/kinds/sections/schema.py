"""The tables of a plan of course sections."""

from collections import defaultdict
from functools import partial
from itertools import groupby

from solver.core.placements import Room
from solver.sections.records import SEVERITIES, Pair, Pattern, Section, SectionProblem, Weights
from solver.teaching import Meeting
from timetabler.kinds.sections.sample import sample_college
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import cells
from timetabler.tables.schema import Schema, Tables, code, settings_rows, settings_table, weights_of
from timetabler.tables.table import Column, Row, Table


def _check_pairs(rows: list[Row]) -> None:
    seen: dict[frozenset[str], Row] = {}
    for row in rows:
        pair = frozenset((row.values["section_a"], row.values["section_b"]))
        if len(pair) == 1:
            raise row.error("a section cannot conflict with itself.")
        first = seen.setdefault(pair, row)
        if any(first.values[name] != row.values[name] for name in ("severity", "students")):
            raise row.error(f"{' and '.join(sorted(pair))} are listed twice, with other details.")


TABLES = (
    Table(
        "sections",
        (
            code("section"),
            Column("instructor", cells.code, default=""),
            Column(
                "patterns",
                cells.codes,
                True,
                refers="patterns",
                essential=True,
                about="Any one of these.",
            ),
            Column(
                "rooms",
                cells.codes,
                default=(),
                refers="rooms",
                loose=True,
                essential=True,
                about="Any one of these. Blank means that it needs no room.",
            ),
            Column("title", cells.text, default=""),
            Column("course", cells.code, default="", about="As past enrolments name it."),
        ),
        key=("section",),
        about="Each section lists the meeting patterns and the rooms that it may have.",
    ),
    Table(
        "patterns",
        (
            code("pattern", about="Several rows with one code are one pattern."),
            Column("days", teaching.days, required=True, about="Such as MWF, or TR."),
            teaching.START,
            teaching.END,
        ),
        key=("pattern", "days", "start"),
        check=partial(teaching.check_order, "start", "end"),
        about="The weekly times at which a section may meet. They may overlap each other.",
    ),
    Table(
        "conflicts",
        (
            code("section_a", "sections"),
            code("section_b", "sections"),
            Column("severity", cells.choice(SEVERITIES), True, about="Light, medium or heavy."),
            Column("students", cells.whole(0, 100_000), default=0, about="How many may take both."),
        ),
        key=("section_a", "section_b"),
        check=_check_pairs,
        about="Pairs that should not overlap. They override those derived from past enrolments.",
    ),
    Table(
        "enrolments",
        (code("student"), code("course", "sections", "A course, or a section.", loose=True)),
        key=("student", "course"),
        about="An earlier term's enrolments. What students took together becomes conflicts.",
    ),
    Table(
        "rooms",
        (
            code("room"),
            Column(
                "unavailable",
                cells.codes,
                default=(),
                refers="patterns",
                about="It is closed at the times of these patterns.",
            ),
        ),
        key=("room",),
        about="List only the rooms that are closed at some times.",
    ),
    teaching.TERM,
    settings_table(Weights),
)


def build(tables: Tables) -> SectionProblem:
    meetings: dict[str, list[Meeting]] = defaultdict(list)
    past = defaultdict(list)
    for row in tables["patterns"]:
        days = map(teaching.LETTERS.index, row["days"])
        meetings[row["pattern"]] += [teaching.meeting(day, row) for day in days]
    for row in tables["enrolments"]:
        past[row["student"]].append(row["course"])
    about = ("section", "patterns", "rooms", "instructor", "title", "course")
    return SectionProblem(
        tuple(Section(*(row[name] for name in about)) for row in tables["sections"]),
        tuple(Pattern(name, tuple(own)) for name, own in meetings.items()),
        tuple(
            Pair(row["section_a"], row["section_b"], row["severity"], row["students"])
            for row in tables["conflicts"]
        ),
        tuple(
            Room(r["room"], 0, unavailable=r["unavailable"])
            for r in tables["rooms"]
            if r["unavailable"]
        ),
        tuple((student, tuple(own)) for student, own in past.items()),
        weights=weights_of(Weights, tables),
        term=teaching.term_of(tables),
    )


def rows(problem: SectionProblem) -> Tables:
    same = ("instructor", "patterns", "rooms", "title", "course")
    return {
        "sections": [
            {"section": each.code} | {name: getattr(each, name) for name in same}
            for each in problem.events
        ],
        "patterns": [
            {"pattern": each.code, "days": "".join(teaching.LETTERS[m.day] for m in group), **times}
            for each in problem.slots
            for times, group in groupby(each.meetings, teaching.times)
        ],
        "conflicts": [
            {"section_a": p.a, "section_b": p.b, "severity": p.severity, "students": p.students}
            for p in problem.pairs
        ],
        "enrolments": [
            {"student": who, "course": each} for who, own in problem.past for each in own
        ],
        "rooms": [
            {"room": r.code, "unavailable": r.unavailable} for r in problem.rooms if r.unavailable
        ],
        "terms": teaching.term_rows(problem.term),
        "settings": settings_rows(problem.weights),
    }


SECTIONS = Schema(
    "sections",
    {table.name: table for table in TABLES},
    ("sections", "patterns"),
    Weights,
    {
        "Overlaps": {
            "conflict": ("Any conflict", "Times the severity of the pair that overlaps."),
            "heavy": ("A heavy conflict", "Also two sections with one instructor."),
            "medium": ("A medium conflict", "Its severity."),
            "light": ("A light conflict", "Its severity."),
        },
        "Waiting": {
            "proximity": ("A long wait", "For each student and hour, where it is over two hours."),
            "instructor_students": ("An instructor's wait", "Counts as this many students'."),
        },
        "Pairs from past enrolments": {
            "medium_from": ("Medium from", "This many students in common."),
            "heavy_from": ("Heavy from", "This many students in common."),
        },
    },
    build,
    rows,
    sample_college,
)
