"""The forms that add, change and delete a course."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache, partial
from typing import Any

from django import forms
from django.core.validators import MaxLengthValidator

from solver.core.errors import ProblemError
from solver.core.words import counted, listed, name_key
from solver.sections.grid import grid_patterns
from solver.sections.records import EACH, Section
from solver.sections.rules import duration
from solver.sections.times import teaching_weeks, weeks_between
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.building import grid_of
from timetabler.kinds.sections.course_edits import sections_in, with_course, without_course
from timetabler.kinds.sections.course_shapes import CourseShape, PartShape, shape_of
from timetabler.kinds.sections.forms.fields import LengthField
from timetabler.kinds.sections.holding import STORAGE
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.kinds.sections.tables.times import WEEKS
from timetabler.kinds.sections.words import SPAN, part_in_words
from timetabler.kinds.teaching.tables import term_of
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.forms.fields import CellField, DayField, ListField, suggestions_url
from timetabler.plans.forms.layout import Group, LaidOut, Line
from timetabler.plans.lists import in_words
from timetabler.tables import limits, lists, matching
from timetabler.tables.linking import certain_names
from timetabler.tables.table import Values

BLANK_PARTS = 4  # offered beyond those that a course has, or the lecture of a new one
LONGEST_NAME = 40  # of a course's code or a part, so that the codes made of them are not too long
MOST_GROUPS = 200
MOST_EFFECTS = 6
WHEN = {
    "all": "Every week",
    "first_half": "The first half of the term",
    "second_half": "The second half of the term",
    cells.ODD: "Odd weeks",
    cells.EVEN: "Even weeks",
    "fortnightly": "Every other week, odd or even as suits",
    "listed": "These weeks…",
    "dates": "Between two dates…",
}


def _name_field(column: str, label: str, about: str, *, required: bool) -> CellField:
    field = CellField(replace(SECTIONS.column(column), label=label, about=about), required=required)
    field.validators.append(MaxLengthValidator(LONGEST_NAME))
    return field


def _part_fields() -> dict[str, forms.Field]:
    """None is required, since a part without a name is left out."""
    return {
        "name": _name_field("part", "Name", "Such as Lecture or Lab.", required=False),
        "meetings": forms.IntegerField(
            label="Meetings a week", required=False, min_value=1, max_value=14, initial=1
        ),
        "minutes": LengthField(label="Length of each", help_text="Such as 1 h or 50 min."),
        "group_size": forms.IntegerField(
            label="In groups of",
            required=False,
            min_value=1,
            max_value=limits.MOST_SEATS,
            help_text="Blank for the whole course.",
        ),
        "instructors": ListField("instructors", lists.PEOPLE, label="Instructors", required=False),
        "features": ListField("features", lists.CODES, label="Its room must have", required=False),
        "when": forms.ChoiceField(
            label="Weeks", choices=list(WHEN.items()), initial="all", required=False
        ),
        "weeks": CellField(replace(WEEKS, label="Which", about="Such as 1-6, 8."), required=False),
        "first": DayField(label="From", required=False),
        "last": DayField(label="Until", required=False),
        "different_days": forms.BooleanField(
            label="Its meetings are on different days", required=False, initial=True
        ),
        "follows": forms.BooleanField(
            label="It follows the first part in the week", required=False
        ),
        "together": forms.BooleanField(
            label="Its instructors all teach every group", required=False
        ),
        "no_room": forms.BooleanField(label="It needs no room", required=False),
    }


class CourseForm(LaidOut, ChangeForm):
    """`rows` hold one section of the course that is being changed."""

    intro = "Its times come from the weekly grid, and its rooms from their seats and features."

    code = _name_field("course", "Code", "Such as BIO101.", required=True)
    title = CellField(SECTIONS.column("title"), required=False)
    students = forms.IntegerField(
        label="Expected students",
        min_value=1,
        max_value=limits.MOST_SEATS,
        help_text="It has places for this many.",
    )
    department = CellField(replace(SECTIONS.column("department"), about=""), required=False)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        self.notes: list[str] = []
        self._read()
        old = self.old
        self.part_count = (len(old.parts) if old else 1) + BLANK_PARTS
        self.fields["department"].widget.attrs["data-suggest"] = suggestions_url(
            self.plan, "departments"
        )
        names = cache(partial(certain_names, SCHEMA, self.tables))
        for at in range(self.part_count):
            for name, field in _part_fields().items():
                self.fields[f"{name}_{at}"] = field
                if isinstance(field, ListField):
                    field.bind(self.plan)
                    field.look_in(names)
        del self.fields["follows_0"]
        if old is None:
            self.initial.update(name_0="Lecture", minutes_0=60)
            return
        self.initial.update(
            code=old.code,
            title=old.title,
            students=old.students or None,
            department=old.department,
            seen=self._digest(),
        )
        for part in old.parts:
            shown = self._shown_part(part)
            self.initial.update({f"{name}_{part.position}": shown[name] for name in shown})

    def _read(self) -> None:
        self.tables = STORAGE.load(self.plan)
        self.mondays = teaching_weeks(term_of(self.tables))
        self.old: CourseShape | None = None
        if self.rows:
            code = course_of(STORAGE.values(SECTIONS, self.rows[0]))
            if own := sections_in(self.tables, code):
                self.old = shape_of(code, own, self.tables["rules"])

    def _digest(self) -> str:
        return hashlib.sha256(repr(self.old).encode()).hexdigest()[:16]

    def _halves(self) -> dict[str, str]:
        """Return the weeks of each half of the term, if it has two."""
        count = len(self.mondays)
        if count < 2:
            return {}
        middle = math.ceil(count / 2)
        return {
            "first_half": cells.weeks_cell(range(1, middle + 1)),
            "second_half": cells.weeks_cell(range(middle + 1, count + 1)),
        }

    def _shown_part(self, part: PartShape) -> Values:
        named = {weeks: name for name, weeks in self._halves().items()}
        named |= {"": "all", cells.ODD: cells.ODD, cells.EVEN: cells.EVEN}
        when = named.get(part.weeks, "listed")
        if part.fortnightly:
            when = "fortnightly"
        elif part.first or part.last:
            when = "dates"
        return vars(part) | {
            "when": when,
            "different_days": part.different_days or part.meetings == 1,
            "together": not part.in_turn,
            "no_room": not part.needs_room,
        }

    def layout(self) -> Sequence[Line]:
        parts: list[Group] = []
        for at in reversed(range(self.part_count)):
            part = self._part_layout(at)
            if part.is_open or any(later.is_open for later in parts):
                parts.insert(0, part)
            else:  # only one blank part is offered at a time
                parts = [replace(part, lines=[*part.lines, *parts])]
        return [("code", "title"), ("students", "department"), *parts]

    def _part_layout(self, at: int) -> Group:
        def line(*names: str) -> tuple[str, ...]:
            return tuple(f"{name}_{at}" for name in names)

        name = self[f"name_{at}"].value()
        fold = "Add a part, such as a tutorial or a lab"
        if self.old and at < len(self.old.parts):
            fold = part_in_words(self.old.parts[at])
            self.fields[f"name_{at}"].help_text = "Empty it to delete the part."
        elif name:
            fold = f"Part {at + 1}"
        lines: list[Line] = [
            line("name", "meetings", "minutes"),
            line("group_size", "instructors", "features"),
            line("when"),
            Group([line("weeks")], only_if=f"when_{at}: listed"),
            Group([line("first", "last")], only_if=f"when_{at}: dates"),
            line("different_days", "follows"),
            line("no_room", "together"),
        ]
        return Group(lines, fold=fold, is_open=bool(name))

    def clean_code(self) -> str:
        if self.cleaned_data["code"].lower() == EACH:
            raise forms.ValidationError(f"In rules, “{EACH}” stands for every course.")
        return self.cleaned_data["code"]

    def clean(self) -> dict[str, Any]:
        self._read()  # again, now that the plan is locked
        if self.rows and self.cleaned_data.get("seen") != self._digest():
            raise forms.ValidationError("A colleague has just changed this course. Open it again.")
        if self.errors:
            return self.cleaned_data
        self.parts = [part for at in range(self.part_count) if (part := self._part(at))]
        if self.errors:
            return self.cleaned_data
        if not self.parts:
            self.add_error("name_0", "A course needs at least one part.")
        names: set[str] = set()
        for part in self.parts:
            own = set(map(name_key, part.meeting_names))
            if not names.isdisjoint(own):
                self.add_error(f"name_{part.position}", "Another part has this name.")
            names |= own
            self._check(part)
        return self.cleaned_data

    def _part(self, at: int) -> PartShape | None:
        given: Values = {name: self.cleaned_data.get(f"{name}_{at}") for name in _part_fields()}
        old = self.old.parts[at] if self.old and at < len(self.old.parts) else None
        if not given["name"]:
            if at and not old and (given["minutes"] or given["group_size"]):
                self.add_error(f"name_{at}", "Give this part a name.")
            return None
        if not given["minutes"]:
            self.add_error(f"minutes_{at}", "Say how long each meeting is.")
            return None
        students, size = self.cleaned_data["students"], given["group_size"]
        groups = math.ceil(students / size) if size else 1
        if old and self.old and (students, size) == (self.old.students, old.group_size):
            groups = old.groups  # somebody may have added one by hand
        if groups > MOST_GROUPS:
            self.add_error(f"group_size_{at}", f"That would be over {MOST_GROUPS} groups.")
        return PartShape(
            position=at,
            name=given["name"],
            minutes=given["minutes"],
            meetings=given["meetings"] or 1,
            groups=groups,
            group_size=size if groups > 1 else None,
            instructors=tuple(given["instructors"]),
            in_turn=not given["together"],
            needs_room=not given["no_room"],
            features=tuple(given["features"]),
            different_days=given["different_days"],
            follows=bool(given["follows"]),
            **self._span(at, given, old),
        )

    def _span(self, at: int, given: Values, old: PartShape | None) -> Values:
        """Return a part's weeks and dates. While their sort is unchanged, any others stay."""
        when = given["when"] or "all"
        span = {}
        if old and when == self._shown_part(old)["when"]:
            span = {name: getattr(old, name) for name in SPAN}
        if when in ("first_half", "second_half"):
            if not self._halves():
                self.add_error(f"when_{at}", "First give the term's dates, of two weeks or more.")
            span["weeks"] = self._halves().get(when, "")
        elif when in (cells.ODD, cells.EVEN):
            span["weeks"] = when
        elif when == "fortnightly":
            span["fortnightly"] = True
        elif when == "listed":
            if not given["weeks"]:
                self.add_error(f"weeks_{at}", "List the weeks.")
            span["weeks"] = given["weeks"]
        elif when == "dates":
            first, last = given["first"] or date.min, given["last"] or date.max
            if not (given["first"] or given["last"]):
                self.add_error(f"first_{at}", "Give a first day, a last day or both.")
            elif last < first or (self.mondays and not weeks_between(self.mondays, first, last)):
                self.add_error(f"last_{at}", "The term has no week between these dates.")
            span |= {"first": given["first"], "last": given["last"]}
        return span

    def _check(self, part: PartShape) -> None:
        """Refuse what the grid cannot give, and note what no room can."""
        at = part.position
        if grid := grid_of(self.tables):
            patterns = grid_patterns(grid, Section("", minutes=part.minutes), len(self.mondays))
            days = {pattern.meetings[0].day for pattern in patterns}
            if not patterns:
                length = duration(part.minutes)
                self.add_error(f"minutes_{at}", f"The weekly grid has no stretch of {length}.")
            elif part.different_days and part.meetings > len(days):
                self.add_error(f"meetings_{at}", f"It fits on only {counted(len(days), 'day')}.")
        if part.follows and self._first_week(part) < self._first_week(self.parts[0]):
            self.add_error(f"follows_{at}", f"It begins weeks before {self.parts[0].name} does.")

        size = part.group_size or self.cleaned_data["students"]
        features = set(map(name_key, part.features))
        rooms = self.tables["rooms"]
        equipped = [room for room in rooms if features <= set(map(name_key, room["features"]))]
        if part.needs_room and equipped and all((room["seats"] or 0) < size for room in equipped):
            needs = listed([counted(size, "seat"), *part.features])
            self.notes.append(f"No room has the {needs} that {part.name} needs.")

    def _first_week(self, part: PartShape) -> int:
        weeks = set(cells.week_numbers(part.weeks, len(self.mondays)))
        dated = weeks_between(self.mondays, part.first or date.min, date.max)
        return max(min(weeks, default=1), min(dated, default=1))

    def warnings(self) -> list[str]:
        return super().warnings() + self.notes

    def save(self) -> str:
        given = self.cleaned_data
        shape = CourseShape(
            code=given["code"],
            title=given["title"],
            department=given["department"],
            students=given["students"],
            parts=tuple(self.parts),
        )
        after = with_course(self.tables, shape, instead_of=self.old.code if self.old else "")
        STORAGE.store_changes(self.plan, self.tables, after)
        self.notes += matching.unmatched(SCHEMA.matches, after, self.tables)
        sections = counted(len(sections_in(after, shape.code)), "section")
        return f"{'Saved' if self.old else 'Added'} the course {shape.code}, with {sections}."


class DeleteCourseForm(ChangeForm):
    """`rows` hold one section of the course."""

    button = "Delete"
    tone = "danger"

    def prepare(self) -> None:
        self.code = course_of(STORAGE.values(SECTIONS, self.rows[0]))
        tables = STORAGE.load(self.plan)
        sections = counted(len(sections_in(tables, self.code)), "section")
        effects = without_course(tables, self.code).side_effects
        asked = sum(effect.table.name == "requests" for effect in effects)
        others = in_words([effect for effect in effects if effect.table.name != "requests"])
        sentences = [f"This deletes its {sections}.", *others[:MOST_EFFECTS]]
        if len(others) > MOST_EFFECTS:
            sentences.append(f"There are {len(others) - MOST_EFFECTS:,} more like these.")
        if asked:
            sentences.append(f"It is taken from the requests of {counted(asked, 'student')}.")
        self.intro = " ".join([*sentences, "You can undo this from the plan's history."])

    def save(self) -> str:
        before = STORAGE.load(self.plan)
        if not sections_in(before, self.code):
            raise ProblemError("Somebody has just deleted or renamed this course.")
        STORAGE.store_changes(self.plan, before, without_course(before, self.code).tables)
        return f"Deleted the course {self.code}."
