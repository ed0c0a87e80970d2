"""When sections may meet: the weekly grid, patterns, and the hours that other tables name."""

from dataclasses import replace
from datetime import time
from functools import partial

from solver.sections.problem import MOST_PATTERNS
from solver.sections.times import Hours, Pattern
from solver.teaching import Meeting
from timetabler.kinds.sections import cells
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import typed
from timetabler.tables.table import Column, Row, Table, Values, code

MIDNIGHT = time(0)  # as an end, it is that of the day
LEAST_STEP = 5

WEEKS = Column(
    "weeks",
    cells.weeks,
    default="",
    about="Such as 1-6, 8, or odd, or even. Blank means every week.",
    fallback_headings=("week",),
)
HOURS = (
    Column(
        "days",
        cells.days,
        default="",
        about="Such as Mon-Fri, or MW. Blank means every day.",
        fallback_headings=("day",),
        doubt=teaching.doubt_days,
    ),
    Column("start", typed.clock, label="From", about="Blank means the start of the day."),
    Column("end", typed.end_clock, label="Until", about="Blank means the end of the day."),
    WEEKS,
)


def has_hours(values: Values) -> bool:
    return any(values[column.name] for column in HOURS)


def check_hours(rows: list[Row]) -> None:
    for row in rows:
        start, end = row.values["start"], row.values["end"]
        if start and end and end != MIDNIGHT and end <= start:
            raise row.error("end must come after start.")


def _check_patterns(rows: list[Row]) -> None:
    check_hours(rows)
    weeks: dict[str, str] = {}
    for row in rows:
        pattern = row.values["pattern"]
        if weeks.setdefault(pattern, row.values["weeks"]) != row.values["weeks"]:
            raise row.error(f"the rows of {pattern} have different weeks. Give them all the same.")


def _check_grid(rows: list[Row]) -> None:
    check_hours(rows)
    for row in rows:
        if row.values["step"] < LEAST_STEP:
            raise row.error(f"step must be {LEAST_STEP} minutes or more. For an hour, write 1h.")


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
        WEEKS,
    ),
    key=("pattern", "days", "start"),
    check=_check_patterns,
    most=2 * MOST_PATTERNS,
    spans_rows=True,
    time_of=teaching.pattern_time,
    details=(teaching.LENGTH,),
    spread=partial(teaching.ends_from_lengths, "patterns"),
    if_missing="This plan has no times yet. Give it a weekly grid, or patterns.",
    about="The weekly times at which a section may meet. They may overlap each other.",
)

GRID = Table(
    "grid",
    (
        Column(
            "days",
            cells.days,
            required=True,
            about="Such as Mon-Fri.",
            fallback_headings=("day",),
            doubt=teaching.doubt_days,
        ),
        Column("start", typed.clock, required=True, label="First start", about="Such as 09:00."),
        Column("end", typed.end_clock, required=True, label="Over by", about="Such as 18:00."),
        Column("step", typed.minutes, default=60, label="Starts every", about="In minutes."),
    ),
    key=("days", "start", "end", "step"),
    check=_check_grid,
    most=200,
    describe=lambda row: f"the grid's row for {row['days']} from {row['start']:%H:%M}",
    about="The teaching week. A section that has a length may meet wherever it fits in here.",
)


def patterns_of(rows: list[Values], weeks: int) -> tuple[Pattern, ...]:
    """Return the patterns of these rows, in a term of so many weeks."""
    patterns: dict[str, Pattern] = {}
    for row in rows:
        code = row["pattern"]
        _, start, end = Hours(start=row["start"], end=row["end"]).block
        meetings = [
            Meeting(day, row["start"], end - start) for day in cells.day_numbers(row["days"])
        ]
        if code in patterns:
            patterns[code] = replace(patterns[code], meetings=(*patterns[code].meetings, *meetings))
        else:
            patterns[code] = Pattern(code, tuple(meetings), cells.week_numbers(row["weeks"], weeks))
    return tuple(patterns.values())
