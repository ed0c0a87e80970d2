"""Between the rows of a table and the instances of the model that holds it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model, QuerySet

from timetabler.kinds.exams.models import Pin
from timetabler.plans.models import Plan
from timetabler.plans.storage import in_batches
from timetabler.tables.edits import ROW_ID
from timetabler.tables.table import Column, Table, Values


@dataclass(frozen=True)
class ModelTable:
    """A column's model field has the name of its record field, unless it is `renamed`."""

    table: Table
    model: type[Model]
    renamed: Mapping[str, str] = field(default_factory=dict)
    extra: tuple[str, ...] = ()  # fields that rows carry, though they are no column

    def field_name(self, column: Column) -> str:
        return self.renamed.get(column.name, column.attribute)

    def lookup(self, column: Column) -> str:
        """Return what a query calls the column."""
        return self.field_name(column)

    def query(self, plan: Plan) -> QuerySet:
        return self.model._default_manager.filter(plan=plan)

    def load(self, plan: Plan) -> list[Values]:
        lookups = self._lookups()
        return [_row(lookups, found) for found in self.query(plan).values_list(*lookups.values())]

    def values(self, stored: Model) -> Values:
        lookups = self._lookups()
        return _row(lookups, [_follow(stored, lookup) for lookup in lookups.values()])

    def write(self, plan: Plan, rows: Sequence[Values]) -> list[int]:
        """Write the rows that are new or changed, and return the ids of those that must go.

        Rows that other models point to cannot go until those have been written too.
        """
        held = {row[ROW_ID]: row for row in self.load(plan)}
        rows = self._with_ids(rows, held)
        if self._has_position:
            rows = [row | {"position": position} for position, row in enumerate(rows)]
        elif not self._is_coded and not _in_order_of_ids(rows):
            # Their ids are what orders them, so another order needs new ones.
            rows = [row | {ROW_ID: None} for row in rows]

        gone = sorted(held.keys() - {row[ROW_ID] for row in rows})
        if not self._is_coded:
            self.delete(gone)
            gone = []
        names = self._lookups().keys()
        changed = [
            row
            for row in rows
            if row[ROW_ID] is None or any(row[name] != held[row[ROW_ID]][name] for name in names)
        ]
        self._save(plan, changed)
        return gone

    def delete(self, ids: Sequence[int]) -> None:
        for batch in in_batches(ids):
            self.model._default_manager.filter(pk__in=batch).delete()

    def instances(self, plan: Plan, rows: Sequence[Values]) -> list[Model]:
        lookups = self._lookups()
        return [
            self.model(plan=plan, **{lookup: row[name] for name, lookup in lookups.items()})
            for row in rows
        ]

    def _save(self, plan: Plan, rows: Sequence[Values]) -> None:
        manager = self.model._default_manager
        fields = [field.name for field in self.model._meta.fields if not field.primary_key]
        # Changed rows go first, since one may give up a code that a new row takes.
        manager.bulk_create(
            self.instances(plan, [row for row in rows if row[ROW_ID]]),
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=fields,
        )
        manager.bulk_create(self.instances(plan, [row for row in rows if not row[ROW_ID]]))

    def _with_ids(self, rows: Sequence[Values], held: Mapping[int, Values]) -> list[Values]:
        """Give each row the id that it came with, or else that of the held row with its code."""
        claimed = {row.get(ROW_ID) for row in rows}
        free = {}
        if self._is_coded:
            free = {self.table.key_of(row): pk for pk, row in held.items() if pk not in claimed}
        return [
            row
            if row.get(ROW_ID) in held
            else row | {ROW_ID: free.pop(self.table.key_of(row), None)}
            for row in rows
        ]

    def _lookups(self) -> dict[str, str]:
        """Return what a query calls each name of a row."""
        others = [ROW_ID, *self.extra]
        if self._has_position:
            others.append("position")
        lookups = {column.name: self.lookup(column) for column in self.table.columns}
        return lookups | {name: name for name in others}

    @property
    def _has_position(self) -> bool:
        return hasattr(self.model, "position")

    @property
    def _is_coded(self) -> bool:
        return hasattr(self.model, "code")


class PinTable(ModelTable):
    """A pin points to its exam and period, where other rows hold codes."""

    def field_name(self, column: Column) -> str:
        return column.name

    def lookup(self, column: Column) -> str:
        return f"{column.name}__code" if column.name in ("exam", "period") else column.name

    def query(self, plan: Plan) -> QuerySet:
        return Pin.objects.filter(exam__plan=plan).select_related("exam", "period").order_by("pk")

    def instances(self, plan: Plan, rows: Sequence[Values]) -> list[Model]:
        if not rows:
            return []
        exams = dict(plan.exams.values_list("code", "pk"))
        periods = dict(plan.periods.values_list("code", "pk"))
        plain = [name for name, lookup in self._lookups().items() if name == lookup]
        return [
            Pin(
                exam_id=exams[row["exam"]],
                period_id=periods[row["period"]],
                **{name: row[name] for name in plain},
            )
            for row in rows
        ]


def _row(names: Mapping[str, str], found: Sequence[Any]) -> Values:
    return {
        name: tuple(value) if isinstance(value, list) else value
        for name, value in zip(names, found, strict=True)
    }


def _follow(stored: Model, lookup: str) -> Any:
    value: Any = stored
    for name in lookup.split("__"):
        value = getattr(value, name)
    return value


def _in_order_of_ids(rows: Sequence[Values]) -> bool:
    """Whether the ids rise, with any new rows after them."""
    ids = [row[ROW_ID] or float("inf") for row in rows]
    return ids == sorted(ids)
