"""A schema's tables, to and from a plan's records."""

import hashlib
from collections.abc import Mapping
from typing import Any

from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.accounts.models import Institution
from timetabler.plans.models import Plan, Record
from timetabler.tables.schema import Tables
from timetabler.tables.schemas import SCHEMAS, schema_of
from timetabler.tables.table import Table, Values
from timetabler.tables.writer import cell_of


def cells_of(table: Table, values: Values) -> dict[str, str]:
    return {column.name: cell_of(values[column.name], column) for column in table.columns}


def values_of(table: Table, cells: Mapping[str, str]) -> Values:
    return {
        c.name: c.parse(cells[c.name]) if cells.get(c.name) else c.default for c in table.columns
    }


def load_tables(plan: Plan) -> Tables:
    described = SCHEMAS[plan.kind].tables
    tables: Tables = {name: [] for name in described}
    for name, cells in plan.records.values_list("table", "cells"):
        tables[name].append(values_of(described[name], cells))
    return tables


def load_problem(plan: Plan) -> Any:
    schema, tables = SCHEMAS[plan.kind], load_tables(plan)
    problem = schema.problem(tables)
    if "terms" in tables and not tables["terms"]:
        raise ProblemError("This plan has no term yet. Give its dates under Terms.")
    return problem


def store_tables(plan: Plan, tables: Tables) -> None:
    """Replace these tables, inside `plan.changing()`. A row that keeps its key keeps its id."""
    for name, rows in tables.items():
        table, held = SCHEMAS[plan.kind].tables[name], plan.records.filter(table=name)
        before = {key: rest for key, *rest in held.values_list("key", "pk", "position", "cells")}
        changed = []
        for position, values in enumerate(rows):
            cells = cells_of(table, values)
            key = hashlib.sha256(
                "\n".join(cells[n] for n in table.key or cells).encode()
            ).hexdigest()[:32]
            if before.pop(key, [None])[1:] != [position, cells]:
                text = " ".join(cells.values())
                changed.append(
                    Record(
                        plan=plan, table=name, key=key, position=position, cells=cells, text=text
                    )
                )
        held.filter(pk__in=[pk for pk, *_ in before.values()]).delete()
        Record.objects.bulk_create(
            changed,
            2000,
            update_conflicts=True,
            unique_fields=["plan", "table", "key"],
            update_fields=["position", "cells", "text"],
        )


@transaction.atomic
def create_plan(institution: Institution, name: str, problem: Any) -> Plan:
    schema = schema_of(problem)
    plan = institution.plans.create(name=name, kind=schema.kind)
    with plan.changing():
        store_tables(plan, schema.rows(problem))
    return plan
