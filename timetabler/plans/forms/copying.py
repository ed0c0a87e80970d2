"""Choosing what a new term's plan takes from this one."""

from datetime import timedelta
from typing import Any

from django import forms

from timetabler.plans import wording
from timetabler.plans.copying import NEEDS, PARTS, USUAL_PARTS, copy_plan
from timetabler.plans.forms.fields import DayField
from timetabler.plans.forms.plans import NameForm
from timetabler.plans.models import Plan


class CopyForm(NameForm):
    first_day = DayField(label="New first day")
    parts = forms.MultipleChoiceField(
        label="Carry over",
        choices=list(PARTS.items()),
        initial=USUAL_PARTS,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one thing to carry over."},
        help_text="A rule is left behind if the periods or rooms that it names are. Runs and "
        "timetables stay with this plan.",
    )

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.plan, self.periods = plan, list(plan.periods.all())
        if not self.periods:
            del self.fields["first_day"]
            return
        first = self.periods[0]
        self.initial["first_day"] = first.date + timedelta(weeks=52)
        self.fields["first_day"].help_text = (
            f"This plan begins on {wording.day(first.start)}. Every period moves by the same "
            f"number of days, so choose a {first.date:%A} to keep the weekends free."
        )

    def clean_parts(self) -> list[str]:
        parts = self.cleaned_data["parts"]
        for part in parts:
            if missing := [
                PARTS[each].lower() for each in NEEDS.get(part, ()) if each not in parts
            ]:
                raise forms.ValidationError(f"{PARTS[part]} need the {' and '.join(missing)} too.")
        return parts

    def clean_first_day(self) -> Any:
        day = self.cleaned_data["first_day"]
        if (day + (self.periods[-1].date - self.periods[0].date)).year >= 3000:
            raise forms.ValidationError("Check the year.")
        return day

    def save(self) -> Plan:
        return copy_plan(
            self.plan, self.cleaned_data["name"], self.shift, self.cleaned_data["parts"]
        )

    @property
    def shift(self) -> timedelta:
        if not self.periods:
            return timedelta()
        return self.cleaned_data["first_day"] - self.periods[0].date
