"""The changes that a what-if can make to a plan that a schema describes, and their forms."""

from collections.abc import Callable, Iterator
from typing import Any

import msgspec
from django import forms

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from timetabler.plans.models import Plan
from timetabler.plans.records.forms import CellField
from timetabler.plans.records.storing import cells_of, load_tables, store_tables, values_of
from timetabler.plans.wording import some_of
from timetabler.tables.cells import listed
from timetabler.tables.schema import Schema, Tables
from timetabler.tables.schemas import SCHEMAS, schema_of
from timetabler.tables.table import Table, key_of
from timetabler.tables.writer import cell_of
from timetabler.whatifs.base import WhatIfForm


class RowChange(msgspec.Struct, frozen=True, tag=True):
    """Takes the row with this key away, or else gives it these cells and keeps its others."""

    table: str
    cells: dict[str, str]
    words: str
    remove: bool = False

    def __str__(self) -> str:
        return self.words

    def apply(self, problem: Any) -> Any:
        schema = schema_of(problem)
        return schema.problem(self._made(schema, schema.rows(problem)))

    def adopt(self, plan: Plan) -> None:
        store_tables(plan, self._made(SCHEMAS[plan.kind], load_tables(plan)))

    def _made(self, schema: Schema, tables: Tables) -> Tables:
        table = schema.tables[self.table]
        key = key_of(table, values_of(table, self.cells))
        if self.remove:
            return schema.drop(tables, self.table, {key})
        old = next((row for row in tables[self.table] if key_of(table, row) == key), None)
        cells = (cells_of(table, old) if old else {}) | self.cells
        for name in (name for name in table.required if not cells.get(name)):
            raise ProblemError(f"That {table.one} is new, so it needs its {name}.")
        return schema.put(tables, self.table, values_of(table, cells), old)


class PutForm(WhatIfForm):
    table: Table
    intro = "For one that exists, whatever you leave blank stays as it is."

    def prepare(self) -> None:
        needed = [name for name in self.table.required if name in self.table.key]
        self.fields |= {c.name: CellField(c, c.name in needed) for c in self.table.columns}

    def change(self) -> RowChange:
        cells = {
            each.name: cell_of(self.cleaned_data[each.name], each)
            for each in self.table.columns
            if self.data.get(each.name, "").strip()
        }
        words = ", ".join(f"{name.replace('_', ' ')} {cell[:60]}" for name, cell in cells.items())
        return RowChange(self.table.name, cells, f"Add or change the {self.table.one}: {words}")


class DropForm(WhatIfForm):
    table: Table
    row = forms.TypedChoiceField(coerce=int, label="Which")

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        rows = schema_of(self.problem).rows(self.problem)[self.table.name]
        self.keys = [{name: cell_of(row[name]) for name in self.table.key} for row in rows]
        return {"row": [(at, " ".join(key.values())) for at, key in enumerate(self.keys)]}

    def change(self) -> RowChange:
        key = self.keys[self.cleaned_data["row"]]
        words = f"Drop the {self.table.one} {' '.join(key.values())}"
        return RowChange(self.table.name, key, words, remove=True)


class CloseRoomForm(WhatIfForm):
    label = "Close a room"
    room = forms.ChoiceField()
    closed = forms.MultipleChoiceField(
        label="At these times", required=False, help_text="Choose none to close it throughout."
    )

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        return {
            "room": [(room.code, room.code) for room in self.problem.rooms],
            "closed": [(slot.code, f"{slot.label} ({slot.code})") for slot in self.problem.slots],
        }

    def change(self) -> RowChange:
        room = self.problem.rooms[self.problem.room_index[self.cleaned_data["room"]]]
        closed = self.cleaned_data["closed"] or list(self.problem.slot_index)
        cells = {
            "room": room.code,
            "unavailable": listed(list(dict.fromkeys([*room.unavailable, *closed]))),
        }
        when = f"in {some_of(closed, 6)}" if self.cleaned_data["closed"] else "throughout"
        return RowChange("rooms", cells, f"Close {room.code} {when}")


class SettingForm(WhatIfForm):
    label = "Change a setting"
    setting = forms.ChoiceField()
    value = forms.IntegerField(
        label="New value", min_value=0, max_value=MOST_WEIGHT, help_text="0 switches it off."
    )

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        sections, now = schema_of(self.problem).settings.values(), self.problem.weights
        self.labels = {name: words[0] for section in sections for name, words in section.items()}
        return {
            "setting": [
                (n, f"{label} (now {getattr(now, n):,})") for n, label in self.labels.items()
            ]
        }

    def change(self) -> RowChange:
        name, value = self.cleaned_data["setting"], self.cleaned_data["value"]
        words = f"Set “{self.labels[name]}” to {value:,}"
        return RowChange("settings", {"setting": name, "value": str(value)}, words)


def forms_for(schema: Schema) -> Iterator[tuple[str, Callable[..., WhatIfForm]]]:
    if "rooms" in schema.tables:
        yield "close-room", CloseRoomForm
    yield "setting", SettingForm
    for name, table in schema.tables.items():
        if name not in ("settings", "terms"):
            one = f"{'an' if table.one[0] in 'aeiou' else 'a'} {table.one}"
            yield (
                f"put-{name}",
                type("Put", (PutForm,), {"table": table, "label": f"Add or change {one}"}),
            )
            if name not in ("enrolments", "rooms"):
                yield (
                    f"drop-{name}",
                    type("Drop", (DropForm,), {"table": table, "label": f"Drop {one}"}),
                )
