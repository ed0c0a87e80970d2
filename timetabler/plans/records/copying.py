"""Copying a schema's plan forward to a new term."""

import re
from datetime import date, timedelta
from typing import Any

from django import forms
from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.plans.forms.plans import NameForm
from timetabler.plans.models import Plan
from timetabler.plans.records.storing import load_tables, store_tables
from timetabler.tables.schemas import SCHEMAS


class CopyForm(NameForm):
    weeks = forms.IntegerField(
        label="Move every date on by this many weeks", initial=52, min_value=-520, max_value=520
    )
    parts = forms.MultipleChoiceField(label="Carry over", widget=forms.CheckboxSelectMultiple)

    def __init__(self, data: Any, plan: Plan) -> None:
        self.plan, self.schema = plan, SCHEMAS[plan.kind]
        usual = [name for name in self.schema.tables if name not in ("enrolments", "wishes")]
        super().__init__(data, initial={"parts": usual})
        self.fields["parts"].choices = [(n, n.capitalize()) for n in self.schema.tables]  # type: ignore[attr-defined]

    def clean(self) -> None:
        given, shift = self.cleaned_data, timedelta(weeks=self.cleaned_data.get("weeks", 0))
        tables = {
            name: [{column: _moved(value, shift) for column, value in row.items()} for row in rows]
            for name, rows in load_tables(self.plan).items()
            if name in given.get("parts", ())
        }
        try:
            self.tables = self.schema.checked(tables)
        except ProblemError as error:
            raise forms.ValidationError(f"Carry more over. In {error}") from None

    @transaction.atomic
    def save(self) -> Plan:
        new = self.plan.institution.plans.create(
            name=self.cleaned_data["name"], kind=self.plan.kind
        )
        store_tables(new, self.tables)
        return new


def _moved(value: Any, shift: timedelta) -> Any:
    """A list of dates holds them as text."""
    if isinstance(value, tuple) and all(re.fullmatch(r"\d{4}-\d\d-\d\d", each) for each in value):
        return tuple(str(date.fromisoformat(each) + shift) for each in value)
    return value + shift if isinstance(value, date) else value
