"""The tables of an exam plan."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import combinations, permutations

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.core.words import counted
from solver.exams.records import DEFAULT_MINUTES, MOST_ROOMS, NO_ROOM, SPACED, Period
from timetabler.kinds.exams import arrangements, availability, merging, programmes, travel
from timetabler.kinds.exams.presets import PRESETS
from timetabler.kinds.exams.rule_table import RULES
from timetabler.kinds.exams.settings import SETTINGS
from timetabler.tables import cells, limits, lists, typed
from timetabler.tables.records import record_of
from timetabler.tables.settings import settings_table
from timetabler.tables.table import Column, Row, Table, Values, code, code_list, text
from timetabler.tables.times import Time
from timetabler.wording import day, length, when

MOST_OVERLAPS_NAMED = 3

SEATING = cells.Worded(
    labels={
        "": "Ordinary",
        SPACED: "Spaced, with gaps between students",
        NO_ROOM: "No room, as it is online or taken at home",
    },
    words={
        "": ("ordinary", "normal", "standard", "regular", "usual", "default"),
        SPACED: (SPACED, "alternate", "alternating", "alternate seating", "distanced", "exam"),
        NO_ROOM: (NO_ROOM, "no room", "online", "on line", "remote", "take home", "takehome"),
    },
)


def period_of(row: Values) -> Period:
    return record_of(Period, PERIODS, row, start=datetime.combine(row["date"], row["start"]))


def time_of(period: Period) -> Time:
    start = period.start
    return Time(code=period.code, day=start.date(), start=start.time(), end=period.end.time())


def _check_merges(rows: list[Row]) -> None:
    merged = {row.values["exam"]: row.values["merged_into"] for row in rows}
    for row in rows:
        try:
            merging.final_code(row.values["exam"], merged)
        except ProblemError as error:
            raise row.error(str(error)) from None


def _check_periods(rows: list[Row]) -> None:
    seen: dict[tuple[datetime, int], Period] = {}
    # Rows that the plan already holds have no line, and a fault is reported on one that has.
    for row in sorted(rows, key=lambda row: row.line):
        period = period_of(row.values)
        first = seen.setdefault((period.start, period.minutes), period)
        if first is not period:
            raise row.error(
                f"the periods {first.code} and {period.code} both start on {when(period.start)} "
                f"and last {length(period.minutes)}. Keep one of them."
            )


def _note_overlaps(rows: Sequence[Values]) -> str:
    """Periods may overlap, but one that does so may also be a slip of the keys."""
    periods = sorted(map(period_of, rows), key=lambda period: (period.start, period.minutes))
    days: dict[str, list[str]] = defaultdict(list)
    for earlier, later in combinations(periods, 2):
        if later.start < earlier.end:
            days[f"{_span(earlier)} and {_span(later)}"].append(day(earlier.start))
    if not days:
        return ""
    pairs = [
        f"{times} on {dates[0]}"
        + (f" and {counted(len(dates) - 1, 'other day')}" if dates[1:] else "")
        for times, dates in days.items()
    ]
    shown = "; ".join(pairs[:MOST_OVERLAPS_NAMED])
    if len(pairs) > MOST_OVERLAPS_NAMED:
        shown += "; and others"
    return (
        f"Some periods overlap: {shown}. That is fine if you meant it. Clashes go by the times at "
        "which each exam starts and ends."
    )


def _span(period: Period) -> str:
    return f"{period.start:%H:%M}\N{EN DASH}{period.end:%H:%M}"


def room_fault(room: Values) -> str:
    """Say which of a room's cells contradict each other, or return a blank."""
    code = room["room"]
    if room["spaced_seats"] > room["seats"]:
        return (
            f"the room {code} has {counted(room['seats'], 'seat')}, so it cannot have "
            f"{room['spaced_seats']:,} spaced seats."
        )
    for given, other in permutations(("latitude", "longitude")):
        if room[given] is not None and room[other] is None:
            return f"the room {code} has a {given} but no {other}. Give both, or neither."
    return ""


def _check_rooms(rows: list[Row]) -> None:
    for row in rows:
        if fault := room_fault(row.values):
            raise row.error(fault)


def _penalty(noun: str) -> Column:
    return Column(
        "penalty",
        cells.Whole(0, MOST_WEIGHT),
        default=0,
        about=f"Above 0, runs avoid this {noun}. The higher it is, the harder they try.",
    )


EXAMS = Table(
    "exams",
    (
        code(
            "exam",
            record_field="code",
            label="Code",
            fallback_headings=("subject", "code", "student", "title", "name"),
        ),
        text("title", fallback_headings=("name",)),
        Column(
            "minutes",
            typed.minutes,
            default=DEFAULT_MINUTES,
            label="Length in minutes",
            short_label="Length",
            fallback_headings=("hours",),
        ),
        text("department"),
        code_list(
            "features",
            lists_of="features",
            label="Room features that it needs",
            short_label="Room features",
            about="Such as “computers”. It goes only into rooms that have all of them.",
        ),
        code_list(
            "staff",
            lists.STAFF,
            label="Staff who must attend",
            short_label="Staff",
            about="They are never needed at two exams at once, or while they are absent.",
            lists_of="staff",
            released_as=cells.codes,
        ),
        Column(
            "no_exam",
            cells.yes_or_no,
            default=False,
            label="This course has no exam",
            short_label="No exam",
            about="It keeps its students, and is left out of every new timetable.",
        ),
        Column("merged_into", cells.code, default="", refers="exams"),
        Column(
            "size",
            cells.Whole(0, limits.MOST_SEATS),
            default=0,
            record_field="seats",
            label="Seats that it needs",
            short_label="Seats needed",
            about="Only if more students sit it than are enrolled here.",
        ),
        Column("seating", SEATING, default=""),
        Column(
            "most_rooms",
            cells.Whole(0, MOST_ROOMS),
            default=0,
            label="Most rooms that it may use",
            short_label="Most rooms",
            about="Only if the plan's own limit does not suit it.",
        ),
        code_list(
            "cohorts",
            programmes.NAMES,
            lists_of="cohorts",
            label="Cohorts or programmes that sit it",
            short_label="Cohorts",
            about="For an exam without enrolments. Two exams of one cohort never clash.",
        ),
        code_list(
            "tags", lists_of="tags", about="Such as “first-year”, for rules to choose it by."
        ),
        Column(
            "sittings",
            cells.Whole(1, 2),
            default=1,
            about="2 if it is too large for one period. Half of its students then sit it straight "
            "after the others.",
        ),
    ),
    key=("exam",),
    released_headings="exam,title,minutes,department,features,staff,no_exam,merged_into",
    check=_check_merges,
    most=limits.MOST_EVENTS,
    describe=lambda row: f"the merge of {row['exam']}",
    about="Exams appear here once you upload enrolments. An exams table adds titles and lengths.",
)

ENROLMENTS = Table(
    "enrolments",
    (code("student"), code("exam", refers="exams")),
    key=("student", "exam"),
    details=tuple(
        column for column in EXAMS.columns if column.name in ("title", "minutes", "department")
    ),
    most=limits.MOST_ENROLMENTS,
    may_be_empty=False,
    per_term=True,
    about="Upload a file of enrolments, with a line for each exam that each student takes.",
)

PERIODS = Table(
    "periods",
    (
        code(
            "period",
            record_field="code",
            label="Code",
            fallback_headings=("code", "student", "name", "number"),
            numbered="P",
        ),
        Column("date", typed.day, required=True),
        Column("start", typed.clock, required=True, label="Starts at"),
        Column(
            "minutes",
            typed.minutes,
            required=True,
            label="Length in minutes",
            short_label="Length",
            fallback_headings=("hours",),
        ),
        _penalty("period"),
    ),
    key=("period",),
    check=_check_periods,
    note=_note_overlaps,
    time_of=lambda row: time_of(period_of(row)),
    most=limits.MOST_PERIODS,
    may_be_empty=False,
    if_missing="This plan has no periods yet. Say when exams can be held first.",
    about="A period is one sitting on one day. Make them from your dates, or upload a table.",
)

ROOMS = Table(
    "rooms",
    (
        code(
            "room",
            record_field="code",
            label="Code",
            fallback_headings=("code", "name", "number", "student"),
        ),
        Column(
            "seats",
            cells.Whole(1, limits.MOST_SEATS),
            required=True,
            about="As the room is laid out for exams.",
        ),
        text("building"),
        code_list(
            "unavailable",
            refers="periods",
            shortened_by_uploads=True,
            label="Closed in these periods",
            short_label="Closed",
        ),
        _penalty("room"),
        code_list(
            "features", lists_of="features", about="What an exam may need, such as “computers”."
        ),
        Column(
            "spaced_seats",
            cells.Whole(0, limits.MOST_SEATS),
            default=0,
            about="With gaps between students. Without it, a spaced exam uses every other seat.",
        ),
        Column(
            "reserved",
            cells.yes_or_no,
            default=False,
            label="Reserved for the exams that ask for it",
            short_label="Reserved",
            about="An exam asks by a rule or pin that names it, or by needing one of its features.",
        ),
        text("campus", about="Travel times can be given between campuses, or between buildings."),
        Column(
            "latitude",
            cells.Degrees(90, "NS"),
            about="Such as 40.4254. It gives walking distances.",
        ),
        Column("longitude", cells.Degrees(180, "EW"), about="Such as -86.9134."),
    ),
    key=("room",),
    check=_check_rooms,
    most=limits.MOST_ROOMS,
    describe=lambda row: f"the list of periods when {row['room']} is closed",
    about="Rooms are optional. Without them, each exam is given a period only.",
)

TRAVEL = Table(
    "travel",
    (
        code("from", record_field="origin", about="A building or a campus."),
        code("to", record_field="destination"),
        Column("minutes", travel.minutes, required=True, fallback_headings=("travel_time",)),
    ),
    key=("from", "to"),
    either_way=True,
    interpret=travel.one_for_both_ways,
    describe=lambda row: f"the journey between {row['from']} and {row['to']}",
    about="Say how many minutes it takes to get between buildings or campuses. Then, under "
    "Settings, runs can leave time to travel, or avoid two exams in a row that are far apart.",
)

PINS = Table(
    "pins",
    (
        code("exam", refers="exams", record_field="event"),
        code("period", refers="periods", record_field="slot"),
        code_list(
            "rooms",
            refers="rooms",
            fallback_headings=("room",),
            about="Leave it empty if any room will do.",
        ),
    ),
    key=("exam",),
    describe=lambda row: f"the pin on {row['exam']}",
    blocks_what_ifs=True,
    per_term=True,
    about="A pin holds an exam in one period, and in certain rooms if you wish.",
)

ABSENCES = Table(
    "absences",
    (
        code(
            "person",
            refers=lambda row: availability.SUBJECTS[row["role"]],
            may_be_unlisted=True,
            fallback_headings=("student",),
        ),
        Column("role", cells.choice(availability.SUBJECTS), default="student"),
        code_list(
            "periods", refers="periods", shortened_by_uploads=True, fallback_headings=("period",)
        ),
        Column("only", cells.yes_or_no, default=False, label="They can attend only then"),
        Column("when", availability.times, default=""),
    ),
    details=(code_list("people", lists.PEOPLE, instead_of=("person",)),),
    spread=availability.one_for_each_person,
    check=availability.check,
    describe=availability.name_of,
    survives=lambda before, after: availability.says_something(after),
    per_term=True,
    about="Say when students, staff or cohorts cannot attend, such as on Friday afternoons, or the "
    "only times when they can. Their exams will be held to suit.",
)

ARRANGEMENTS = Table(
    "arrangements",
    (
        code("student", refers="students", may_be_unlisted=True),
        Column(
            "extra_time",
            arrangements.extra_time,
            default="",
            about="Such as 25%, or 10 minutes per hour.",
        ),
        Column("room", arrangements.side_room, default=""),
    ),
    key=("student",),
    describe=lambda row: f"the special arrangement of {row['student']}",
    per_term=True,
    about="Say which students have extra time, or need a separate or small-group room.",
)

TABLES = {
    table.name: table
    for table in (
        ENROLMENTS,
        EXAMS,
        PERIODS,
        ROOMS,
        RULES,
        PINS,
        ABSENCES,
        ARRANGEMENTS,
        TRAVEL,
        settings_table(SETTINGS, PRESETS),
    )
}

# The lines of each table's template. Together they are a small plan.
EXAMPLES = {
    "enrolments": ["0041,MATH101", "0041,HIST101", "0042,MATH101"],
    "exams": ["MATH101,Calculus,120,Mathematics", "HIST101,Modern Europe,90,History"],
    "periods": ["P01,2027-01-11,09:00,180,0", "P02,2027-01-11,13:30,120,0"],
    "rooms": ["HALL,200,Main,,0", "LAB2,40,Science,P02,0,computers"],
    "rules": ["before,MATH101 HIST101"],
    "pins": ["MATH101,P01,HALL"],
    "absences": ["0042,student,P02,,Friday afternoons or Saturday"],
    "arrangements": ["0041,25%"],
    "travel": ["Main,Science,12"],
    "settings": ["back_to_back,300"],
}
