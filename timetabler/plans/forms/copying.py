"""Copying a plan forward to a new term."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, cast

from django import forms
from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.plans.forms.plans import NameForm
from timetabler.plans.kinds import CopyingForm, kind_of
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

    def choices_made(self) -> dict[str, object]:
        """Return plain data from which a worker can make this valid form again."""
        return {
            name: value.isoformat() if isinstance(value, date) else value
            for name, value in self.cleaned_data.items()
        }

    @transaction.atomic
    def save(self, report: Callable[[float, str], None] = lambda fraction, step: None) -> Plan:
        """Make the new plan, or raise ValidationError if its rows name what is left behind."""
        # The lock keeps the plan still between reading its tables and copying its enrolments.
        self.plan = Plan.objects.select_for_update().get(pk=self.plan.pk)
        report(0.05, "Reading the plan")
        tables = self._new_tables()
        new = self.plan.institution.plans.create(
            name=self.cleaned_data["name"], kind=self.plan.kind
        )
        report(0.25, "Copying the tables")
        self.storage.store(new, tables)
        self.copy_bulk(new, report)
        return new

    def copy_bulk(self, new: Plan, report: Callable[[float, str], None]) -> None:
        """Copy the schema's `bulk_table`. Only the form of a kind that has one has work to do."""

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


def copy_form(data: Any, plan: Plan) -> CopyingForm:
    """Return the form that suits the plan's kind."""
    form_type = kind_of(plan).copy_form or CopyForm
    return cast(CopyForm, form_type(data, plan))


def _moved(table: Table, row: Values, shift: timedelta) -> Values:
    """Return the row with its dates moved. A list holds its dates as text."""
    moved = dict(row)
    for column in table.columns:
        value = row[column.name]
        if isinstance(value, date):
            moved[column.name] = value + shift
        elif column.is_list and not column.target(row):
            moved[column.name] = tuple(_moved_text(text, shift) for text in value)
    return moved


def _moved_text(text: str, shift: timedelta) -> str:
    try:
        return str(date.fromisoformat(text) + shift) if _ISO_DATE.fullmatch(text) else text
    except ValueError:  # a code that only looks like a date
        return text
