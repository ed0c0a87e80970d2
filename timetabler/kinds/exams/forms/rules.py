"""The forms of a rule and of a pin."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.exams.rules import RULE_TYPES, Rule, rule_type
from timetabler import wording
from timetabler.kinds.exams.forms.fields import CodeField, CodesField, PeriodField, PeriodsField
from timetabler.kinds.exams.models import Pin
from timetabler.kinds.exams.pins import check_pin
from timetabler.kinds.exams.rule_table import CHOOSING, RULES, rule_of, rule_words
from timetabler.plans.forms.rows import RowForm
from timetabler.tables.table import Values


class RuleFields(forms.Form):
    """The fields of a rule, for the plan and for a what-if."""

    kind = forms.ChoiceField(
        label="The exams are held",
        choices=[(name, described.label) for name, described in RULE_TYPES.items()],
        initial=next(iter(RULE_TYPES)),
        widget=forms.RadioSelect,
    )
    exams = CodesField("exams", help_text="Where order matters, add the earliest first.")
    # One field for each table that a rule's values may refer to.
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
        if "kind" not in given:
            return given
        described = rule_type(given["kind"])
        listed = described.values_refer_to
        if listed and given.get(listed) == []:
            self.add_error(listed, f"Choose the {listed} that the exams may use.")
        if "exams" in given and len(given["exams"]) < described.least_exams:
            self.add_error("exams", "This kind of rule needs at least two exams.")
        return given

    def rule_values(self) -> Values:
        given = self.cleaned_data
        listed = rule_type(given["kind"]).values_refer_to
        return {
            "rule": given["kind"],
            "exams": tuple(given["exams"]),
            "values": tuple(given[listed]) if listed else (),
            "weight": given["weight"],
        }

    def rule(self) -> Rule:
        return rule_of(RULES.defaults | self.rule_values())


class RuleForm(RuleFields, RowForm):
    left_out = ("values", *CHOOSING, "when")
    field_order = ["kind", "exams", "periods", "rooms"]

    def prepare(self) -> None:
        super().prepare()
        if self.old and (listed := rule_type(self.old["rule"]).values_refer_to):
            self.initial[listed] = self.old["values"]

    def values(self) -> Values:
        return super().values() | self.rule_values()

    def save(self) -> str:
        super().save()
        words = rule_words(self.rule())
        return f"Saved the rule “{words}”."


class PinRowForm(RowForm):
    intro = "Every new run keeps a pinned exam in its period."

    exam = CodeField("exams")
    period = PeriodField(empty_label="Choose a period")
    rooms = CodesField("rooms", required=False)

    def prepare(self) -> None:
        super().prepare()
        if self.rows:
            self.initial["period"] = self.rows[0].period

    def values(self) -> Values:
        return super().values() | {"period": self.cleaned_data["period"].code}

    def save(self) -> str:
        exam = self.plan.exams.get(code=self.cleaned_data["exam"])
        period = self.cleaned_data["period"]
        others = Pin.objects.exclude(pk__in=[row.pk for row in self.rows])
        if held := others.filter(exam=exam).first():
            raise ProblemError(f"{exam} is pinned to {held.period} already. Edit that pin instead.")
        super().save()
        check_pin(exam, period)
        return f"{exam} is pinned to {wording.when(period.start)}."
