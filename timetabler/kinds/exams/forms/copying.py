"""What copying an exam plan adds: a first day, room closures, and the enrolments' bulk path."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from django import forms

from timetabler import wording
from timetabler.kinds.exams.enrolling import copy_enrolments
from timetabler.plans.forms.copying import CopyForm
from timetabler.plans.forms.fields import DayField
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.table import Tables

OWN_LABELS = {
    "settings": "Weights and limits",
    "arrangements": "Special arrangements",
    "closures": "Room closures",
}


class ExamCopyForm(CopyForm):
    field_order = ["name", "first_day"]

    first_day = DayField(label="New first day")

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data, plan)
        del self.fields["weeks"]
        self.parts_field.help_text = (
            "A rule is left behind if the periods or rooms that it names are. Runs and "
            "timetables stay with this plan."
        )
        self.periods = list(plan.periods.all())
        if not self.periods:
            del self.fields["first_day"]
            return
        first = self.periods[0]
        self.initial["first_day"] = first.date + timedelta(weeks=52)
        self.fields["first_day"].help_text = (
            f"This plan begins on {wording.day(first.start)}. Every period moves by the same "
            f"number of days, so choose a {first.date:%A} to keep the weekends free."
        )

    def offered_parts(self) -> dict[str, str]:
        """Those that are usually carried over come first."""
        usual_first = sorted(self.schema.tables.values(), key=lambda table: table.per_term)
        return {table.name: table.name.capitalize() for table in usual_first} | OWN_LABELS

    def clean_parts(self) -> list[str]:
        parts, labels = self.cleaned_data["parts"], self.offered_parts()
        for part in parts:
            if missing := [name for name in self._needs(part) if name not in parts]:
                raise forms.ValidationError(f"{labels[part]} need the {' and '.join(missing)} too.")
        return parts

    def clean_first_day(self) -> date:
        day = self.cleaned_data["first_day"]
        if (day + (self.periods[-1].date - self.periods[0].date)).year >= 3000:
            raise forms.ValidationError("Check the year.")
        return day

    def shift(self) -> timedelta:
        if not self.periods:
            return timedelta()
        return self.cleaned_data["first_day"] - self.periods[0].date

    def carried(self, tables: Tables) -> Tables:
        parts = self.cleaned_data["parts"]
        for name in ("periods", "rooms"):
            if name not in parts:
                tables = edits.drop(self.schema, tables, name, tables[name]).tables
        if "closures" not in parts:
            tables["rooms"] = [row | {"unavailable": ()} for row in tables["rooms"]]
        if "enrolments" not in parts:
            # Without its students, only the exams table can keep an exam in the plan.
            tables["exams"] = [row | {"listed": True} for row in tables["exams"]]
        return super().carried(tables)

    def copy_bulk(self, new: Plan, report: Callable[[float, str], None]) -> None:
        if "enrolments" in self.cleaned_data["parts"]:
            report(0.5, "Copying the enrolments")
            copy_enrolments(self.plan, new)

    def _needs(self, part: str) -> list[str]:
        """Return the tables without which this part would be empty."""
        if part == "closures":
            return ["rooms", "periods"]
        return [
            column.refers
            for column in self.schema.tables[part].columns
            if column.required and column.refers in self.schema.tables
            if isinstance(column.refers, str)
        ]
