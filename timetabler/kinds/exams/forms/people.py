"""The forms of absences and special arrangements, each of which takes many people at once."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.placements import SIDE_ROOMS
from solver.core.words import counted
from timetabler.kinds.exams import availability
from timetabler.kinds.exams.forms.fields import PeriodsField, check_known, periods_of
from timetabler.kinds.exams.forms.when import WhenField, was_offered, ways_of
from timetabler.kinds.exams.when import periods_in
from timetabler.plans.forms.fields import ListField
from timetabler.plans.forms.rows import RowForm
from timetabler.plans.models import Plan
from timetabler.tables import lists
from timetabler.tables.codes import Codes, did_you_mean
from timetabler.tables.limits import check_limit
from timetabler.tables.matching import with_nearest
from timetabler.tables.table import Values


def named_by_exams(plan: Plan, role: str) -> list[str]:
    """Return the plan's staff or cohorts."""
    lists_of_names = plan.exams.values_list(availability.SUBJECTS[role], flat=True)
    return sorted({name for names in lists_of_names for name in names})


class PeopleForm(RowForm):
    """Gives a row to each of the people listed, in place of any rows that are being edited."""

    def student_codes(self) -> set[str]:
        return set(self.plan.students.values_list("code", flat=True))

    def other_rows(self) -> list[Values]:
        rows = self.storage.load(self.plan)[self.table.name]
        edited = {row.pk for row in self.rows}
        return [row for row in rows if row["id"] not in edited]


class AbsenceForm(PeopleForm):
    intro = "Their exams will be held to suit."
    fields_template = "exams/absence_fields.html"
    ways = property(ways_of)
    left_out = ("person",)
    field_order = ["role", "people", "only", "when", "periods"]

    role = forms.ChoiceField(
        label="Who",
        choices=[(role, subject.capitalize()) for role, subject in availability.SUBJECTS.items()],
        widget=forms.RadioSelect,
    )
    people = ListField(
        "people",
        lists.PEOPLE,
        label="Their ids or names",
        help_text="You can paste a column of them. They need not have an exam yet.",
    )
    only = forms.TypedChoiceField(
        label="They",
        choices=[(False, "Cannot attend"), (True, "Can attend only")],
        coerce=lambda value: value == "True",
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )
    when = WhenField(label="At these times", required=False)
    periods = PeriodsField(required=False)

    def prepare(self) -> None:
        super().prepare()
        self.all_periods = periods_of(self.plan)
        self.initial["people"] = list(dict.fromkeys(row.person for row in self.rows))

    def clean_people(self) -> list[str]:
        known = self._known()
        people = lists.settled(self.cleaned_data["people"], known)
        return list(dict.fromkeys(map(known.spelling, people)))

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if len({row.role for row in self.rows}) > 1:
            self.add_error(None, "Go back, and tick only students, only staff or only cohorts.")
        if self.errors:
            return given
        if given["only"] is None:
            given["only"] = bool(self.old and self.old["only"])
        if not was_offered(self.data):
            self._clean_as_released()
        elif availability.is_double_negative(given):
            self.add_error(
                "when", "Give the times that they cannot attend, without “not” or “never”."
            )
        elif availability.says_only(self.data.get("when", "")) and not given["only"]:
            self.add_error("only", "Your words say “only”, so choose “Can attend only”.")
        if not (self.errors or given["when"] or given["periods"]):
            self.add_error(None, "Give a date, tick some times or periods, or say when in words.")
        return given

    def save(self) -> str:
        """Someone who has a row with these words already keeps it, and it gains these periods."""
        values, people, rows = self.values(), self.cleaned_data["people"], self.other_rows()
        held = {
            row["person"]: row
            for row in rows
            if all(row[name] == values[name] for name in ("role", "only", "when"))
        }
        for person in people:
            if person not in held:
                held[person] = self.table.defaults | {"person": person}
                rows.append(held[person])
            listed = {*held[person]["periods"], *values["periods"]}
            in_order = tuple(period.code for period in self.all_periods if period.code in listed)
            held[person].update(values, periods=in_order)
        check_limit(self.table, len(rows))
        self.storage.store(self.plan, {self.table.name: rows})
        self.unmatched = self._strangers() + self._no_periods(values)
        who = people[0] if len(people) == 1 else counted(len(people), "person")
        return f"{who} {availability.in_words(values, self.all_periods)}."

    def _clean_as_released(self) -> None:
        """The first release's form had no words, and its dates stood for today's periods."""
        given = self.cleaned_data
        dated = periods_in(given["when"], self.all_periods)
        if given["when"] and not dated:
            self.add_error("when", "No period falls on those dates.")
        given["periods"] += dated
        given["when"] = self.old["when"] if self.old else ""

    def _known(self, role: str = "") -> Codes:
        """Return the people of a role who have an exam. The usual role is the one chosen."""
        role = role or self.cleaned_data.get("role", "student")
        if role == "student":
            return Codes(sorted(self.student_codes()))
        return Codes(named_by_exams(self.plan, role))

    def _strangers(self) -> list[str]:
        """Warn of the people who have no exam, since a mistyped id would help nobody."""
        role, known = self.cleaned_data["role"], self._known()
        strangers = [person for person in self.cleaned_data["people"] if person not in known]
        if not strangers:
            return []
        warning = (
            f"The plan's {availability.SUBJECTS[role]} do not yet include "
            f"{with_nearest(strangers, known)}. This is kept, and counts once they have an exam."
        )
        for other, subject in availability.SUBJECTS.items():
            if other != role and strangers[0] in self._known(other):
                warning += f" “{strangers[0]}” is among the {subject}, so check “Who”."
        return [warning]

    def _no_periods(self, values: Values) -> list[str]:
        if availability.meaning_among(self.all_periods)(values) or not self.all_periods:
            return []
        if values["only"]:
            return ["The plan has no such period, so this gives them no time to attend."]
        return ["The plan has no such period at present, so this changes nothing yet."]


class ArrangementForm(PeopleForm):
    intro = "Only schedulers, administrators and each student's own link show these."
    left_out = ("student",)
    field_order = ["students", "extra_time"]

    room = forms.ChoiceField(
        choices=[("", "With everybody else"), *((each, f"A {each} room") for each in SIDE_ROOMS)],
        required=False,
        widget=forms.RadioSelect,
        help_text="The features “separate” and “small-group” keep a room for these students.",
    )
    students = ListField("students", help_text="You can paste a column of ids.")

    def prepare(self) -> None:
        super().prepare()
        if self.old:
            self.initial["students"] = [self.old["student"]]

    def clean_students(self) -> list[str]:
        """A mistyped id would help nobody, so only students whom the plan knows are taken."""
        known = self.student_codes()
        if self.old:
            known.add(self.old["student"])
        codes = Codes(sorted(known))
        students = lists.settled(self.cleaned_data["students"], codes)
        check_known(students, codes, "student")
        return list(students)

    def clean(self) -> dict[str, Any]:
        if not (self.errors or self.cleaned_data["extra_time"] or self.cleaned_data["room"]):
            self.add_error(None, "Give some extra time, or a kind of room.")
        return self.cleaned_data

    def cell_values(self, cleaned: Values) -> Values:
        if "student" in cleaned and self.old and cleaned["student"] != self.old["student"]:
            known = Codes(sorted(self.student_codes()))
            if cleaned["student"] not in known:
                student = cleaned["student"]
                raise ProblemError(
                    f"This plan has no student “{student}”.{did_you_mean(student, known)}"
                )
        return super().cell_values(cleaned)

    def check_stored(self, row: Values) -> list[str]:
        if not (row["extra_time"] or row["room"]):
            raise ProblemError("Give some extra time, or a kind of room.")
        return []

    def save(self) -> str:
        values, students = self.values(), self.cleaned_data["students"]
        rows = {row["student"]: row for row in self.other_rows()}
        for student in students:
            rows[student] = rows.get(student, self.table.defaults) | values | {"student": student}
        self.storage.store(self.plan, {self.table.name: list(rows.values())})
        return f"Saved the arrangements of {counted(len(students), 'student')}."
