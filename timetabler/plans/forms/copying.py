"""Copying a plan forward to a new term."""

import re
from datetime import date, timedelta
from typing import Any, cast

from django import forms
from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.plans.forms.plans import NameForm
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.linking import relink
from timetabler.tables.table import Table, Tables, Values

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class CopyForm(NameForm):
    """Chooses the tables that the new plan takes, and how far its dates move."""

    weeks = forms.IntegerField(
        label="Move every date on by this many weeks", initial=52, min_value=-520, max_value=520
    )
    parts = forms.MultipleChoiceField(
        label="Carry over",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one thing to carry over."},
    )

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.plan, self.storage = plan, kind_of(plan).storage
        self.schema = self.storage.schema
        self.parts_field = cast(forms.MultipleChoiceField, self.fields["parts"])
        self.parts_field.choices = list(self.offered_parts().items())
        self.initial["parts"] = [
            name for name, table in self.schema.tables.items() if not table.per_term
        ]

    def offered_parts(self) -> dict[str, str]:
        return {name: name.capitalize() for name in self.schema.tables}

    def shift(self) -> timedelta:
        return timedelta(weeks=self.cleaned_data["weeks"])

    def carried(self, tables: Tables) -> Tables:
        """Return what the new plan takes of this one's tables."""
        return {name: rows for name, rows in tables.items() if name in self.cleaned_data["parts"]}

    def clean(self) -> None:
        if not self.errors:
            self._new_tables()

    @transaction.atomic
    def save(self) -> Plan:
        # The lock keeps the plan still between reading its tables and copying its enrolments.
        self.plan = Plan.objects.select_for_update().get(pk=self.plan.pk)
        new = self.plan.institution.plans.create(
            name=self.cleaned_data["name"], kind=self.plan.kind
        )
        self.storage.store(new, self._new_tables())
        return new

    def _new_tables(self) -> Tables:
        shift = self.shift()
        tables = {
            name: [_moved(self.schema.tables[name], row, shift) for row in rows]
            for name, rows in self.carried(self.storage.load(self.plan)).items()
        }
        try:
            return relink(self.schema, tables, check=())
        except ProblemError as error:
            raise forms.ValidationError(f"Carry more over. In {error}") from None


def _moved(table: Table, row: Values, shift: timedelta) -> Values:
    """Return the row with its dates moved. A list holds its dates as text."""
    moved = dict(row)
    for column in table.columns:
        value = row[column.name]
        if isinstance(value, date):
            moved[column.name] = value + shift
        elif isinstance(value, tuple) and not column.target(row):
            moved[column.name] = tuple(_moved_text(text, shift) for text in value)
    return moved


def _moved_text(text: str, shift: timedelta) -> str:
    try:
        return str(date.fromisoformat(text) + shift) if _ISO_DATE.fullmatch(text) else text
    except ValueError:  # a code that only looks like a date
        return text
