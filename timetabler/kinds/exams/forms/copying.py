"""What copying an exam plan adds: a first day, closures, availability, and enrolments in bulk."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from django import forms

from timetabler import wording
from timetabler.kinds.exams import when
from timetabler.kinds.exams.enrolling import copy_enrolments
from timetabler.plans.forms.copying import CopyForm
from timetabler.plans.forms.fields import DayField
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.table import Tables, Values

STANDING = "availability"  # the part of the absences that is in words, and so outlasts a term
OWN_LABELS = {
    STANDING: "Availability by days and times",
    "settings": "Weights and limits",
    "arrangements": "Special arrangements",
    "travel": "Travel times",
    "absences": "Availability notes with single periods",
    "closures": "Room closures",
}


class ExamCopyForm(CopyForm):
    field_order = ["name", "first_day"]

    first_day = DayField(label="New first day")

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data, plan)
        del self.fields["weeks"]
        self.parts_field.help_text = (
            "Rules and availability that go by days and times follow the new periods, and their "
            "dates move too. A rule is left behind if the periods or rooms that it names are. Runs "
            "and timetables stay with this plan."
        )
        self.initial["parts"].append(STANDING)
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
        usual = [name for name, table in self.schema.tables.items() if not table.per_term]
        names = [*usual, STANDING, *self.schema.tables]
        return {name: name.capitalize() for name in names} | OWN_LABELS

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
        carried = super().carried(tables)
        if STANDING in parts and "absences" not in parts:
            carried["absences"] = [
                row | {"periods": ()} for row in tables["absences"] if row["when"]
            ]
        return {name: self._with_words_moved(name, rows) for name, rows in carried.items()}

    def copy_bulk(self, new: Plan, report: Callable[[float, str], None]) -> None:
        if "enrolments" in self.cleaned_data["parts"]:
            report(0.5, "Copying the enrolments")
            copy_enrolments(self.plan, new)

    def _with_words_moved(self, table: str, rows: list[Values]) -> list[Values]:
        """Move the dates in the table's `when` column, if it has one."""
        if "when" not in self.schema.tables[table].defaults:
            return rows
        return [row | {"when": when.shifted(row["when"], self.shift())} for row in rows]

    def _needs(self, part: str) -> list[str]:
        """Return the tables without which this part would be empty."""
        if part == STANDING:
            return []
        if part == "absences":
            return ["periods"]
        if part == "closures":
            return ["rooms", "periods"]
        return [
            column.refers
            for column in self.schema.tables[part].columns
            if column.required and column.refers in self.schema.tables
            if isinstance(column.refers, str)
        ]
