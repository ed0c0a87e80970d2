"""A form for each change. They offer what the timetable's own data holds, not the plan's."""

from datetime import datetime
from itertools import count
from typing import Any

from django import forms

from solver.core.placements import MOST_WEIGHT
from solver.exams.records import Rule
from solver.exams.rules import describe
from timetabler.plans.forms import fields
from timetabler.plans.forms.rules import RuleFields
from timetabler.plans.forms.settings import WEIGHT_LABELS
from timetabler.plans.models import Plan
from timetabler.plans.wording import when
from timetabler.tables.schemas import SCHEMAS
from timetabler.whatifs import changes
from timetabler.whatifs.base import WhatIfForm
from timetabler.whatifs.rows import forms_for


class CloseRoomForm(WhatIfForm):
    label = "Close a room"
    room = forms.ChoiceField()
    closed = fields.PeriodsField(
        label="In these periods", required=False, help_text="Tick none to close it throughout."
    )

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        return {"room": [(r.code, f"{r.code} ({r.seats:,} seats)") for r in self.problem.rooms]}

    def change(self) -> changes.Change:
        periods = self.cleaned_data["closed"] or [each.code for each in self.problem.periods]
        return changes.CloseRoom(self.cleaned_data["room"], tuple(periods))


class DropPeriodForm(WhatIfForm):
    label = "Drop a period"
    period = forms.ChoiceField()

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        return {"period": [(p.code, f"{when(p.start)} ({p.code})") for p in self.problem.periods]}

    def change(self) -> changes.Change:
        return changes.DropPeriod(self.cleaned_data["period"])


class AddPeriodForm(WhatIfForm):
    label = "Add a period"
    date = fields.DayField()
    time = forms.TimeField(label="Starts at", widget=forms.TimeInput({"type": "time"}))
    minutes = forms.IntegerField(
        label="Length in minutes", min_value=1, max_value=24 * 60, initial=180
    )

    def change(self) -> changes.Change:
        given, used = self.cleaned_data, {period.code for period in self.problem.periods}
        code = next(code for number in count(1) if (code := f"EXTRA{number}") not in used)
        start = datetime.combine(given["date"], given["time"]).replace(second=0, microsecond=0)
        return changes.AddPeriod(code, start, given["minutes"])


class SetWeightForm(WhatIfForm):
    label = "Change a weight"
    name = forms.ChoiceField(label="Weight")
    value = forms.IntegerField(label="New value", min_value=0, max_value=MOST_WEIGHT)

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        now = self.problem.weights
        labels = WEIGHT_LABELS.items()
        return {"name": [(name, f"{label} (now {getattr(now, name):,})") for name, label in labels]}

    def change(self) -> changes.Change:
        return changes.SetWeight(**self.cleaned_data)


class AddRuleForm(RuleFields, WhatIfForm):
    label = "Add a rule"

    def change(self) -> changes.Change:
        given = self.cleaned_data
        values = tuple(given.get(given["kind"], ()))
        return changes.AddRule(Rule(given["kind"], tuple(given["exams"]), values, given["weight"]))


class DropRuleForm(WhatIfForm):
    label = "Drop a rule"
    rule = forms.TypedChoiceField(coerce=int)

    def choices(self) -> dict[str, list[tuple[Any, str]]]:
        return {"rule": [(at, describe(rule)) for at, rule in enumerate(self.problem.rules)]}

    def change(self) -> changes.Change:
        return changes.DropRule(self.problem.rules[self.cleaned_data["rule"]])


class EnrolForm(WhatIfForm):
    label = "Add late enrolments"
    students = fields.CodesField("students", help_text="They may be new to the plan.")
    exams = fields.CodesField("exams", help_text="Every student joins each of these.")

    def change(self) -> changes.Change:
        given = self.cleaned_data
        sat = {code: exam.code for exam in self.problem.exams for code in exam.also_listed}
        exams = dict.fromkeys(sat.get(code, code) for code in given["exams"])
        return changes.Enrol(tuple(given["students"]), tuple(exams))


FORMS: dict[str, type[WhatIfForm]] = {
    "close-room": CloseRoomForm,
    "drop-period": DropPeriodForm,
    "add-period": AddPeriodForm,
    "weight": SetWeightForm,
    "add-rule": AddRuleForm,
    "drop-rule": DropRuleForm,
    "enrol": EnrolForm,
}


def forms_of(plan: Plan) -> dict[str, Any]:
    return dict(forms_for(SCHEMAS[plan.kind])) if plan.kind in SCHEMAS else FORMS
