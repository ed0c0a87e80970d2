"""The forms behind the lists of a plan of sections."""

from collections.abc import Sequence
from functools import partial
from typing import Any, cast

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted, name_key, some
from solver.sections.offers import offers_of
from timetabler.kinds.sections import cells, words
from timetabler.kinds.sections.forms.fields import DaysField, HoursFields, LengthField
from timetabler.kinds.sections.forms.stating import (
    AvailabilityFields,
    PreferenceFields,
    RuleFields,
    Stating,
)
from timetabler.kinds.sections.holding import STORAGE, has_rows, names_in, patterns_in, rows_in
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.rules import PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.times import GRID, LEAST_STEP
from timetabler.plans.cell_words import titled
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.forms.fields import CellField, ListField, suggestions_url
from timetabler.plans.forms.layout import Group, LaidOut, Line
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.models import Plan
from timetabler.tables import matching
from timetabler.tables.codes import Codes
from timetabler.tables.linking import relink
from timetabler.tables.table import Values


def section_layout(*, with_patterns: bool) -> list[Line]:
    """Return a section's fields, of which only those that its plan is likely to use are in view."""
    listed: list[Line] = ["patterns", "rooms"]
    generated: list[Line] = [("minutes", "day_sets"), ("seats", "features")]
    if with_patterns:
        when = [*listed, Group(generated, fold="Times from the grid, and rooms by size")]
    else:
        when = [*generated, Group(["rooms"], fold="List the rooms that it may have")]
    return [
        ("section", "title", "course"),
        "instructor",
        *when,
        Group([("part", "limit"), ("parent", "configuration")], fold="Its place in its course"),
        Group([("weeks", "first", "last"), "fortnightly"], fold="Only some weeks"),
        Group([("department", "merged_into")], fold="Department, and joint teaching"),
    ]


class SectionForm(LaidOut, RowForm):
    minutes = LengthField(help_text="Of a meeting, such as 2 h or 90 min.")

    released_fields = tuple(SECTIONS.released_headings.split(","))

    def layout(self) -> Sequence[Line]:
        return section_layout(with_patterns=has_rows(self.plan, "patterns"))


class RoomForm(LaidOut, RowForm):
    released_fields = ("room", "unavailable")

    def layout(self) -> Sequence[Line]:
        lines: list[Line] = [("room", "seats", "building"), "features"]
        if has_rows(self.plan, "patterns"):
            lines.append("unavailable")
        return lines


class ClosureForm(LaidOut, HoursFields, RowForm):
    room = forms.ChoiceField()

    def prepare(self) -> None:
        super().prepare()
        rooms = [(code, code) for code in sorted(self.storage.names(self.plan, "rooms"))]
        cast(forms.ChoiceField, self.fields["room"]).choices = [("", "Choose…"), *rooms]

    def layout(self) -> Sequence[Line]:
        return ["room", *self.hours_lines]

    def save(self) -> str:
        super().save()
        return f"{words.closure_sentence(self.values())}."


class JourneyForm(LaidOut, RowForm):
    intro = "Name two buildings or two rooms. A time between rooms overrides their buildings'."

    def prepare(self) -> None:
        super().prepare()
        for name in ("from", "to"):
            self.fields[name].widget.attrs["data-suggest"] = suggestions_url(self.plan, "places")

    def layout(self) -> Sequence[Line]:
        return [("from", "to", "minutes")]

    def save(self) -> str:
        super().save()
        return f"Saved {self.table.name_of(self.values())}."


class GridRowForm(LaidOut, RowForm):
    days = DaysField(help_text="On which these hours hold.")

    def layout(self) -> Sequence[Line]:
        return ["days", ("start", "end", "step")]

    def save(self) -> str:
        super().save()
        hours = words.hours_in_words(self.values() | {"weeks": ""})
        return f"The weekly grid has the hours {hours}."


class WeeklyGridForm(LaidOut, ChangeForm):
    intro = "A section may meet wherever its length fits into these hours. This replaces the grid."
    button = "Make the grid"

    days = DaysField(initial="MTWRF")
    start = CellField(GRID.column("start"), required=True)
    end = CellField(GRID.column("end"), required=True)
    step = forms.IntegerField(
        label="Starts every", min_value=LEAST_STEP, max_value=720, initial=60, help_text="Minutes."
    )
    pause = CellField(GRID.column("start"), required=False)
    resume = CellField(GRID.column("start"), required=False)

    def prepare(self) -> None:
        self.initial.update(start="09:00", end="18:00")
        for name, label in (("pause", "Nothing from"), ("resume", "Until")):
            self.fields[name].label, self.fields[name].help_text = label, ""

    def layout(self) -> Sequence[Line]:
        pause = Group([("pause", "resume")], fold="Keep a break free for everybody, such as lunch")
        return ["days", ("start", "end", "step"), pause]

    def save(self) -> str:
        given = self.cleaned_data
        spans = [(given["start"], given["end"])]
        if given["pause"] or given["resume"]:
            if not (given["pause"] and given["resume"] and given["pause"] < given["resume"]):
                raise ProblemError("Give the break a start, and a later end.")
            spans = [(given["start"], given["pause"]), (given["resume"], given["end"])]
        grid = [
            {"days": given["days"], "start": start, "end": end, "step": given["step"]}
            for start, end in spans
        ]
        before = STORAGE.load(self.plan)
        after = relink(SCHEMA, before | {"grid": grid}, check=["grid"])
        STORAGE.store_changes(self.plan, before, after)
        return f"Made the weekly grid, on {words.days_in_words(given['days'])}."


class StatedForm(Stating, RowForm):
    """A rule or a preference of the plan."""

    def prepare(self) -> None:
        super().prepare()
        if self.old:
            self.show(self.old)
        if not has_rows(self.plan, "patterns") and "patterns" in self.fields:
            del self.fields["patterns"]
        self.offer(names_in(self.plan), each=self.stated is RULES)

    def cell(self, column: str) -> tuple[forms.Field, Any]:
        return self.usual_field(self.table.column(column)), self.old and self.old[column]

    def values(self) -> Values:
        return self.row()

    def save(self) -> str:
        row = self.row()
        if row != self.old and row in rows_in(self.plan, self.table):
            raise ProblemError(f"The plan has this {self.table.one} already.")
        self.unmatched = self.storage.put(self.plan, self.table.name, row, self.old)
        return f"{words.sentence(row)}."


class RuleForm(RuleFields, StatedForm):
    left_out = tuple(RULES.defaults)


class PreferenceForm(PreferenceFields, StatedForm):
    intro = "Say which sections it is about, or leave that blank for all of them."
    left_out = tuple(PREFERENCES.defaults)


class AvailabilityForm(AvailabilityFields, StatedForm):
    intro = "Instructors are those whom the sections name."
    left_out = tuple(PREFERENCES.defaults)


def _courses_in(plan: Plan, subject: str) -> Codes:
    return Codes(names_in(plan).courses)


class CohortForm(RowForm):
    intro = "A run divides the cohort among the groups of each of its courses."

    def prepare(self) -> None:
        super().prepare()
        cast(ListField, self.fields["courses"]).look_in(partial(_courses_in, self.plan))


class RequestsForm(RowForm):
    """All the courses of one student, which are a row each."""

    intro = "A run puts the student into one group of each part of these courses."
    left_out = ("course",)

    courses = ListField("courses")

    def prepare(self) -> None:
        super().prepare()
        cast(ListField, self.fields["courses"]).look_in(partial(_courses_in, self.plan))
        if self.old:
            student = self.storage.cell_text(self.table, self.table.column("student"))
            rows = self.storage.query(self.plan, self.table).alias(student=student)
            own = rows.filter(student=self.old["student"])
            self.initial["courses"] = [record.cells["course"] for record in own]

    def save(self) -> str:
        before = self.storage.load(self.plan)
        kept = before["requests"]
        if self.old:
            kept = [row for row in kept if row["student"] != self.old["student"]]
        student = Codes(row["student"] for row in kept).spelling(self.cleaned_data["student"])
        courses = self.cleaned_data["courses"]
        rows = [*kept, *({"student": student, "course": course} for course in courses)]
        after = relink(SCHEMA, before | {"requests": rows}, check=())
        self.storage.store_changes(self.plan, before, after)
        self.unmatched = matching.unmatched(SCHEMA.matches, after, before)
        return f"{student} asks for {some(courses)}."


class PinForm(LaidOut, RowForm):
    """It finds the pattern from its days and start, since the grid's patterns are in no list."""

    left_out = ("pattern",)

    section = forms.ChoiceField()
    days = DaysField()
    start = CellField(GRID.column("start"), required=True)
    pattern = forms.CharField(
        required=False,
        help_text="Its code, where several patterns have these days and this start.",
    )

    def prepare(self) -> None:
        super().prepare()
        self.fields["start"].label = "Start"
        sections = names_in(self.plan).sections
        choices = [(code, titled(code, title)) for code, title in sections.items()]
        cast(forms.ChoiceField, self.fields["section"]).choices = [("", "Choose…"), *choices]
        if self.old and (pattern := patterns_in(self.plan).get(self.old["pattern"])):
            days = cells.days_cell({meeting.day for meeting in pattern.meetings})
            self.initial.update(days=days, start=min(each.start for each in pattern.meetings))

    def layout(self) -> Sequence[Line]:
        return ["section", "days", "start", "rooms", Group(["pattern"], fold="Name the pattern")]

    def values(self) -> Values:
        return super().values() | {"pattern": self._pattern()}

    def save(self) -> str:
        super().save()
        return f"Pinned {self.cleaned_data['section']}."

    def _pattern(self) -> str:
        given = self.cleaned_data
        code = given["section"]
        problem = SCHEMA.problem(self.storage.load(self.plan) | {"pins": []})
        if code not in problem.index:
            main = problem.sections[code].merged_into
            raise ProblemError(f"{code} is taught with {main}. Pin that one.")
        offer = offers_of(problem)[problem.index[code]]
        if given["rooms"] and offer.rooms.weights.keys().isdisjoint(given["rooms"]):
            raise ProblemError(f"{code} may not use {some(given['rooms'])}.")
        fitting = [
            pattern.code
            for pattern in map(problem.pattern, offer.patterns.weights)
            if cells.days_cell({each.day for each in pattern.meetings}) == given["days"]
            and min(each.start for each in pattern.meetings) == given["start"]
        ]
        if not fitting:
            labels = [problem.pattern(each).label for each in offer.patterns.weights]
            raise ProblemError(f"{code} may not meet then. It may have {some(labels, 3)}.")
        named = [each for each in fitting if name_key(each) == name_key(given["pattern"])]
        if self.old and self.old["pattern"] in fitting:
            named.append(self.old["pattern"])
        if len(fitting) > 1 and not named:
            raise ProblemError(
                f"{counted(len(fitting), 'pattern')} start then. Name one of {some(fitting)}."
            )
        return (named or fitting)[0]
