"""The forms of a rule and of a pin."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from timetabler.plans import wording
from timetabler.plans.editor import ChangeForm
from timetabler.plans.forms.fields import CodeField, CodesField, PeriodField, PeriodsField
from timetabler.plans.mentions import OF_ONE_EXAM
from timetabler.plans.models import Pin, Rule
from timetabler.plans.pins import check_pin


class RuleFields(forms.Form):
    kind = forms.ChoiceField(
        label="The exams are held",
        choices=list(wording.RULES.items()),
        initial="same_period",
        widget=forms.RadioSelect,
    )
    exams = CodesField("exams", help_text="Where order matters, add the earliest first.")
    periods = PeriodsField(required=False)
    rooms = CodesField("rooms", required=False)
    weight = forms.IntegerField(
        required=False,
        min_value=0,
        max_value=MOST_WEIGHT,
        help_text="Leave it blank if the rule must hold. A weight makes it a wish, which a run "
        "weighs against those in the settings.",
    )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        kind = given.get("kind", "")
        if kind in ("periods", "rooms") and given.get(kind) == []:
            self.add_error(kind, f"Choose the {kind} that the exams may use.")
        if kind not in OF_ONE_EXAM and len(given.get("exams", [])) == 1:
            self.add_error("exams", "This kind of rule needs at least two exams.")
        return given


class RuleForm(RuleFields, ChangeForm):
    def prepare(self) -> None:
        for row in self.rows:
            self.initial = {"kind": row.kind, "exams": row.exams, "weight": row.weight}
            self.initial[row.kind] = row.values

    def save(self) -> str:
        given = self.cleaned_data
        rule = self.rows[0] if self.rows else Rule(plan=self.plan)
        rule.kind, rule.exams, rule.weight = given["kind"], given["exams"], given["weight"]
        rule.values = given.get(rule.kind, [])
        rule.save()
        return f"Saved the rule “{wording.rule(rule.kind, rule.exams)}”."


class PinRowForm(ChangeForm):
    intro = "Every new run keeps a pinned exam in its period."
    exam = CodeField("exams")
    period = PeriodField(empty_label="Choose a period")
    rooms = CodesField("rooms", required=False, help_text="Leave it empty if any room will do.")

    def prepare(self) -> None:
        for row in self.rows:
            self.initial = {"exam": row.exam.code, "period": row.period, "rooms": row.rooms}

    def save(self) -> str:
        given = self.cleaned_data
        exam, period = self.plan.exams.get(code=given["exam"]), given["period"]
        pk = self.rows[0].pk if self.rows else None
        Pin.objects.filter(pk__in=[row.pk for row in self.rows]).delete()
        if held := Pin.objects.filter(exam=exam).first():
            raise ProblemError(f"{exam} is pinned to {held.period} already. Edit that pin instead.")
        check_pin(exam, period)
        Pin.objects.create(pk=pk, exam=exam, period=period, rooms=given["rooms"])
        return f"{exam} is pinned to {wording.when(period.start)}."
