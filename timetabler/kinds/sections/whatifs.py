"""The what-ifs of a plan of course sections."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms

from solver.core.words import counted, name_key, some, titled
from timetabler.kinds.sections import words
from timetabler.kinds.sections.building import week_count
from timetabler.kinds.sections.changes import AddSections, Restate, meaning
from timetabler.kinds.sections.course_edits import unused_code
from timetabler.kinds.sections.forms.fields import HoursFields
from timetabler.kinds.sections.forms.rows import section_layout
from timetabler.kinds.sections.forms.stating import (
    AvailabilityFields,
    PreferenceFields,
    RuleFields,
    Stating,
    StrengthFields,
)
from timetabler.kinds.sections.holding import names_of
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.rooms import CLOSURES
from timetabler.kinds.sections.tables.rules import RULES
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.kinds.sections.tables.times import has_hours
from timetabler.plans.forms.fields import ListField
from timetabler.plans.forms.layout import Group, LaidOut, Line
from timetabler.plans.forms.rows import MOST_TIMES_TICKED
from timetabler.tables import limits, lists
from timetabler.tables.schema import Schema
from timetabler.tables.table import Table, Tables, Values
from timetabler.tables.writer import cells_of, values_of
from timetabler.whatifs.changes import Change, RowChange
from timetabler.whatifs.forms import Choices, CloseRoomForm, DropForm, PutForm, WhatIfForm
from timetabler.whatifs.offers import Offer, WhatIfs, usual_offers

# The field of the problem that each table fills, for the what-ifs that need it to have rows.
RECORDS = {
    "rules": "rules",
    "preferences": "preferences",
    "closures": "closures",
    "requests": "requests",
    "cohorts": "cohorts",
    "pins": "pins",
    "conflicts": "pairs",
    "enrolments": "past",
}


def _has_patterns(problem: Any) -> bool:
    return any(not pattern.generated for pattern in problem.slots)


class SectionWhatIf(WhatIfForm):
    @cached_property
    def tables(self) -> Tables:
        return SCHEMA.rows(self.problem)


class IfUsed(WhatIfForm):
    """It is offered only where its table has rows, which keeps the menu short."""

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        if table == "patterns":
            return _has_patterns(problem)
        return bool(getattr(problem, RECORDS[table]))


class PutIfUsedForm(IfUsed, PutForm):
    pass


class DropIfUsedForm(IfUsed, DropForm):
    pass


class DropClosureForm(DropIfUsedForm):
    def _name(self, key: dict[str, str]) -> str:
        return f"{key['room']}, {words.hours_in_words(values_of(CLOSURES, key))}"


class PutSectionForm(LaidOut, PutForm):
    def layout(self) -> Sequence[Line]:
        return section_layout(with_patterns=_has_patterns(self.problem))


class ClosureForm(LaidOut, HoursFields, CloseRoomForm):
    """A room is closed for some hours, or at the times of some patterns."""

    intro = "Fill in nothing but the room to close it throughout."

    def layout(self) -> Sequence[Line]:
        lines = ["room", *self.hours_lines]
        if 0 < len(self.fields["closed"].widget.times) <= MOST_TIMES_TICKED:
            self.fields["closed"].help_text = ""
            lines.append(Group(["closed"], fold="Tick patterns in place of hours"))
        return lines

    def clean(self) -> dict[str, Any]:
        if not self.errors and self.cleaned_data["closed"] and has_hours(self.cleaned_data):
            self.add_error("closed", "Give hours or tick patterns, but not both.")
        return self.cleaned_data

    def change(self) -> Change:
        if self.cleaned_data["closed"]:
            return super().change()
        row = {"room": self.cleaned_data["room"]} | self.hours()
        text = f"Close {row['room']} {words.hours_in_words(row)}"
        return RowChange(CLOSURES.name, cells_of(CLOSURES, row), text)


class StatingForm(Stating, SectionWhatIf):
    def prepare(self) -> None:
        if not _has_patterns(self.problem) and "patterns" in self.fields:
            del self.fields["patterns"]
        self.names = names_of(self.tables["sections"], self.tables["cohorts"])
        self.offer(self.names, each=self.stated is RULES)

    def begin_from_row(self, table: Table, row: Values) -> None:
        """It states something new, so a row of a list has nothing to give it."""

    def change(self) -> Change:
        row = self.row()
        return RowChange(self.stated.name, cells_of(self.stated, row), words.sentence(row))


class AddRuleForm(RuleFields, StatingForm):
    pass


class AddPreferenceForm(PreferenceFields, StatingForm):
    pass


class AbsenceForm(AvailabilityFields, StatingForm):
    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        return bool(problem.taught)


class DropStatedForm(IfUsed, SectionWhatIf):
    row = forms.TypedChoiceField(coerce=int, label="Which")

    def choices(self) -> Choices:
        rows = self.tables[self.table.name]
        return {"row": [(at, self._name(row)) for at, row in enumerate(rows)]}

    def _name(self, row: Values) -> str:
        weight = "" if row["weight"] is None else f" (weight {row['weight']:,})"
        return words.sentence(row) + weight

    def begin_from_row(self, table: Table, row: Values) -> None:
        weeks = week_count(self.tables)
        meanings = [meaning(each, weeks) for each in self.tables[self.table.name]]
        if table is self.table and meaning(row, weeks) in meanings:
            self.initial["row"] = meanings.index(meaning(row, weeks))

    def chosen_row(self) -> Values:
        return self.tables[self.table.name][self.cleaned_data["row"]]

    def change(self) -> Change:
        row = self.chosen_row()
        text = f"Drop “{words.sentence(row)}”"
        return Restate(text, self.table.name, cells_of(self.table, row), drop=True)


class ReweighForm(LaidOut, StrengthFields, DropStatedForm):
    def layout(self) -> Sequence[Line]:
        return ["row", *self.strength_lines]

    def change(self) -> Change:
        row, weight = self.chosen_row(), self.chosen_weight()
        strength = "a must" if weight is None else f"a wish of weight {weight:,}"
        text = f"Make “{words.sentence(row)}” {strength}"
        return Restate(text, self.table.name, cells_of(self.table, row), weight=weight)


class OfSectionForm(SectionWhatIf):
    section = forms.ChoiceField()

    def choices(self) -> Choices:
        return {"section": [(each.code, titled(each)) for each in self.problem.sections.values()]}

    def chosen_row(self) -> Values:
        code = self.cleaned_data["section"]
        return next(row for row in self.tables["sections"] if row["section"] == code)


class LimitForm(OfSectionForm):
    limit = forms.IntegerField(
        label="The most students it takes",
        min_value=0,
        max_value=limits.MOST_SEATS,
        help_text="If its room is chosen by seats, it then needs this many.",
    )

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        return any(section.limit is not None for section in problem.events)

    def change(self) -> Change:
        row, limit = self.chosen_row(), self.cleaned_data["limit"]
        cells = {"section": row["section"], "limit": str(limit)}
        if row["seats"] and limit:
            cells["seats"] = str(limit)
        text = f"Let {row['section']} take {counted(limit, 'student')}"
        return RowChange(SECTIONS.name, cells, text, mode="extend")


class AddGroupForm(OfSectionForm):
    intro = "The new group is like this one. Any sections that hang on it are copied too."

    instructors = ListField(
        "instructors", lists.PEOPLE, required=False, help_text="Leave it empty to keep the same."
    )

    @classmethod
    def suits(cls, problem: Any, schema: Schema, table: str) -> bool:
        return bool(problem.requests or problem.cohorts)

    def change(self) -> Change:
        first = self.chosen_row()
        taken = set(map(name_key, self.problem.sections))
        family, codes, copies = [first], {}, []
        for row in family:
            codes[row["section"]] = unused_code(row["section"], taken)
            family += [each for each in self.tables["sections"] if each["parent"] == row["section"]]
            copy = row | {
                "section": codes[row["section"]],
                "course": course_of(row),
                "parent": codes.get(row["parent"], row["parent"]),
                "instructor": tuple(self.cleaned_data["instructors"]) or row["instructor"],
            }
            copies.append(cells_of(SECTIONS, copy))
        return AddSections(f"Add {some(codes.values(), 3)}, like {first['section']}", copies)


def _offers() -> dict[str, Offer]:
    usual = usual_offers(SCHEMA)
    offers = {
        "close-room": replace(usual["close-room"], form=ClosureForm),
        "absence": Offer(
            "Make an instructor unavailable",
            AbsenceForm,
            table="preferences",
            about={"instructor": "Make this instructor unavailable"},
        ),
        "put-sections": replace(usual["put-sections"], form=PutSectionForm),
        "add-group": Offer(
            "Add a group", AddGroupForm, table="sections", about={"section": "Add a group like it"}
        ),
        "limit": Offer(
            "Change a section's limit",
            LimitForm,
            table="sections",
            about={"section": "Change its limit"},
        ),
        "drop-sections": usual["drop-sections"],
    }
    for table, one, form in (
        ("rules", "rule", AddRuleForm),
        ("preferences", "preference", AddPreferenceForm),
    ):
        offers[f"add-{one}"] = Offer(f"Add a {one}", form, table=table)
        offers[f"drop-{one}"] = Offer(
            f"Drop a {one}", DropStatedForm, table=table, about={one: f"Drop this {one}"}
        )
        offers[f"weigh-{one}"] = Offer(f"Change a {one}'s weight", ReweighForm, table=table)
    offers["put-rooms"] = usual["put-rooms"]
    for table in ("patterns", "conflicts", "requests", "cohorts", "enrolments"):
        offers[f"put-{table}"] = replace(usual[f"put-{table}"], form=PutIfUsedForm)
    for table in ("patterns", "conflicts", "cohorts", "pins"):
        offers[f"drop-{table}"] = replace(usual[f"drop-{table}"], form=DropIfUsedForm)
    offers["drop-closures"] = replace(usual["drop-closures"], form=DropClosureForm)
    return offers | {"setting": usual["setting"]}


WHAT_IFS = WhatIfs(_offers(), change_types=(Restate, AddSections))
