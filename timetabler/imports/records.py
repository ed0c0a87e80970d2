"""Staging an upload to a plan that a schema describes."""

from collections import defaultdict

from timetabler.imports.changes import Preview, compare, overlay
from timetabler.imports.progress import Report
from timetabler.plans.models import Plan
from timetabler.plans.records.storing import load_tables, store_tables
from timetabler.tables.schema import Tables
from timetabler.tables.schemas import SCHEMAS
from timetabler.tables.table import Row, key_of

MANY_RECORDS = 20_000


def is_large(plan: Plan) -> bool:
    return plan.records.count() > MANY_RECORDS


def stage(plan: Plan, preview: Preview) -> Tables:
    schema, held, files = SCHEMAS[plan.kind], load_tables(plan), defaultdict(list)
    for file in preview.used:
        files[str(file.reading.table)].append(file)
    rows = {
        name: [Row(0, each, f"the plan's {name}") for each in own] for name, own in held.items()
    }
    keyed = {name: {key_of(schema.tables[name], row): row for row in held[name]} for name in files}
    for name, own in files.items():
        table = schema.tables[name]
        given = [
            (row, {*table.required, *(n for n, at in file.reading.choices.columns.items() if at)})
            for file in own
            for row in schema.own_rows(name, file.reading.rows)
        ]
        places = {key_of(table, row.values): (row.line, row.file) for row, _ in given}
        after = overlay(table, keyed[name], given, all(file.source.adds for file in own))
        rows[name] = [
            Row(line, values, file)
            for key, values in after.items()
            for line, file in [places.get(key, (0, f"the plan's {name}"))]
        ]
    tables = schema.linked(rows)
    for name in (name for name in schema.tables if name in files):
        table = schema.tables[name]
        preview.changes.append(
            compare(table, keyed[name], {key_of(table, r): r for r in tables[name]})
        )
    return {name: own for name, own in tables.items() if own != held[name]}


def store(plan: Plan, staged: Tables, report: Report) -> None:
    report(0, "Storing")
    store_tables(plan, staged)
