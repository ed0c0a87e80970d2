"""The form of a rule, for the plan and for a what-if."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.core.words import counted
from solver.exams.rules import MOST_DAYS, RULE_TYPES, Rule, RuleType, rule_type
from timetabler.kinds.exams.coverage import Coverage, PlanSurvey, Survey
from timetabler.kinds.exams.forms.choosing import ALL, GROUP, LISTED, ChoiceFields
from timetabler.kinds.exams.forms.fields import CodesField, PeriodsField
from timetabler.kinds.exams.forms.when import WhenField, was_offered, ways_of
from timetabler.kinds.exams.group_rules import too_many
from timetabler.kinds.exams.rule_table import (
    CHOOSING,
    CONDITIONS,
    WEIGHT_WORDS,
    choice_of,
    rule_of,
    weight_in_words,
)
from timetabler.plans.forms.rows import RowForm
from timetabler.tables.table import Values

NUMBER = "number"


class WeightField(forms.IntegerField):
    """Offers the weights that have words, and NUMBER. It takes any other weight too."""

    def __init__(self, **kwargs: Any) -> None:
        choices = [(number or "", words.capitalize()) for words, number in WEIGHT_WORDS.items()]
        widget = forms.RadioSelect(choices=[*choices, (NUMBER, "A number")])
        super().__init__(
            required=False, min_value=0, max_value=MOST_WEIGHT, widget=widget, **kwargs
        )

    def clean(self, value: Any) -> Any:
        return NUMBER if value == NUMBER else super().clean(value)


class RuleFields(ChoiceFields):
    """Only the fields that apply to the kind of rule, and to its way of choosing, count."""

    fields_template = "exams/rule_fields.html"
    ways = property(ways_of)
    kinds_with_days = [name for name, described in RULE_TYPES.items() if described.takes_days]

    exams = CodesField(
        "exams", required=False, help_text="Where order matters, add the earliest first."
    )
    kind = forms.ChoiceField(
        label="The exams are held",
        choices=[(name, described.label) for name, described in RULE_TYPES.items()],
        initial=next(iter(RULE_TYPES)),
        widget=forms.RadioSelect,
    )
    when = WhenField(label="When they may be held", required=False)
    periods = PeriodsField(required=False)
    rooms = CodesField("rooms", required=False)
    days = forms.IntegerField(
        label="Days apart",
        required=False,
        min_value=1,
        max_value=MOST_DAYS,
        help_text="For every two of the exams. Monday and Wednesday are 2 days apart.",
    )
    weight = WeightField(
        label="How much it matters",
        help_text="Anything but “Must” is a wish, which a run weighs against the others.",
    )
    weight_number = forms.IntegerField(
        label="Weight",
        required=False,
        min_value=0,
        max_value=MOST_WEIGHT,
        help_text="The cost of each exam or pair that fails it, beside those in the settings. "
        f"“Prefer” is {WEIGHT_WORDS['prefer']:,}.",
    )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        given["which"] = given.get("which") or LISTED
        if "kind" not in given:
            return given
        described = rule_type(given["kind"])
        for name in self._not_applying(described):
            self.errors.pop(name, None)
        self._check_exams(described)
        self._check_values(described)
        if given.get("weight") == NUMBER:
            self._require("weight_number", "Give the weight.")
        return given

    def rule_values(self) -> Values:
        given = self.cleaned_data
        described = rule_type(given["kind"])
        values: tuple[str, ...] = ()
        if described.takes_days:
            values = (str(given["days"]),)
        elif described.values_refer_to:
            values = tuple(given[described.values_refer_to])
        return self.choosing_values() | {
            "rule": given["kind"],
            "exams": tuple(given["exams"]) if given["which"] == LISTED else (),
            "values": values,
            "when": given["when"] if described.values_refer_to == "periods" else "",
            "weight": given["weight_number"] if given["weight"] == NUMBER else given["weight"],
        }

    def show_rule(self, row: Values) -> None:
        """Fill in the fields that are no column of the rules."""
        described = rule_type(row["rule"])
        if described.takes_days:
            self.initial["days"] = row["values"][0]
        elif described.values_refer_to:
            self.initial[described.values_refer_to] = row["values"]
        if choice_of(row):
            by_conditions = choice_of(row | {"all_exams": False})
            self.initial["which"] = GROUP if by_conditions else ALL
        if row["weight"] not in WEIGHT_WORDS.values():
            self.initial.update(weight=NUMBER, weight_number=row["weight"])

    def rule(self) -> Rule:
        return rule_of(self.rule_values())

    def coverage(self, survey: Survey) -> Coverage:
        """Return what the rule would cover, or raise ProblemError if that is too much."""
        coverage = survey.coverage(self.rule())
        if excess := too_many(coverage.rule):
            raise ProblemError(excess)
        return coverage

    def _not_applying(self, described: RuleType) -> list[str]:
        given = self.cleaned_data
        applies = {
            "exams": given["which"] == LISTED,
            **dict.fromkeys(CONDITIONS, given["which"] == GROUP),
            "when": described.values_refer_to == "periods",
            "periods": described.values_refer_to == "periods",
            "rooms": described.values_refer_to == "rooms",
            "days": described.takes_days,
            "weight_number": given.get("weight") == NUMBER,
        }
        return [name for name in applies if not applies[name]]

    def _check_exams(self, described: RuleType) -> None:
        given = self.cleaned_data
        if given["which"] == LISTED:
            self._require("exams", "List the exams, or choose them in another way.")
            if "exams" in given and len(given["exams"]) < described.least_exams:
                self.add_error("exams", "This kind of rule needs at least two exams.")
        elif described.ordered:
            self.add_error("which", "This kind of rule needs its exams listed, in order.")
        elif (choice := self.choice()) is None:
            if self.errors.keys().isdisjoint(CONDITIONS):
                self.add_error("which", "Give a department, a tag, the start of a code or a size.")
        elif choice.max_size is not None and (choice.min_size or 0) > choice.max_size:
            self.add_error("max_size", "This is below the fewest, so no exam could be chosen.")

    def _check_values(self, described: RuleType) -> None:
        given = self.cleaned_data
        if described.takes_days:
            self._require("days", "Give the number of days.")
        elif described.values_refer_to == "rooms":
            self._require("rooms", "Choose the rooms that the exams may use.")
        elif described.values_refer_to == "periods" and "periods" in given:
            if not given["periods"]:
                self._require("when", "Choose the periods that the exams may use.")
            elif given.get("when"):
                self.add_error("periods", "Either say when above, or tick periods here, not both.")

    def _require(self, name: str, message: str) -> None:
        """Refuse a blank, unless the field has been refused already."""
        if name in self.cleaned_data and self.cleaned_data[name] in (None, "", ()):
            self.add_error(name, message)


class RuleForm(RuleFields, RowForm):
    left_out = ("values", "all_exams")

    def prepare(self) -> None:
        super().prepare()
        if self.old:
            self.show_rule(self.old)

    def clean(self) -> dict[str, Any]:
        """A sender that knows only lists of exams and periods leaves the rest as it was."""
        given = self.cleaned_data
        if self.old:
            if "which" not in self.data and given.get("exams") == ():
                given |= {name: self.old[name] for name in CHOOSING}
                given["which"] = self.initial.get("which")
            if not was_offered(self.data) and not given.get("periods"):
                given["when"] = self.old["when"]
            if "days" not in self.data:
                given["days"] = self.initial.get("days")
        return super().clean()

    def cell(self, column: str) -> tuple[forms.Field, Any]:
        """A list changes only the weight. It offers the words, and the rule's own number."""
        assert column == "weight" and self.old
        weights = dict.fromkeys([*WEIGHT_WORDS.values(), self.old["weight"]])
        choices = [("" if each is None else each, weight_in_words(each)) for each in weights]
        field = forms.IntegerField(
            label="How much it matters",
            required=False,
            min_value=0,
            max_value=MOST_WEIGHT,
            widget=forms.RadioSelect(choices=choices),
        )
        return field, self.old["weight"]

    def values(self) -> Values:
        return self.rule_values()

    def save(self) -> str:
        coverage = self.coverage(PlanSurvey(self.plan))
        super().save()
        self.unmatched = coverage.doubts
        saved = f"Saved the rule “{coverage.sentence}”."
        if coverage.rule.choice:
            saved += f" It covers {counted(len(coverage.rule.exams), 'exam')} at present."
        return saved
