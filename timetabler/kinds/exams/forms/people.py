"""The forms of absences and special arrangements, each of which takes many people at once."""

from typing import Any

from django import forms

from solver.core.placements import SIDE_ROOMS
from solver.core.words import counted
from timetabler.kinds.exams.forms.fields import PeriodsField, check_known
from timetabler.plans.forms.fields import DayField, ListField
from timetabler.plans.forms.rows import RowForm
from timetabler.tables import lists
from timetabler.tables.codes import Codes
from timetabler.tables.table import Values


class PeopleForm(RowForm):
    """Gives a row to each of the people listed, in place of any row that is being edited."""

    def known_people(self, listed: tuple[str, ...], known: set[str], noun: str) -> list[str]:
        """A mistyped id would help nobody, so only people whom the plan knows are taken."""
        if self.old:
            known = known | {self.old[self.table.columns[0].name]}
        codes = Codes(sorted(known))
        people = lists.settled(listed, codes)
        check_known(people, codes, noun)
        return list(people)

    def student_codes(self) -> set[str]:
        return set(self.plan.students.values_list("code", flat=True))

    def other_rows(self) -> list[Values]:
        rows = self.storage.load(self.plan)[self.table.name]
        return [row for row in rows if not self.old or row["id"] != self.old["id"]]


class AbsenceForm(PeopleForm):
    intro = "None of these people's exams will be put in these periods, such as on a holy day."
    left_out = ("person",)
    field_order = ["role", "people", "first_day", "last_day"]

    role = forms.ChoiceField(
        label="Who cannot attend",
        choices=[("student", "Students"), ("staff", "Staff")],
        widget=forms.RadioSelect,
    )
    people = ListField("people", lists.PEOPLE, help_text="You can paste a column of ids.")
    first_day = DayField(label="Away from", required=False)
    last_day = DayField(label="Until", required=False, help_text="Leave it blank for one day.")
    periods = PeriodsField(label="Or in these periods", required=False)

    def prepare(self) -> None:
        super().prepare()
        if self.old:
            self.initial["people"] = [self.old["person"]]

    def clean_people(self) -> list[str]:
        listed = self.cleaned_data["people"]
        if self.cleaned_data.get("role") != "staff":
            return self.known_people(listed, self.student_codes(), "student")
        staff = {code for own in self.plan.exams.values_list("staff", flat=True) for code in own}
        return self.known_people(listed, staff, "exam attended by")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        first = given["first_day"] or given["last_day"]
        if first:
            last = given["last_day"] or first
            periods = self.plan.periods.filter(date__range=(first, last))
            given["periods"] += periods.values_list("code", flat=True)
            if last < first:
                self.add_error("last_day", "The last day cannot be before the first.")
            elif not periods:
                self.add_error("first_day", "No period falls on those dates.")
        elif not given["periods"]:
            self.add_error(None, "Give a date, or tick at least one period.")
        return given

    def save(self) -> str:
        """Someone who is absent already keeps one row, which gains these periods."""
        values, people, rows = self.values(), self.cleaned_data["people"], self.other_rows()
        held = {row["person"]: row for row in rows if row["role"] == values["role"]}
        in_order = list(self.plan.periods.values_list("code", flat=True))
        for person in people:
            if person not in held:
                held[person] = self.table.defaults | {"person": person}
                rows.append(held[person])
            away = {*held[person]["periods"], *values["periods"]}
            held[person].update(values, periods=tuple(code for code in in_order if code in away))
        self.storage.store(self.plan, {self.table.name: rows})
        who = people[0] if len(people) == 1 else counted(len(people), "person")
        return f"{who} cannot attend in {counted(len(set(values['periods'])), 'period')}."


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
        return self.known_people(self.cleaned_data["students"], self.student_codes(), "student")

    def clean(self) -> dict[str, Any]:
        if not (self.errors or self.cleaned_data["extra_time"] or self.cleaned_data["room"]):
            self.add_error(None, "Give some extra time, or a kind of room.")
        return self.cleaned_data

    def save(self) -> str:
        values, students = self.values(), self.cleaned_data["students"]
        rows = {row["student"]: row for row in self.other_rows()}
        for student in students:
            rows[student] = rows.get(student, self.table.defaults) | values | {"student": student}
        self.storage.store(self.plan, {self.table.name: list(rows.values())})
        return f"Saved the arrangements of {counted(len(students), 'student')}."
