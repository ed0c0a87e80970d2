"""The forms of a schema's rows and settings, and of a weekly grid."""

import calendar
from collections.abc import Iterator
from dataclasses import asdict
from datetime import time
from typing import Any

from django import forms

from solver.classes.records import MOST_IN_A_DAY
from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.core.words import some
from solver.rosters.holidays import preassigned
from timetabler.kinds.classes.sample import weekly_grid
from timetabler.kinds.classes.schema import slot_rows
from timetabler.kinds.rosters.schema import wish_rows
from timetabler.plans.editor import ChangeForm
from timetabler.plans.models import Plan
from timetabler.plans.records.storing import load_problem, load_tables, store_tables, values_of
from timetabler.tables import cells, typed
from timetabler.tables.schema import settings_rows, weights_of
from timetabler.tables.schemas import SCHEMAS
from timetabler.tables.table import Column, Values

INPUTS = {typed.day: "date", typed.clock: "time"}


class CellField(forms.CharField):
    """Read just as a file's cell is."""

    def __init__(self, column: Column, required: bool) -> None:
        about = column.about
        if column.parse is cells.codes:
            about += " Separate them by spaces, or by commas if they hold spaces."
        super().__init__(
            label=column.name.replace("_", " ").capitalize(),
            required=required,
            help_text=about.strip(),
            widget=forms.TextInput({"type": INPUTS.get(column.parse, "text")}),
        )
        self.column = column

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.column.parse(text) if text else self.column.default
        except ValueError as error:
            raise forms.ValidationError(f"{str(error)[:1].upper()}{str(error)[1:]}.") from None


class RecordForm(ChangeForm):
    table: str

    def prepare(self) -> None:
        self.schema = SCHEMAS[self.plan.kind]
        self.described = self.schema.tables[self.table]
        self.fields |= {c.name: CellField(c, c.required) for c in self.described.columns}
        self.initial = dict(self.rows[0].cells) if self.rows else {}

    def save(self) -> str:
        old = values_of(self.described, self.rows[0].cells) if self.rows else None
        tables = self.schema.put(load_tables(self.plan), self.table, self.cleaned_data, old)
        store_tables(self.plan, tables)
        name = self.cleaned_data[self.described.columns[0].name]
        return f"{'Saved' if old else 'Added'} the {self.described.one} {name}."


class GridForm(ChangeForm):
    intro = "This replaces every slot. They are named Mon1, Mon2 and so on."
    days = forms.TypedMultipleChoiceField(
        coerce=int,
        choices=list(enumerate(calendar.day_abbr)),
        initial=[0, 1, 2, 3, 4],
        widget=forms.CheckboxSelectMultiple,
    )
    first = forms.TimeField(
        label="The first starts at", initial="09:00", widget=forms.TimeInput({"type": "time"})
    )
    many = forms.IntegerField(
        label="Slots in a day", min_value=1, max_value=MOST_IN_A_DAY, initial=9
    )
    minutes = forms.IntegerField(label="Minutes in each", min_value=1, initial=50)
    gap = forms.IntegerField(label="Minutes between them", min_value=0, initial=10)

    def save(self) -> str:
        given: Values = self.cleaned_data
        first: time = given["first"]
        taught = given["many"] * (given["minutes"] + given["gap"]) - given["gap"]
        if 60 * first.hour + first.minute + taught >= 24 * 60:
            raise ProblemError("The last slot must end before midnight.")
        slots = weekly_grid(**given)
        tables = load_tables(self.plan) | {"slots": slot_rows(slots)}
        store_tables(self.plan, SCHEMAS[self.plan.kind].checked(tables))
        return f"The plan now has {len(slots)} slots."


class PreassignForm(ChangeForm):
    intro = (
        "Each duty that names a holiday goes, as a fixed wish, to people who did not have that "
        "holiday last year and have had the fewest. You can change them under Wishes."
    )
    button = "Preassign"

    def save(self) -> str:
        if not (wishes := preassigned(load_problem(self.plan))):
            raise ProblemError("No holiday duty is left to give. Name the holidays under Duties.")
        store_tables(self.plan, {"wishes": load_tables(self.plan)["wishes"] + wish_rows(wishes)})
        return f"Fixed the holiday duties of {some(each.person for each in wishes)}."


class SettingsForm(forms.Form):
    def __init__(self, data: Any, plan: Plan) -> None:
        self.plan, self.schema = plan, SCHEMAS[plan.kind]
        super().__init__(data, initial=asdict(weights_of(self.schema.weights, load_tables(plan))))
        for section in self.schema.settings.values():
            for name, (label, about) in section.items():
                self.fields[name] = (
                    forms.BooleanField(label=label, help_text=about, required=False)
                    if isinstance(getattr(self.schema.weights(), name), bool)
                    else forms.IntegerField(
                        label=label, help_text=about, min_value=0, max_value=MOST_WEIGHT
                    )
                )

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for heading, names in self.schema.settings.items():
            yield heading, [self[name] for name in names]

    def save(self) -> None:
        with self.plan.changing():
            store_tables(
                self.plan, {"settings": settings_rows(self.schema.weights(**self.cleaned_data))}
            )
