"""What a plan's first page says about its tables, unless its kind has a page of its own."""

from dataclasses import dataclass
from typing import Any

from solver.core.words import listed
from timetabler.plans.kinds import Kind, kind_of
from timetabler.plans.models import Plan


@dataclass(frozen=True)
class TableCount:
    """How many things a plan has in one table, in how many rows, and whether it needs any."""

    table: str
    count: int
    rows: int
    needed: bool


def overview(plan: Plan) -> dict[str, Any]:
    kind = kind_of(plan)
    counts = {name: _count(kind, plan, name) for name in kind.lists}
    needed = {*kind.schema.needed, *kind.schema.also_needed_in_plans}
    if counts.get("enrolments") == 0:
        # Enrolments can stand in for the table of whatever students take.
        needed |= {str(column.refers) for column in kind.schema.tables["enrolments"].columns}
    held = [
        TableCount(name, count, rows=kind.lists[name].rows(plan).count(), needed=name in needed)
        for name, count in counts.items()
    ]
    missing = [each.table for each in held if each.needed and not each.count]
    return {"held": held, "missing": listed(missing) if missing else ""}


def _count(kind: Kind, plan: Plan, name: str) -> int:
    table, rows = kind.schema.tables[name], kind.lists[name].rows(plan)
    if table.spans_rows:
        return len(set(table.codes_of(kind.storage.values(table, row) for row in rows)))
    return rows.count()
