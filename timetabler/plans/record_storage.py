"""Storage that needs no models of its own: each row is a `Record` of its cells."""

import hashlib
from collections import Counter

from django.db.models import Expression, QuerySet, TextField, Value
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce, LPad

from timetabler.plans.models import Plan, Record
from timetabler.plans.storage import Storage, in_batches
from timetabler.tables.cells import Whole
from timetabler.tables.schema import P
from timetabler.tables.table import Column, Table, Tables, Values
from timetabler.tables.writer import cells_of, values_of

MANY_RECORDS = 20_000
DIGITS = 12  # the most that a whole number's cell may have


class RecordStorage(Storage[P]):
    def load(self, plan: Plan) -> Tables:
        tables: Tables = {name: [] for name in self.schema.tables}
        for name, cells in plan.records.values_list("table", "cells"):
            tables[name].append(values_of(self.schema.tables[name], cells))
        return tables

    def store(self, plan: Plan, tables: Tables) -> None:
        for name, rows in tables.items():
            self._store_table(plan, self.schema.tables[name], rows)

    def store_changes(self, plan: Plan, before: Tables, after: Tables) -> None:
        """Compare cells, not values, so that a row stored in another spelling is tidied."""
        self.store(plan, after)

    def query(self, plan: Plan, table: Table) -> QuerySet:
        numbers = {
            self.order_field(table, column): LPad(
                self.cell_text(table, column), DIGITS, Value("0"), output_field=TextField()
            )
            for column in table.columns
            if isinstance(column.parse, Whole)
        }
        return plan.records.filter(table=table.name).alias(**numbers)

    def values(self, table: Table, stored: Record) -> Values:
        return values_of(table, stored.cells)

    def order_field(self, table: Table, column: Column) -> str:
        """Cells are text, so a number is padded to sort by its size."""
        if isinstance(column.parse, Whole):
            return f"padded_{column.name}"
        return f"cells__{column.name}"

    def cell_text(self, table: Table, column: Column) -> Expression:
        """A record that was stored before the column existed has a blank there."""
        return Coalesce(KT(f"cells__{column.name}"), Value(""), output_field=TextField())

    def search_fields(self, table: Table) -> list[str]:
        return ["text"]

    def is_large(self, plan: Plan) -> bool:
        return plan.records.count() > MANY_RECORDS

    def _store_table(self, plan: Plan, table: Table, rows: list[Values]) -> None:
        """Write only the rows that are new, changed or in another position."""
        held = self.query(plan, table).values_list("key", "pk", "position", "cells", named=True)
        gone = {record.key: record for record in held}
        changed = []
        seen: Counter[str] = Counter()
        for position, values in enumerate(rows):
            cells = cells_of(table, values)
            key = _key(table, cells)
            seen[key] += 1
            if seen[key] > 1 and not table.key:  # such a table may hold the same row twice
                key = _digest(f"{key} {seen[key]}")
            before = gone.pop(key, None)
            if before and before.position == position and _filled(before.cells) == _filled(cells):
                continue
            changed.append(
                Record(
                    plan=plan,
                    table=table.name,
                    key=key,
                    position=position,
                    cells=cells,
                    text="\n".join(cells.values()),
                )
            )
        for ids in in_batches([record.pk for record in gone.values()]):
            Record.objects.filter(pk__in=ids).delete()
        Record.objects.bulk_create(
            changed,
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["plan", "table", "key"],
            update_fields=["position", "cells", "text"],
        )


def _filled(cells: dict[str, str]) -> dict[str, str]:
    """Leave out blank cells, so that a row is not written again just for a new column."""
    return {name: text for name, text in cells.items() if text}


def _key(table: Table, cells: dict[str, str]) -> str:
    return _digest("\n".join(cells[name] for name in table.key or cells))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
