"""Reading one table of a plan of sections, where loading them all would be slow."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.core.errors import ProblemError
from solver.sections.times import Pattern
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.kinds.sections.tables.students import COHORTS
from timetabler.plans.models import Plan
from timetabler.plans.record_storage import RecordStorage
from timetabler.tables.table import Table, Values
from timetabler.tables.writer import values_of

STORAGE = RecordStorage(SCHEMA)


def rows_in(plan: Plan, table: Table) -> list[Values]:
    return [STORAGE.values(table, record) for record in STORAGE.query(plan, table)]


def has_rows(plan: Plan, table: str) -> bool:
    return plan.records.filter(table=table).exists()


def outlines(plan: Plan) -> dict[int, Values]:
    """Return the sections by their ids, without their patterns and rooms, which may be hundreds."""
    held = STORAGE.query(plan, SECTIONS).values_list("pk", "cells")
    return {pk: values_of(SECTIONS, cells | {"patterns": "", "rooms": ""}) for pk, cells in held}


@dataclass(frozen=True)
class Names:
    """What a form can offer. Courses and sections have their titles."""

    sections: dict[str, str]
    courses: dict[str, str]
    parts: list[str]
    instructors: list[str]
    cohorts: list[str]


def names_of(sections: Iterable[Values], cohorts: Iterable[Values] = ()) -> Names:
    rows = list(sections)
    return Names(
        sections={row["section"]: row["title"] for row in rows},
        courses={course_of(row): row["title"] for row in rows},
        parts=sorted({row["part"] for row in rows} - {""}),
        instructors=sorted({name for row in rows for name in row["instructor"]}),
        cohorts=[row["cohort"] for row in cohorts],
    )


def names_in(plan: Plan) -> Names:
    return names_of(outlines(plan).values(), rows_in(plan, COHORTS))


def patterns_in(plan: Plan) -> dict[str, Pattern]:
    """Return the patterns by their codes, with the grid's. A plan that is not ready has none."""
    try:
        problem = SCHEMA.problem(STORAGE.load(plan) | {"pins": []})
    except ProblemError:
        return {}
    return {pattern.code: pattern for pattern in problem.slots}
