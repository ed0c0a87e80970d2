"""The forms of the what-ifs that any schema implies."""

from typing import Any, cast

from django import forms
from django.utils.datastructures import MultiValueDict

from solver.core.placements import MOST_WEIGHT
from timetabler.plans.forms.fields import ListField, PlanField, field_for
from timetabler.plans.forms.time_picker import TimePicker
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.cells import listed
from timetabler.tables.codes import Codes
from timetabler.tables.linking import certain_names, known_codes
from timetabler.tables.schema import Schema
from timetabler.tables.settings import by_name
from timetabler.tables.table import Table, Values
from timetabler.tables.times import in_order
from timetabler.tables.writer import cell_of, stored_text
from timetabler.whatifs.changes import Change, RowChange
from timetabler.wording import some_of

Choices = dict[str, list[tuple[Any, str]]]  # the value and label of each choice, by field


class WhatIfForm(forms.Form):
    """It offers what the timetable's own data holds, not the plan's."""

    def __init__(self, data: Any, plan: Plan, *, problem: Any, table: str) -> None:
        super().__init__(data)
        self.problem, self.schema = problem, kind_of(plan).schema
        self.table = self.schema.tables[table]
        self.prepare()
        for field in self.fields.values():
            if isinstance(field, PlanField):
                field.bind_problem(plan, problem)
            if isinstance(field, ListField):
                field.look_in(self._names)
        for name, choices in self.choices().items():
            field = self.fields[name]
            # Where a link names what this data lacks, nothing else must seem to be chosen.
            blank = [] if isinstance(field, forms.MultipleChoiceField) else [("", "Choose…")]
            cast(forms.ChoiceField, field).choices = [*blank, *choices]

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        """Say whether the data hold anything to choose from."""
        return True

    def begin_from(self, query: MultiValueDict[str, str]) -> None:
        """Fill in the fields that a link's query names."""
        for name in self.fields.keys() & query.keys():
            several = isinstance(self.fields[name], ListField | forms.MultipleChoiceField)
            self.initial[name] = query.getlist(name) if several else query[name]

    def begin_from_row(self, table: Table, row: Values) -> None:
        """Fill in the fields for a row of one of the plan's lists."""
        self.begin_from(MultiValueDict({name: [cell_of(row[name])] for name in table.key}))

    def prepare(self) -> None:
        """Add fields that depend on the table."""

    def choices(self) -> Choices:
        return {}

    def _names(self, subject: str) -> Codes:
        if self.schema.implied_codes and subject not in self.schema.tables:
            return known_codes(self.schema, self.schema.rows(self.problem))(subject)
        return certain_names(self.schema, self.schema.rows(self.problem), subject)

    def change(self) -> Change:
        raise NotImplementedError


class PutForm(WhatIfForm):
    intro = "For one that exists, whatever you leave blank stays as it is."

    def prepare(self) -> None:
        for column in self.table.columns:
            required = column.required and column.name in self.table.key
            self.fields[column.name] = field_for(column, required=required, may_keep=True)

    def change(self) -> Change:
        cells = {
            column.name: stored_text(self.cleaned_data[column.name], column)
            for column in self.table.columns
            if self.data.get(column.name, "").strip()
        }
        words = ", ".join(
            f"{name.replace('_', ' ')} {'; '.join(cell.splitlines())[:60] or 'none'}"
            for name, cell in cells.items()
        )
        return RowChange(self.table.name, cells, f"Add or change the {self.table.one}: {words}")


class DropForm(WhatIfForm):
    row = forms.TypedChoiceField(coerce=int, label="Which")

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        return bool(schema.rows(problem)[table])

    def begin_from(self, query: MultiValueDict[str, str]) -> None:
        super().begin_from(query)
        named = [name for name in self.table.key if name in query]
        for at, key in enumerate(self.keys):
            if named and all(key[name] == query[name] for name in named):
                self.initial["row"] = at
                break

    def choices(self) -> Choices:
        rows = self.schema.rows(self.problem)[self.table.name]
        self.keys = [{name: cell_of(row[name]) for name in self.table.key} for row in rows]
        return {"row": [(at, self._name(key)) for at, key in enumerate(self.keys)]}

    def change(self) -> Change:
        key = self.keys[self.cleaned_data["row"]]
        words = f"Drop the {self.table.one} {self._name(key)}"
        return RowChange(self.table.name, key, words, remove=True)

    def _name(self, key: dict[str, str]) -> str:
        """Name a time by its day and hour, and any other row by its key."""
        code = " ".join(key.values())
        if self.table.time_of and code in self.problem.slot_index:
            return self.problem.slots[self.problem.slot_index[code]].label
        return code


class CloseRoomForm(WhatIfForm):
    room = forms.ChoiceField()
    closed = forms.MultipleChoiceField(
        label="At these times",
        required=False,
        help_text="Tick none to close it throughout.",
        widget=TimePicker,
    )

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        return bool(problem.rooms)

    def prepare(self) -> None:
        times = self.schema.times_named_by(self.table.column("unavailable"))
        assert times and times.time_of
        rows = self.schema.rows(self.problem)[times.name]
        self.fields["closed"].widget.times = in_order(map(times.time_of, rows))

    def choices(self) -> Choices:
        return {
            "room": [(room.code, room.code) for room in self.problem.rooms],
            "closed": [(slot.code, f"{slot.label} ({slot.code})") for slot in self.problem.slots],
        }

    def change(self) -> Change:
        room = self.problem.rooms[self.problem.room_index[self.cleaned_data["room"]]]
        chosen = self.cleaned_data["closed"]
        closing = chosen or list(self.problem.slot_index)
        closed = dict.fromkeys([*room.unavailable, *closing])
        cells = {"room": room.code, "unavailable": listed(list(closed))}
        labels = [self.problem.slots[self.problem.slot_index[code]].label for code in chosen]
        when = f"on {some_of(labels, 3)}" if chosen else "throughout"
        return RowChange("rooms", cells, f"Close {room.code} {when}")


class SettingForm(WhatIfForm):
    setting = forms.ChoiceField()
    value = forms.IntegerField(
        label="New value", min_value=0, max_value=MOST_WEIGHT, help_text="0 switches it off."
    )

    def choices(self) -> Choices:
        settings, weights = by_name(self.schema.settings), self.problem.weights
        return {
            "setting": [
                (name, f"{setting.label} (now {getattr(weights, name):,})")
                for name, setting in settings.items()
            ]
        }

    def change(self) -> Change:
        name, value = self.cleaned_data["setting"], self.cleaned_data["value"]
        return set_setting(name, by_name(self.schema.settings)[name].label, value)


def set_setting(name: str, label: str, value: int) -> RowChange:
    cells = {"setting": name, "value": str(value)}
    return RowChange("settings", cells, f"Set “{label}” to {value:,}")
