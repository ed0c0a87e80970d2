"""The what-ifs of an exam plan, with a form for each."""

from datetime import datetime
from itertools import count

from django import forms

from solver.core.placements import MOST_WEIGHT
from timetabler.kinds.exams import changes
from timetabler.kinds.exams.coverage import ProblemSurvey
from timetabler.kinds.exams.forms.fields import CodesField, PeriodsField
from timetabler.kinds.exams.forms.rules import RuleFields
from timetabler.kinds.exams.released_changes import RELEASED_CHANGES
from timetabler.kinds.exams.settings import WEIGHT_LABELS
from timetabler.kinds.exams.two_sittings import join_sittings
from timetabler.plans.forms.fields import DayField, ListField
from timetabler.whatifs.changes import Change
from timetabler.whatifs.forms import Choices, WhatIfForm
from timetabler.whatifs.offers import Offer, WhatIfs
from timetabler.wording import length, when


class CloseRoomForm(WhatIfForm):
    room = forms.ChoiceField()
    closed = PeriodsField(
        label="In these periods", required=False, help_text="Tick none to close it throughout."
    )

    def choices(self) -> Choices:
        rooms = self.problem.rooms
        return {"room": [(room.code, f"{room.code} ({room.seats:,} seats)") for room in rooms]}

    def change(self) -> Change:
        periods = self.cleaned_data["closed"] or list(self.problem.slot_index)
        return changes.close_room(self.cleaned_data["room"], periods)


class DropPeriodForm(WhatIfForm):
    period = forms.ChoiceField()

    def choices(self) -> Choices:
        periods = self.problem.periods
        return {
            "period": [
                (each.code, f"{when(each.start)} ({each.code}, {length(each.minutes)})")
                for each in periods
            ]
        }

    def change(self) -> Change:
        return changes.drop_period(self.cleaned_data["period"])


class AddPeriodForm(WhatIfForm):
    date = DayField()
    time = forms.TimeField(label="Starts at", widget=forms.TimeInput({"type": "time"}))
    minutes = forms.IntegerField(
        label="Length in minutes", min_value=1, max_value=24 * 60, initial=180
    )

    def change(self) -> Change:
        given = self.cleaned_data
        codes = (f"EXTRA{number}" for number in count(1))
        code = next(code for code in codes if code not in self.problem.slot_index)
        start = datetime.combine(given["date"], given["time"])
        return changes.add_period(code, start, given["minutes"])


class SetWeightForm(WhatIfForm):
    name = forms.ChoiceField(label="Weight")
    value = forms.IntegerField(label="New value", min_value=0, max_value=MOST_WEIGHT)

    def choices(self) -> Choices:
        now, labels = self.problem.weights, WEIGHT_LABELS.items()
        return {"name": [(name, f"{label} (now {getattr(now, name):,})") for name, label in labels]}

    def change(self) -> Change:
        return changes.set_weight(**self.cleaned_data)


class AddRuleForm(RuleFields, WhatIfForm):
    def change(self) -> Change:
        return changes.add_rule(self.coverage(ProblemSurvey(self.problem)).rule)


class DropRuleForm(WhatIfForm):
    rule = forms.TypedChoiceField(coerce=int)

    def choices(self) -> Choices:
        survey = ProblemSurvey(self.problem)
        return {"rule": list(enumerate(map(survey.sentence, survey.problem.rules)))}

    def change(self) -> Change:
        whole, _ = join_sittings(self.problem)
        return changes.DropRule(whole.rules[self.cleaned_data["rule"]])


class EnrolForm(WhatIfForm):
    students = ListField("students", help_text="They may be new to the plan.")
    exams = CodesField("exams", help_text="Every student joins each of these.")

    def change(self) -> Change:
        given = self.cleaned_data
        sat = {code: exam.code for exam in self.problem.exams for code in exam.also_listed}
        exams = dict.fromkeys(sat.get(code, code) for code in given["exams"])
        return changes.Enrol(tuple(dict.fromkeys(given["students"])), tuple(exams))


WHAT_IFS = WhatIfs(
    offers={
        "close-room": Offer("Close a room", CloseRoomForm, table="rooms"),
        "drop-period": Offer("Drop a period", DropPeriodForm, table="periods"),
        "add-period": Offer("Add a period", AddPeriodForm, table="periods"),
        "weight": Offer("Change a weight", SetWeightForm, table="settings"),
        "add-rule": Offer("Add a rule", AddRuleForm, table="rules"),
        "drop-rule": Offer("Drop a rule", DropRuleForm, table="rules"),
        "enrol": Offer("Add late enrolments", EnrolForm, table="enrolments"),
    },
    change_types=(changes.DropRule, changes.Enrol, *RELEASED_CHANGES),
)
