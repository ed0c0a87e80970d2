"""The rule's form, as a department fills it in."""

from typing import Any

from django import forms
from django.urls import reverse

from solver.core.words import some
from solver.exams.rules import rule_type
from timetabler.departments.forms.asking import RequestForm
from timetabler.kinds.exams.forms.choosing import GROUP, LISTED
from timetabler.kinds.exams.forms.rules import RuleFields
from timetabler.kinds.exams.rule_table import CONDITIONS, WEIGHT_WORDS
from timetabler.tables.table import Values


class ExamRequestForm(RuleFields, RequestForm):
    """A department lists exams, or means all of its own. It weighs a request only in words."""

    fields_template = "exams/request_fields.html"

    def prepare(self) -> None:
        for name in (*CONDITIONS, "weight_number"):
            del self.fields[name]
        self.fields["which"] = forms.ChoiceField(
            label="Which exams",
            choices=[(LISTED, "Those that I list"), (GROUP, "All of our exams")],
            initial=LISTED,
            widget=forms.RadioSelect,
        )
        self.fields["weight"] = forms.TypedChoiceField(
            label="How much it matters",
            choices=[(number or "", words.capitalize()) for words, number in WEIGHT_WORDS.items()],
            coerce=int,
            required=False,
            empty_value=None,
            initial=WEIGHT_WORDS["prefer"],
            widget=forms.RadioSelect,
            help_text="Choose “Must” only if the exams could not be held otherwise.",
        )
        self.fields["exams"].help_text = (
            "Type a title or a code. You may add another department's exam to be held with or "
            "apart from yours. Where order matters, add the earliest first."
        )
        self.fields["when"].widget.preview_url = reverse("plans:periods_asked", args=[self.plan.pk])

    def begin_from_event(self, code: str) -> None:
        self.initial.update(exams=[code], kind="periods")

    def begin_from_rule(self, rule: Values) -> None:
        self.initial.update(
            exams=rule["exams"], kind=rule["rule"], when=rule["when"], weight=rule["weight"]
        )
        self.show_rule(rule)

    def choosing_values(self) -> Values:
        all_own = self.cleaned_data.get("which") == GROUP
        return super().choosing_values() | {
            "department": (self.department_name,) if all_own else ()
        }

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        if given["which"] != LISTED or "kind" not in given or not given.get("exams"):
            return given
        others = [code for code in given["exams"] if code not in self.own]
        if len(others) == len(given["exams"]):
            self.add_error("exams", f"List at least one exam of {self.department_name}.")
        elif others and rule_type(given["kind"]).least_exams == 1:
            self.add_error(
                "exams", f"You can ask this only for your own exams, and not for {some(others)}."
            )
        return given
