"""From a problem of course sections to its tables, which undoes `building.py`."""

from collections.abc import Iterator
from itertools import groupby

from solver.sections.problem import Enrolments, SectionProblem
from solver.sections.records import Rule, Section
from solver.sections.rules import rule_type
from solver.sections.times import Hours, Pattern
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.building import describes_rooms
from timetabler.kinds.sections.tables.rooms import CLOSURES, ROOMS, TRAVEL
from timetabler.kinds.sections.tables.rules import PINS, PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.settings import weight_rows
from timetabler.kinds.sections.tables.students import COHORTS, CONFLICTS
from timetabler.kinds.sections.tables.times import GRID, PATTERNS
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables.records import row_of
from timetabler.tables.table import Table, Tables, Values


def rows(problem: SectionProblem) -> Tables:
    # A bare "odd" would lose the last week if it alone took the plan beyond its term.
    weeks = len(problem.mondays) if len(problem.mondays) == len(problem.all_weeks) else 0
    stated = [pattern for pattern in problem.slots if not pattern.generated]
    tables = {
        "sections": [_section_row(section, weeks) for section in problem.sections.values()],
        "grid": [row_of(each, GRID, days=cells.days_cell(each.days)) for each in problem.grid],
        "patterns": [row for pattern in stated for row in pattern_rows(pattern, weeks)],
        "rooms": [row_of(room, ROOMS, seats=room.seats or None) for room in problem.rooms],
        "closures": [_hours_row(each, CLOSURES, weeks) for each in problem.closures],
        "travel": [row_of(journey, TRAVEL) for journey in problem.travel],
        "preferences": [_hours_row(each, PREFERENCES, weeks) for each in problem.preferences],
        "rules": [_rule_row(rule) for rule in problem.rules],
        "requests": _student_rows(problem.requests),
        "cohorts": [row_of(cohort, COHORTS) for cohort in problem.cohorts],
        "conflicts": [row_of(pair, CONFLICTS) for pair in problem.pairs],
        "pins": [row_of(pin, PINS) for pin in problem.pins],
        "enrolments": _student_rows(problem.past),
        "terms": teaching.term_rows(problem.term),
    }
    if not describes_rooms(tables):
        tables["rooms"] = [row for row in tables["rooms"] if row["unavailable"]]
    return tables | {"settings": weight_rows(problem.weights, tables)}


def _section_row(section: Section, weeks: int) -> Values:
    return row_of(
        section,
        SECTIONS,
        minutes=section.minutes or None,
        seats=section.seats or None,
        day_sets=cells.day_sets_cell(section.day_sets),
        weeks=cells.weeks_cell(section.weeks, weeks),
    )


def pattern_rows(pattern: Pattern, weeks: int = 0) -> Iterator[Values]:
    """Yield a row for each run of days on which the pattern meets at the same times."""
    held_in = cells.weeks_cell(pattern.weeks, weeks)
    for times, meetings in groupby(pattern.meetings, teaching.times):
        days = "".join(teaching.LETTERS[meeting.day] for meeting in meetings)
        yield row_of(pattern, PATTERNS, days=days, weeks=held_in, **times)


def _hours_row(record: Hours, table: Table, weeks: int) -> Values:
    days = cells.days_cell(record.days)
    return row_of(record, table, days=days, weeks=cells.weeks_cell(record.weeks, weeks))


def _rule_row(rule: Rule) -> Values:
    kind = rule_type(rule.kind)
    return row_of(
        rule,
        RULES,
        limit=rule.limit if kind.limit_unit else None,
        gap=rule.gap if kind.takes_gap else None,
    )


def _student_rows(enrolments: Enrolments) -> list[Values]:
    return [
        {"student": student, "course": course}
        for student, courses in enrolments
        for course in courses
    ]
