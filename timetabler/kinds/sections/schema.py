"""The tables of a plan of course sections, and how they become its problem."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from itertools import groupby

from solver.core.placements import Room
from solver.sections.problem import SectionProblem
from solver.sections.records import SEVERITIES, Pair, Section, Weights
from solver.sections.times import Pattern
from solver.teaching import Meeting
from timetabler.kinds.sections import exports
from timetabler.kinds.sections.guesser import SectionGuesser
from timetabler.kinds.sections.sample import sample_college
from timetabler.kinds.teaching import tables as teaching
from timetabler.kinds.teaching import timetable_csv
from timetabler.tables import cells, limits, lists
from timetabler.tables.matching import Match, named_in, respelt
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import has_columns
from timetabler.tables.records import record_of, row_of
from timetabler.tables.schema import Schema
from timetabler.tables.settings import Counts, Setting, settings_of, settings_rows, settings_table
from timetabler.tables.table import Column, Row, Table, Tables, Values, code, code_list, text


def _check_pairs(rows: list[Row]) -> None:
    seen: dict[frozenset[str], Row] = {}
    for row in rows:
        pair = frozenset((row.values["section_a"], row.values["section_b"]))
        if len(pair) == 1:
            raise row.error("a section cannot conflict with itself.")
        first = seen.setdefault(pair, row)
        if any(first.values[name] != row.values[name] for name in ("severity", "students")):
            raise row.error(f"{' and '.join(sorted(pair))} are listed twice, with other details.")


SECTIONS = Table(
    "sections",
    (
        code("section", record_field="code", fallback_headings=("exam", "code")),
        code_list(
            "instructor",
            lists.PEOPLE,
            record_field="instructors",
            lists_of="instructors",
            released_as=cells.code,
        ),
        code_list(
            "patterns",
            required=True,
            refers="patterns",
            never_emptied=True,
            about="Any one of these.",
        ),
        code_list(
            "rooms",
            lists.ROOMS,
            released_as=cells.codes,
            refers="rooms",
            may_be_unlisted=True,
            never_emptied=True,
            about="Any one of these. Blank means that it needs no room.",
        ),
        text("title"),
        Column("course", cells.code, default="", about="As past enrolments name it."),
    ),
    key=("section",),
    details=exports.DETAILS,
    spread=exports.spread,
    released_headings="section,instructor,patterns,rooms,title,course",
    most=limits.MOST_EVENTS,
    about="Each section lists the meeting patterns and the rooms that it may have.",
)

PATTERNS = Table(
    "patterns",
    (
        code(
            "pattern",
            record_field="code",
            about="Several rows with one code are one pattern.",
            fallback_headings=("code", "name", "period", "student"),
            numbered="P",
        ),
        Column(
            "days",
            teaching.days,
            required=True,
            about="Such as MWF, or TR.",
            fallback_headings=("day",),
            doubt=teaching.doubt_days,
        ),
        teaching.START,
        teaching.END,
    ),
    key=("pattern", "days", "start"),
    check=teaching.check_times,
    most=1_000,
    spans_rows=True,
    time_of=teaching.pattern_time,
    details=(teaching.LENGTH,),
    spread=partial(teaching.ends_from_lengths, "patterns"),
    about="The weekly times at which a section may meet. They may overlap each other.",
)

CONFLICTS = Table(
    "conflicts",
    (
        code("section_a", refers="sections", record_field="a"),
        code("section_b", refers="sections", record_field="b"),
        Column("severity", cells.choice(SEVERITIES), required=True),
        Column("students", cells.Whole(0, 100_000), default=0, about="How many may take both."),
    ),
    key=("section_a", "section_b"),
    check=_check_pairs,
    about="Pairs that should not overlap. They override those derived from past enrolments.",
)

ENROLMENTS = Table(
    "enrolments",
    (
        code("student"),
        code("course", refers="sections", may_be_unlisted=True, about="A course, or a section."),
    ),
    key=("student", "course"),
    most=limits.MOST_ENROLMENTS,
    may_be_empty=False,
    per_term=True,
    about="An earlier term's enrolments. What students took together becomes conflicts.",
)

ROOMS = Table(
    "rooms",
    (
        teaching.ROOM,
        code_list(
            "unavailable", refers="patterns", about="It is closed at the times of these patterns."
        ),
    ),
    key=("room",),
    most=limits.MOST_ROOMS,
    about="The rooms that sections may name, and the times when any is closed.",
)

SETTINGS = {
    "Overlaps": (
        Setting("conflict", "Any conflict", "Times the severity of the pair that overlaps."),
        Setting(
            "heavy",
            "A heavy conflict",
            "Also two sections with one instructor.",
            counts=Counts("heavy conflict", "heavy conflicts", times="conflict"),
        ),
        Setting(
            "medium",
            "A medium conflict",
            "Its severity.",
            counts=Counts("medium conflict", "medium conflicts", times="conflict"),
        ),
        Setting(
            "light",
            "A light conflict",
            "Its severity.",
            counts=Counts("light conflict", "light conflicts", times="conflict"),
        ),
    ),
    "Waiting": (
        Setting(
            "proximity",
            "A long wait",
            "For each student and hour, where it is over two hours.",
            counts=Counts("hour of a student's long wait", "hours of a student's long wait"),
        ),
        Setting("instructor_students", "An instructor's wait", "Counts as this many students'."),
    ),
    "Pairs from past enrolments": (
        Setting("medium_from", "Medium from", "This many students in common.", rare=True),
        Setting("heavy_from", "Heavy from", "This many students in common.", rare=True),
    ),
}

TABLES = (
    SECTIONS,
    PATTERNS,
    CONFLICTS,
    ENROLMENTS,
    ROOMS,
    teaching.TERMS,
    settings_table(SETTINGS),
)


def _sections_and_courses(tables: Tables) -> Iterator[str]:
    for row in tables["sections"]:
        yield from filter(None, (row["section"], row["course"]))


MATCHES = (
    Match(
        names=named_in(SECTIONS, "rooms"),
        among=named_in(ROOMS, "room"),
        warning="These rooms are not in the rooms table, and are assumed to exist: {}.",
    ),
    Match(
        names=named_in(ROOMS, "room"),
        among=named_in(SECTIONS, "rooms"),
        if_any=named_in(SECTIONS, "section"),
        warning="No section may use these rooms: {}.",
    ),
    Match(
        names=named_in(ENROLMENTS, "course"),
        among=_sections_and_courses,
        if_any=named_in(SECTIONS, "section"),
        warning="These courses of past enrolments have no section, and make no conflicts: {}.",
    ),
    respelt(named_in(SECTIONS, "instructor"), "instructors"),
    respelt(named_in(SECTIONS, "rooms"), "rooms"),
)


def build(tables: Tables) -> SectionProblem:
    meetings: dict[str, list[Meeting]] = defaultdict(list)
    for row in tables["patterns"]:
        for letter in row["days"]:
            meetings[row["pattern"]].append(teaching.meeting(teaching.LETTERS.index(letter), row))
    courses_taken = defaultdict(list)
    for row in tables["enrolments"]:
        courses_taken[row["student"]].append(row["course"])
    return SectionProblem(
        events=tuple(record_of(Section, SECTIONS, row) for row in tables["sections"]),
        slots=tuple(Pattern(name, tuple(held)) for name, held in meetings.items()),
        pairs=tuple(record_of(Pair, CONFLICTS, row) for row in tables["conflicts"]),
        rooms=tuple(
            record_of(Room, ROOMS, row, seats=0) for row in tables["rooms"] if row["unavailable"]
        ),
        past=tuple((student, tuple(courses)) for student, courses in courses_taken.items()),
        weights=Weights(**settings_of(tables["settings"])),
        term=teaching.term_of(tables),
    )


def rows(problem: SectionProblem) -> Tables:
    return {
        "sections": [row_of(section, SECTIONS) for section in problem.events],
        "patterns": [row for pattern in problem.slots for row in _pattern_rows(pattern)],
        "conflicts": [row_of(pair, CONFLICTS) for pair in problem.pairs],
        "enrolments": [
            {"student": student, "course": course}
            for student, courses in problem.past
            for course in courses
        ],
        "rooms": [row_of(room, ROOMS) for room in problem.rooms if room.unavailable],
        "terms": teaching.term_rows(problem.term),
        "settings": settings_rows(asdict(problem.weights)),
    }


def _pattern_rows(pattern: Pattern) -> Iterator[Values]:
    """Yield a row for each run of days on which the pattern meets at the same times."""
    for times, meetings in groupby(pattern.meetings, teaching.times):
        days = "".join(teaching.LETTERS[meeting.day] for meeting in meetings)
        yield row_of(pattern, PATTERNS, days=days, **times)


def _is_timetable(frame: Frame) -> bool:
    """Sections with their times are input too, where the file says more about them than that."""
    if has_columns(("section", "pattern"), ("section", "when"))(frame):
        return True
    timed = has_columns(("section", "days", "start"), ("section", "day", "start"))
    described = has_columns(("instructor",), ("instructors",), ("course",), ("seats",), ("term",))
    return timed(frame) and not described(frame)


SCHEMA = Schema(
    kind="sections",
    problem_type=SectionProblem,
    tables={table.name: table for table in TABLES},
    needed=("sections", "patterns"),
    people={"sections": "instructor"},  # its enrolments are an earlier term's
    also_needed_in_plans=("terms",),
    settings=SETTINGS,
    default_settings=asdict(Weights()),
    matches=MATCHES,
    guesser=SectionGuesser(),
    build=build,
    rows=rows,
    sample=sample_college,
    read_timetable=timetable_csv.read_timetable,
    is_timetable=_is_timetable,
    write_timetable=timetable_csv.write_timetable,
)
