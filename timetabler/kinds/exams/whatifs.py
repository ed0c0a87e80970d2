"""The what-ifs of an exam plan, with a form for each."""

from datetime import datetime
from itertools import count, groupby

from django import forms
from django.utils.datastructures import MultiValueDict

from solver.core.placements import MOST_WEIGHT
from solver.exams.records import ExamProblem
from timetabler.kinds.exams import changes
from timetabler.kinds.exams.coverage import ProblemSurvey
from timetabler.kinds.exams.forms.fields import CodesField, PeriodsField
from timetabler.kinds.exams.forms.rules import RuleFields
from timetabler.kinds.exams.released_changes import RELEASED_CHANGES
from timetabler.kinds.exams.rule_table import as_stated, rule_of
from timetabler.kinds.exams.settings import WEIGHT_LABELS
from timetabler.kinds.exams.tables import time_of
from timetabler.kinds.exams.two_sittings import code_in_plan, join_sittings
from timetabler.plans.forms.fields import DayField, ListField
from timetabler.plans.forms.time_picker import OneTimePicker
from timetabler.tables.schema import Schema
from timetabler.tables.table import Table, Values
from timetabler.tables.times import in_order
from timetabler.whatifs.changes import Change
from timetabler.whatifs.forms import Choices, WhatIfForm
from timetabler.whatifs.offers import Offer, WhatIfs
from timetabler.wording import day, length, some_of, when


class CloseRoomForm(WhatIfForm):
    room = forms.ChoiceField()
    closed = PeriodsField(
        label="In these periods", required=False, help_text="Tick none to close it throughout."
    )

    @classmethod
    def suits(cls, problem: ExamProblem, schema: Schema, table: str) -> bool:
        return bool(problem.rooms)

    def begin_from(self, query: MultiValueDict[str, str]) -> None:
        """A query may also name a `period`, or a `day` for all of its periods."""
        super().begin_from(query)
        self.initial["closed"] = query.getlist("closed") + [
            period.code
            for period in self.problem.periods
            if period.code == query.get("period") or str(period.start.date()) == query.get("day")
        ]

    def choices(self) -> Choices:
        rooms = self.problem.rooms
        return {"room": [(room.code, f"{room.code} ({room.seats:,} seats)") for room in rooms]}

    def change(self) -> Change:
        periods = self.cleaned_data["closed"] or list(self.problem.slot_index)
        return changes.close_room(self.cleaned_data["room"], periods, self._in_words(set(periods)))

    def _in_words(self, codes: set[str]) -> str:
        """Name whole days by their dates alone."""
        if len(codes) == len(self.problem.periods):
            return "throughout"
        times = []
        for date, of_day in groupby(self.problem.periods, lambda period: day(period.start)):
            periods = list(of_day)
            closed = [f"{period.start:%H:%M}" for period in periods if period.code in codes]
            if len(closed) == len(periods):
                times.append(date)
            elif closed:
                times.append(f"{date} at {' and '.join(closed)}")
        return f"on {some_of(times, 3)}"


class DropPeriodForm(WhatIfForm):
    period = forms.ChoiceField(widget=OneTimePicker)

    def prepare(self) -> None:
        self.fields["period"].widget.times = in_order(map(time_of, self.problem.periods))

    def choices(self) -> Choices:
        periods = self.problem.periods
        return {
            "period": [
                (each.code, f"{when(each.start)} ({length(each.minutes)})") for each in periods
            ]
        }

    def change(self) -> Change:
        period = self.problem.periods[self.problem.slot_index[self.cleaned_data["period"]]]
        return changes.drop_period(period.code, period.start)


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

    def begin_from(self, query: MultiValueDict[str, str]) -> None:
        super().begin_from(query)
        if "setting" in query:
            self.initial["name"] = query["setting"]

    def choices(self) -> Choices:
        now, labels = self.problem.weights, WEIGHT_LABELS.items()
        return {"name": [(name, f"{label} (now {getattr(now, name):,})") for name, label in labels]}

    def change(self) -> Change:
        return changes.set_weight(**self.cleaned_data)


class AddRuleForm(RuleFields, WhatIfForm):
    def change(self) -> Change:
        return changes.add_rule(self.coverage(ProblemSurvey(self.problem)).rule, self.problem)


class DropRuleForm(WhatIfForm):
    rule = forms.TypedChoiceField(coerce=int)

    @classmethod
    def suits(cls, problem: ExamProblem, schema: Schema, table: str) -> bool:
        return bool(problem.rules)

    def begin_from_row(self, table: Table, row: Values) -> None:
        whole, _ = join_sittings(self.problem)
        stated = [as_stated(rule) for rule in whole.rules]
        if table == self.table and (listed := as_stated(rule_of(row))) in stated:
            self.initial["rule"] = stated.index(listed)

    def choices(self) -> Choices:
        survey = ProblemSurvey(self.problem)
        return {"rule": list(enumerate(map(survey.sentence, survey.problem.rules)))}

    def change(self) -> Change:
        whole, _ = join_sittings(self.problem)
        return changes.DropRule(whole.rules[self.cleaned_data["rule"]])


class EnrolForm(WhatIfForm):
    students = ListField("students", help_text="They may be new to the plan.")
    exams = CodesField("exams", help_text="Every student joins each of these.")

    def begin_from(self, query: MultiValueDict[str, str]) -> None:
        super().begin_from(query)
        if code := query.get("exam"):
            whole, _ = join_sittings(self.problem)
            self.initial["exams"] = [code_in_plan(code, whole.index)]

    def change(self) -> Change:
        given = self.cleaned_data
        sat = {code: exam.code for exam in self.problem.exams for code in exam.also_listed}
        exams = dict.fromkeys(sat.get(code, code) for code in given["exams"])
        return changes.Enrol(tuple(dict.fromkeys(given["students"])), tuple(exams))


WHAT_IFS = WhatIfs(
    offers={
        "close-room": Offer(
            "Close a room",
            CloseRoomForm,
            table="rooms",
            about={
                "room": "Close this room",
                "period": "Close a room in this sitting",
                "day": "Close a room on this day",
            },
        ),
        "drop-period": Offer(
            "Drop a period", DropPeriodForm, table="periods", about={"period": "Drop this sitting"}
        ),
        "add-period": Offer("Add a period", AddPeriodForm, table="periods"),
        "weight": Offer(
            "Change a weight",
            SetWeightForm,
            table="settings",
            about={"setting": "Change this weight"},
        ),
        "add-rule": Offer("Add a rule", AddRuleForm, table="rules"),
        "drop-rule": Offer(
            "Drop a rule", DropRuleForm, table="rules", about={"rule": "Drop this rule"}
        ),
        "enrol": Offer(
            "Add late enrolments",
            EnrolForm,
            table="enrolments",
            about={"exam": "Add late enrolments"},
        ),
    },
    change_types=(changes.DropRule, changes.Enrol, *RELEASED_CHANGES),
)
