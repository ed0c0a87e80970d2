"""A rule or a preference, as a department asks for it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

from django import forms

from solver.core.words import some
from solver.sections.rules import RULE_TYPES
from timetabler.departments.forms.asking import RequestForm
from timetabler.kinds.sections.forms.stating import USUAL_WEIGHT, PreferenceFields, RuleFields
from timetabler.kinds.sections.holding import STORAGE, names_of, outlines
from timetabler.plans.forms.fields import ListField
from timetabler.plans.forms.layout import Group, Line
from timetabler.tables.table import Values

WEIGHT_WORDS = {"must": None, "important": 20, "prefer": USUAL_WEIGHT}
TIMES, RULE = "times", "rule"


class SectionRequestForm(RuleFields, PreferenceFields, RequestForm):
    """A department chooses among its own courses and instructors. It weighs only in words."""

    what = forms.ChoiceField(
        label="What you ask for",
        choices=[(TIMES, "Times or rooms"), (RULE, "A rule between sections")],
        initial=TIMES,
        widget=forms.RadioSelect,
    )
    strength = forms.ChoiceField(
        label="How much it matters",
        choices=[(words, words.capitalize()) for words in WEIGHT_WORDS],
        initial="prefer",
        widget=forms.RadioSelect,
        help_text="Choose “Must” only if the sections could not be taught otherwise.",
    )

    def prepare(self) -> None:
        for name in ("weight", "patterns"):
            del self.fields[name]
        for name in ("rule", "way"):  # only one of the two is sent
            self.fields[name].required = False
        sections = list(outlines(self.plan).values())
        own = names_of(row for row in sections if row["section"] in self.own)
        self.offer(replace(own, sections=names_of(sections).sections), each=False)
        cast(ListField, self.fields["rooms"]).look_in(partial(STORAGE.names, self.plan))

    def layout(self) -> Sequence[Line]:
        return [
            *self.chooser_lines,
            "what",
            Group(self.preference_lines, only_if=f"what: {TIMES}"),
            Group(self.rule_lines, only_if=f"what: {RULE}"),
            "strength",
            "reason",
        ]

    def chosen_weight(self) -> int | None:
        return WEIGHT_WORDS[self.cleaned_data["strength"]]

    def show_weight(self, weight: int | None) -> None:
        words = {number: words for words, number in WEIGHT_WORDS.items()}
        self.initial["strength"] = words.get(weight, "prefer")

    def begin_from_event(self, code: str) -> None:
        self.initial["sections"] = [code]

    def begin_from_rule(self, rule: Values) -> None:
        self.show(rule)
        self.initial["what"] = RULE if "rule" in rule else TIMES

    def rule_values(self) -> Values:
        return self.rule_row() if self.cleaned_data["what"] == RULE else self.preference_row()

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        if given["what"] == TIMES:
            self.check_preference()
        elif given["rule"]:
            self.check_rule()
        else:
            self.add_error("rule", "Choose the rule.")
        if not self.errors:
            self._check_own(self.chosen())
        return given

    def _check_own(self, chosen: Values) -> None:
        """A rule between two may reach another department's section, but nothing else may."""
        listed = chosen["sections"]
        others = [code for code in listed if code not in self.own]
        is_between_two = self.cleaned_data["what"] == RULE and bool(
            RULE_TYPES[self.cleaned_data["rule"]].holds
        )
        if not (listed or chosen["course"] or chosen["instructor"]):
            self.add_error(None, "Choose one of your courses or instructors, or list sections.")
        elif listed and len(others) == len(listed):
            self.add_error("sections", f"List at least one section of {self.department_name}.")
        elif others and not is_between_two:
            self.add_error(
                "sections", f"You can ask this only for your own, and not for {some(others)}."
            )
