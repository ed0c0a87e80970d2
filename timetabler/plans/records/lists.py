"""The data pages of a schema's tables."""

from collections.abc import Iterator
from functools import partial

from django.db.models import QuerySet

from solver.core.words import counted
from timetabler.listing import Column
from timetabler.plans.editor import Action, DataTable, Effect
from timetabler.plans.models import Plan, Record
from timetabler.plans.records.forms import GridForm, PreassignForm, RecordForm
from timetabler.plans.records.storing import load_tables, store_tables, values_of
from timetabler.tables import cells
from timetabler.tables.schema import Schema, Tables
from timetabler.tables.schemas import SCHEMAS
from timetabler.tables.table import Table, key_of

ACTIONS = {
    "slots": [Action("grid", "Make a weekly grid", GridForm, ticked=False)],
    "holidays": [Action("preassign", "Preassign this year's", PreassignForm, ticked=False)],
}
LONGEST_CELL = 120


def data_tables(schema: Schema) -> dict[str, DataTable]:
    return {name: _list(table) for name, table in schema.tables.items() if name != "settings"}


def _list(table: Table) -> DataTable:
    columns = [
        Column(
            each.name.replace("_", " ").capitalize(),
            partial(_shown, each.name),
            (f"cells__{each.name}",),
            wraps=each.parse in (cells.codes, cells.names, cells.text),
        )
        for each in table.columns
    ]
    return DataTable(
        table.name,
        columns,
        search=["text"],
        rows=lambda plan: plan.records.filter(table=table.name),
        form=type("RowForm", (RecordForm,), {"table": table.name}),
        file=table.name,
        empty=table.about,
        actions=ACTIONS.get(table.name, ()),
        effects=lambda plan, rows: list(_effects(table, plan, rows)),
        remove=lambda plan, rows: store_tables(plan, _without(table, plan, rows)),
    )


def _shown(name: str, record: Record) -> str:
    cell = record.cells.get(name, "")
    return cell if len(cell) <= LONGEST_CELL else f"{cell[:LONGEST_CELL]}…"


def _without(table: Table, plan: Plan, rows: QuerySet) -> Tables:
    keys = {key_of(table, values_of(table, row.cells)) for row in rows}
    return SCHEMAS[plan.kind].drop(load_tables(plan), table.name, keys)


def _effects(table: Table, plan: Plan, rows: QuerySet) -> Iterator[Effect]:
    """In words only, since `remove` does it all."""
    after = _without(table, plan, rows)
    for name, before in load_tables(plan).items():
        one, kept = SCHEMAS[plan.kind].tables[name].one, set(map(repr, after[name]))
        gone = len(before) - len(after[name])
        if name != table.name and gone:
            yield Effect(None, f"{counted(gone, one)} will be deleted too.")
        if altered := sum(repr(row) not in kept for row in before) - gone:
            yield Effect(None, f"{counted(altered, one)} will no longer name what is deleted.")
