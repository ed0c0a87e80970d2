"""The form that adds or changes one row of any table."""

from functools import partial
from typing import Any

from django import forms

from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.forms.fields import ListField, field_for
from timetabler.plans.forms.time_picker import TimesField
from timetabler.plans.kinds import kind_of
from timetabler.tables.lists import ListOf
from timetabler.tables.table import Column, Values

MOST_TIMES_TICKED = 500  # more would not fit a calendar, and are typed


class RowForm(ChangeForm):
    """It has a field for each column of its table.

    A subclass may declare a richer field under a column's name. It may also take a column out of
    the form, by naming it in `left_out`, and then give its value in `values`.
    """

    left_out: tuple[str, ...] = ()
    # The fields that it had in the first release, if it has gained any. Programs still post just
    # these, so any other field that is not sent keeps its value.
    released_fields: tuple[str, ...] = ()

    def prepare(self) -> None:
        self.unmatched: list[str] = []
        self.storage = kind_of(self.plan).storage
        self.table = self.storage.schema.tables[self.table_name]
        self.old = self.storage.values(self.table, self.rows[0]) if self.rows else None
        self.columns = {
            self.storage.form_field(self.table, column): column
            for column in self.table.columns
            if column.name not in self.left_out
        }
        for name, column in self.columns.items():
            if declared := self.fields.get(name):
                declared.label = declared.label or column.heading
                declared.help_text = declared.help_text or column.about
            else:
                self.fields[name] = self.usual_field(column)
            if isinstance(field := self.fields[name], ListField):
                field.bind(self.plan)
                field.look_in(partial(self.storage.names, self.plan))
            value = self.old[column.name] if self.old else column.default
            if value is not None:
                self.initial[name] = value
        self.order_fields(self.field_order or list(self.columns))

    def usual_field(self, column: Column) -> forms.Field:
        times = self.storage.schema.times_named_by(column)
        held = self.storage.times(self.plan, times) if times else []
        if times and isinstance(column.parse, ListOf) and len(held) <= MOST_TIMES_TICKED:
            return TimesField(
                times.name,
                column.parse,
                held,
                label=column.heading,
                help_text=column.about,
                required=column.required,
            )
        return field_for(column, required=column.required)

    def values(self) -> Values:
        """Return the columns that the form sets."""
        values = {}
        for name, column in self.columns.items():
            if self.released_fields and name not in (*self.released_fields, *self.data):
                continue
            value = self.cleaned_data[name]
            values[column.name] = tuple(value) if isinstance(value, list) else value
        return values

    def cell(self, column: str) -> tuple[forms.Field, Any]:
        for name, each in self.columns.items():
            if each.name == column:
                return super().cell(name)
        return self.usual_field(self.table.column(column)), self.old and self.old[column]

    def cell_values(self, cleaned: Values) -> Values:
        """Return what a row gains when a list's cells give these, by column."""
        return {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in cleaned.items()
        }

    def check_stored(self, row: Values) -> list[str]:
        """Raise ProblemError if a row changed from a list cannot stay. Return any warnings."""
        return []

    def warnings(self) -> list[str]:
        return super().warnings() + self.unmatched

    def save(self) -> str:
        values = self.values()
        self.unmatched = self.storage.put(self.plan, self.table.name, values, self.old)
        name = values[self.table.columns[0].name]
        return f"{'Saved' if self.old else 'Added'} the {self.table.one} {name}."
