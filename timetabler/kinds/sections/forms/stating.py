"""The fields that state a rule or a preference, in the plan, in a what-if or in a request."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, cast

from django import forms

from solver.core.placements import MOST_WEIGHT
from solver.sections.records import EACH
from solver.sections.rules import RULE_TYPES, RuleType
from solver.teaching import WEEKDAYS
from timetabler.kinds.sections.forms.fields import HoursFields, LengthField
from timetabler.kinds.sections.holding import Names
from timetabler.kinds.sections.tables.rules import CHOOSERS, PREFERENCES, RULES
from timetabler.kinds.sections.tables.times import MIDNIGHT, has_hours
from timetabler.plans.cell_words import titled
from timetabler.plans.forms.fields import ListField
from timetabler.plans.forms.layout import Group, LaidOut, Line
from timetabler.tables import lists
from timetabler.tables.codes import Codes
from timetabler.tables.table import Table, Values

MUST, SHOULD = "must", "should"
AVOID, KEEP = "avoid", "keep"
USUAL_WEIGHT = 4
LIMIT_FIELDS = {"minute": "longest", "day": "most_days", "break": "most_breaks"}  # by their unit


def _only_for(takes_it: Callable[[RuleType], bool]) -> str:
    return "rule: " + " ".join(name for name, rule in RULE_TYPES.items() if takes_it(rule))


class StrengthFields(forms.Form):
    strength = forms.ChoiceField(
        label="How much it matters",
        choices=[(MUST, "It must hold"), (SHOULD, "It should hold")],
        initial=MUST,
        widget=forms.RadioSelect,
    )
    weight = forms.IntegerField(
        required=False,
        min_value=0,
        max_value=MOST_WEIGHT,
        initial=USUAL_WEIGHT,
        help_text="With the usual settings, 10 matters as much as one student's clash.",
    )

    strength_lines: tuple[Line, ...] = (
        "strength",
        Group(["weight"], only_if=f"strength: {SHOULD}"),
    )

    def chosen_weight(self) -> int | None:
        if self.cleaned_data["strength"] == MUST:
            return None
        weight = self.cleaned_data["weight"]
        return USUAL_WEIGHT if weight is None else weight

    def show_weight(self, weight: int | None) -> None:
        if weight is not None:
            self.initial.update(strength=SHOULD, weight=weight)


class Stating(LaidOut, StrengthFields):
    """It chooses sections and gives a weight. A subclass asks something of those sections."""

    course = forms.ChoiceField(required=False)
    instructor = forms.ChoiceField(required=False)
    cohort = forms.ChoiceField(required=False)
    parts = ListField(
        "parts",
        label="Only these parts",
        required=False,
        help_text="Such as Lecture and Tutorial, the earliest first. A second weekly lecture is "
        "Lecture 2.",
    )
    sections = ListField(
        "sections",
        label="Only these sections",
        required=False,
        help_text="The earliest first. A section must fit all that you fill in.",
    )

    chooser_lines: tuple[Line, ...] = (("course", "instructor", "cohort"), ("parts", "sections"))
    stated: Table

    def offer(self, names: Names, *, each: bool) -> None:
        """Fill the lists to choose from. With `each`, it may hold for every one in turn."""
        offered = {
            "course": {code: titled(code, title) for code, title in names.courses.items()},
            "instructor": {name: name for name in names.instructors},
            "cohort": {name: name for name in names.cohorts},
        }
        for name, labels in offered.items():
            held = self.initial.get(name)
            if not labels and not held:
                self.fields.pop(name, None)
            if name not in self.fields:
                continue
            field = cast(forms.ChoiceField, self.fields[name])
            choices = {"": "Choose…" if field.required else "Any"}
            if each or held == EACH:
                choices[EACH] = f"Each {name} in turn"
            choices |= labels
            if held:
                choices.setdefault(held, held)
            field.choices = list(choices.items())
        self.known: dict[str, Codes] = {
            "parts": Codes(names.parts),
            "sections": Codes(names.sections),
        }
        for name in self.known.keys() & self.fields.keys():
            cast(ListField, self.fields[name]).look_in(self.known.__getitem__)

    def chosen(self) -> Values:
        """Return the columns that choose sections, and the weight."""
        values = {each.name: self.cleaned_data.get(each.name, each.default) for each in CHOOSERS}
        for name, known in self.known.items():
            values[name] = tuple(dict.fromkeys(map(known.spelling, values[name])))
        return values | {"weight": self.chosen_weight()}

    def show(self, row: Values) -> None:
        """Fill in the fields from a row."""
        self.initial.update({each.name: row[each.name] for each in CHOOSERS})
        self.show_weight(row["weight"])

    def row(self) -> Values:
        raise NotImplementedError


class RuleFields(Stating):
    rule = forms.ChoiceField(
        label="The sections are to be",
        choices=[(name, rule.label) for name, rule in RULE_TYPES.items()],
        initial="different_days",
    )
    longest = LengthField(label="At most", help_text="Such as 4 h, or 150 min.")
    most_days = forms.IntegerField(
        label="Days, at most", required=False, min_value=1, max_value=len(WEEKDAYS)
    )
    most_breaks = forms.IntegerField(
        label="Breaks a day, at most", required=False, min_value=0, max_value=24
    )
    gap = LengthField(
        label="Gap",
        small_is_hours=False,
        help_text="Such as 30 min. Where the rule is about breaks, only a longer gap is a break.",
    )

    stated = RULES
    rule_lines: tuple[Line, ...] = (
        "rule",
        Group(["longest"], only_if=_only_for(lambda rule: rule.limit_unit == "minute")),
        Group(["most_days"], only_if=_only_for(lambda rule: rule.limit_unit == "day")),
        Group(["most_breaks"], only_if=_only_for(lambda rule: rule.limit_unit == "break")),
        Group(["gap"], only_if=_only_for(lambda rule: rule.takes_gap)),
    )

    def layout(self) -> Sequence[Line]:
        return [*self.rule_lines, *self.chooser_lines, *self.strength_lines]

    def clean(self) -> dict[str, Any]:
        self.check_rule()
        return self.cleaned_data

    def check_rule(self) -> None:
        given = self.cleaned_data
        if self.errors or not given["rule"]:
            return
        rule = RULE_TYPES[given["rule"]]
        for name in _number_fields(rule):
            if given[name] is None:
                self.add_error(name, "This rule needs it.")
        if rule.holds and len(given["sections"]) == 1:
            self.add_error("sections", "This rule is between two sections or more.")
        elif not any(given.get(column.name) for column in CHOOSERS):
            self.add_error(None, "Say which sections the rule is about.")

    def rule_row(self) -> Values:
        given = self.cleaned_data
        rule = RULE_TYPES[given["rule"]]
        numbers = {
            "limit": given[LIMIT_FIELDS[rule.limit_unit]] if rule.limit_unit else None,
            "gap": given["gap"] if rule.takes_gap else None,
        }
        return RULES.defaults | self.chosen() | numbers | {"rule": rule.name}

    def row(self) -> Values:
        return self.rule_row()

    def show(self, row: Values) -> None:
        super().show(row)
        if "rule" in row:
            self.initial.update(rule=row["rule"], gap=row["gap"] or 0)
            if unit := RULE_TYPES[row["rule"]].limit_unit:
                self.initial[LIMIT_FIELDS[unit]] = row["limit"]


def _number_fields(rule: RuleType) -> Iterable[str]:
    if rule.limit_unit:
        yield LIMIT_FIELDS[rule.limit_unit]
    if rule.takes_gap:
        yield "gap"


class PreferenceFields(Stating, HoursFields):
    way = forms.ChoiceField(
        label="The sections are to",
        choices=[(AVOID, "Avoid these times and rooms"), (KEEP, "Keep to them")],
        initial=AVOID,
        widget=forms.RadioSelect,
    )
    rooms = ListField("rooms", lists.ROOMS, required=False, help_text="Or buildings.")
    patterns = ListField("patterns", lists.CODES, required=False)

    stated = PREFERENCES
    preference_lines: tuple[Line, ...] = (
        "way",
        *HoursFields.hours_lines,
        "rooms",
        Group(["patterns"], fold="Name patterns in place of hours"),
    )

    def layout(self) -> Sequence[Line]:
        return [*self.chooser_lines, *self.preference_lines, *self.strength_lines]

    def clean(self) -> dict[str, Any]:
        self.check_preference()
        return self.cleaned_data

    def check_preference(self) -> None:
        given = self.cleaned_data
        if self.errors:
            return
        if not (has_hours(given) or given.get("rooms") or given.get("patterns")):
            what = "days, hours, weeks or rooms" if "rooms" in given else "days, hours or weeks"
            self.add_error(None, f"Give the {what} that it is about.")
        elif given["start"] and given["end"] and MIDNIGHT < given["end"] <= given["start"]:
            self.add_error("end", "This must come after the start.")

    def preference_row(self) -> Values:
        given = self.cleaned_data
        places = {name: tuple(given.get(name, ())) for name in ("rooms", "patterns")}
        wanted = {"wanted": given["way"] == KEEP}
        return PREFERENCES.defaults | self.chosen() | self.hours() | places | wanted

    def row(self) -> Values:
        return self.preference_row()

    def show(self, row: Values) -> None:
        super().show(row)
        if "wanted" in row:
            shown = ("days", "start", "end", "weeks", "rooms", "patterns")
            self.initial.update({name: row[name] for name in shown})
            self.initial["way"] = KEEP if row["wanted"] else AVOID


class AvailabilityFields(PreferenceFields):
    """A preference that is only about one instructor's hours."""

    instructor = forms.ChoiceField()
    way = forms.ChoiceField(
        label="At these times, they",
        choices=[(AVOID, "Do not teach"), (KEEP, "Do all their teaching")],
        initial=AVOID,
        widget=forms.RadioSelect,
    )

    def offer(self, names: Names, *, each: bool) -> None:
        for name in ("course", "cohort", "parts", "sections", "rooms", "patterns"):
            self.fields.pop(name, None)
        instructor = self.fields["instructor"]
        super().offer(names, each=False)
        self.fields["instructor"] = instructor  # so that with nobody to choose, nothing is saved
