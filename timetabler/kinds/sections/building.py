"""From the tables of course sections to their problem. `unbuilding.py` goes the other way."""

from collections import defaultdict

from solver.core.placements import Pin, Room
from solver.sections.problem import Enrolments, SectionProblem
from solver.sections.records import (
    Closure,
    Cohort,
    GridRow,
    Pair,
    Preference,
    Rule,
    Section,
    Travel,
)
from solver.sections.times import MOST_WEEKS, teaching_weeks
from solver.teaching import Weeks
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.tables.rooms import CLOSURES, ROOMS, TRAVEL
from timetabler.kinds.sections.tables.rules import PINS, PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.settings import weights_of
from timetabler.kinds.sections.tables.students import COHORTS, CONFLICTS
from timetabler.kinds.sections.tables.times import GRID, patterns_of
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables.records import record_of
from timetabler.tables.table import Tables, Values


def build(tables: Tables) -> SectionProblem:
    weeks = week_count(tables)
    return SectionProblem(
        events=tuple(_section(row, weeks) for row in tables["sections"]),
        slots=patterns_of(tables["patterns"], weeks),
        grid=grid_of(tables),
        rooms=_rooms(tables),
        closures=tuple(
            record_of(Closure, CLOSURES, row, **_days_and_weeks(row, weeks))
            for row in tables["closures"]
        ),
        travel=tuple(record_of(Travel, TRAVEL, row) for row in tables["travel"]),
        preferences=tuple(preference_of(row, weeks) for row in tables["preferences"]),
        rules=tuple(map(rule_of, tables["rules"])),
        requests=_by_student(tables["requests"]),
        cohorts=tuple(record_of(Cohort, COHORTS, row) for row in tables["cohorts"]),
        pairs=tuple(record_of(Pair, CONFLICTS, row) for row in tables["conflicts"]),
        pins=tuple(record_of(Pin, PINS, row) for row in tables["pins"]),
        past=_by_student(tables["enrolments"]),
        weights=weights_of(tables),
        term=teaching.term_of(tables),
    )


def grid_of(tables: Tables) -> tuple[GridRow, ...]:
    return tuple(
        record_of(GridRow, GRID, row, days=cells.day_numbers(row["days"])) for row in tables["grid"]
    )


def rule_of(row: Values) -> Rule:
    return record_of(Rule, RULES, row, limit=row["limit"] or 0, gap=row["gap"] or 0)


def preference_of(row: Values, weeks: int) -> Preference:
    """Return a row's preference, in a term of so many weeks."""
    return record_of(Preference, PREFERENCES, row, **_days_and_weeks(row, weeks))


def week_count(tables: Tables) -> int:
    """Return how far odd and even weeks go: to the end of the term, or of any week named."""
    term = teaching.term_of(tables)
    dates = [row[end] for row in tables["sections"] for end in ("first", "last") if row[end]]
    if dates and not term:
        term = (Weeks(min(dates), max(dates)),)
    stated = {row["weeks"] for row in (*tables["sections"], *tables["patterns"])}
    named = [week for cell in stated for week in cells.week_numbers(cell, 0)]
    return min(max([len(teaching_weeks(term)), *named]), MOST_WEEKS)


def _section(row: Values, weeks: int) -> Section:
    return record_of(
        Section,
        SECTIONS,
        row,
        minutes=row["minutes"] or 0,
        seats=row["seats"] or 0,
        day_sets=cells.day_set_numbers(row["day_sets"]),
        weeks=cells.week_numbers(row["weeks"], weeks),
    )


def describes_rooms(tables: Tables) -> bool:
    """Return whether a plan says more of its rooms than the first release could.

    In one that does not, a room counts only if a section lists it or it is ever unavailable.
    """
    described = any(row["seats"] or row["features"] or row["building"] for row in tables["rooms"])
    return described or bool(tables["closures"] or tables["travel"])


def _rooms(tables: Tables) -> tuple[Room, ...]:
    all_count = describes_rooms(tables)
    return tuple(
        record_of(Room, ROOMS, row, seats=row["seats"] or 0)
        for row in tables["rooms"]
        if all_count or row["unavailable"]
    )


def _days_and_weeks(row: Values, weeks: int) -> Values:
    return {
        "days": cells.day_numbers(row["days"]),
        "weeks": cells.week_numbers(row["weeks"], weeks),
    }


def _by_student(rows: list[Values]) -> Enrolments:
    courses = defaultdict(list)
    for row in rows:
        courses[row["student"]].append(row["course"])
    return tuple((student, tuple(own)) for student, own in courses.items())
