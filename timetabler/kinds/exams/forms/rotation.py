"""The forms that spare some departments the last days."""

from collections.abc import Sequence
from typing import Any, cast

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted, name_key, some
from timetabler.kinds.exams import rotation
from timetabler.kinds.exams.rule_table import WEIGHT_WORDS
from timetabler.kinds.exams.suggestions import departments_in
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.models import Plan
from timetabler.tables.cells import LONGEST_CODE
from timetabler.timetables.models import Timetable

USUAL_DAYS = 2
MOST_DAYS = 30


class LastTermForm(forms.Form):
    """Says which timetable to go by, and how many days count as the last."""

    source = forms.TypedChoiceField(label="Last term's timetable", coerce=int)
    days = forms.IntegerField(label="How many last days", min_value=1, max_value=MOST_DAYS)

    def __init__(self, asked: Any, sources: Sequence[tuple[Timetable, str]]) -> None:
        usual = {"source": sources[0][0].pk, "days": USUAL_DAYS}
        super().__init__({name: asked.get(name, value) for name, value in usual.items()})
        self.timetables = {timetable.pk: timetable for timetable, _ in sources}
        choices = [(timetable.pk, name) for timetable, name in sources]
        cast(forms.ChoiceField, self.fields["source"]).choices = choices

    def timetable(self) -> Timetable:
        return self.timetables[self.cleaned_data["source"]]


class SparingForm(ChangeForm):
    departments = forms.MultipleChoiceField(
        required=False,
        error_messages={"invalid_choice": "No exam is in the department %(value)s any longer."},
    )
    weight = forms.TypedChoiceField(
        label="How much it matters",
        coerce=int,
        choices=[(number, words.capitalize()) for words, number in WEIGHT_WORDS.items() if number],
        initial=WEIGHT_WORDS["prefer"],
        widget=forms.RadioSelect,
    )

    def __init__(
        self, data: Any, plan: Plan, *, shares: Sequence[rotation.Share], days: int
    ) -> None:
        self.shares, self.days = shares, days
        super().__init__(data, plan, table="rules")

    def prepare(self) -> None:
        # A longer name could not be written in a rule's cell.
        own = {name_key(name) for name in departments_in(self.plan) if len(name) <= LONGEST_CODE}
        self.offered = [each.department for each in self.shares if name_key(each.department) in own]
        choices = [(name, name) for name in self.offered]
        cast(forms.ChoiceField, self.fields["departments"]).choices = choices
        self.initial["departments"] = rotation.worst_off(self.shares)
        self.spared = rotation.spared_now(self.plan)

    def lines(self) -> list[dict[str, Any]]:
        """Return what the page shows of each department."""
        ticked = self["departments"].value() or ()
        return [
            {
                "share": share,
                "percent": round(100 * share.fraction),
                "offered": share.department in self.offered,
                "ticked": share.department in ticked,
                "spared": name_key(share.department) in self.spared,
            }
            for share in self.shares
        ]

    def save(self) -> str:
        chosen = list(dict.fromkeys(self.cleaned_data["departments"]))
        if not chosen and self.spared.isdisjoint(map(name_key, self.offered)):
            raise ProblemError("Tick the departments to spare.")
        own_days = self.plan.periods.order_by().values("date").distinct().count()
        if 0 < own_days <= self.days:
            raise ProblemError(
                f"This plan has periods on only {counted(own_days, 'day')}. Choose fewer last days."
            )
        weight = self.cleaned_data["weight"]
        rotation.spare(self.plan, chosen, among=self.offered, days=self.days, weight=weight)
        if not chosen:
            return "These departments are no longer spared the last days."
        last = "day" if self.days == 1 else f"{self.days} days"
        return f"Runs will now try to keep {some(chosen)} off the last {last}."
