"""The forms about people: what students take, and when anyone cannot attend."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler.plans.editor import ChangeForm
from timetabler.plans.enrolling import enrol, withdraw
from timetabler.plans.forms.fields import (
    CodesField,
    DayField,
    PeriodsField,
    check_known,
    split_lines,
)
from timetabler.plans.forms.rows import CodedForm
from timetabler.plans.models import Absence, Enrolment


class StudentForm(CodedForm):
    table = "students"
    exams = CodesField("exams", label="Enrolled in")

    def prepare(self) -> None:
        super().prepare()
        if self.rows:
            taken = self.row.enrolments.order_by("exam__code")
            self.initial["exams"] = list(taken.values_list("exam__code", flat=True))

    def save(self) -> str:
        code, exams = self.cleaned_data["code"], self.cleaned_data["exams"]
        done = self.store(code=code)
        enrol(self.plan, [code], exams)
        withdraw(self.plan, self.row.enrolments.exclude(exam__code__in=exams))
        return done


class EnrolmentForm(ChangeForm):
    students = CodesField(
        "students", help_text="You can paste a column of ids. A new id adds a student to the plan."
    )
    exams = CodesField("exams", help_text="Each of the students is enrolled in each of these.")

    def prepare(self) -> None:
        for row in self.rows:
            self.initial = {"students": [row.student.code], "exams": [row.exam.code]}

    def save(self) -> str:
        known = set(self.plan.students.values_list("code", flat=True))
        students = split_lines(self.cleaned_data["students"], known)
        exams = self.cleaned_data["exams"]
        added = enrol(self.plan, students, exams)
        if not added and not self.rows:
            raise ProblemError("The plan has all of these enrolments already.")
        edited = Enrolment.objects.filter(pk__in=[row.pk for row in self.rows])
        withdraw(self.plan, edited.exclude(student__code__in=students, exam__code__in=exams))
        done = "Saved the enrolment" if self.rows else f"Added {counted(added, 'enrolment')}"
        new = len(set(students) - known)
        return f"{done}, with {counted(new, 'new student')}." if new else f"{done}."


class AbsenceForm(ChangeForm):
    intro = "None of these people's exams will be put in these periods, such as on a holy day."
    role = forms.ChoiceField(
        label="Who cannot attend",
        choices=[("student", "Students"), ("staff", "Staff")],
        initial="student",
        widget=forms.RadioSelect,
    )
    people = CodesField("people", help_text="You can paste a column of ids.")
    first_day = DayField(label="Away from", required=False)
    last_day = DayField(label="Until", required=False, help_text="Leave it blank for one day.")
    periods = PeriodsField(label="Or in these periods", required=False)

    def prepare(self) -> None:
        for row in self.rows:
            self.initial = {"role": row.role, "people": [row.person], "periods": row.periods}

    def clean_people(self) -> list[str]:
        """A mistyped id would protect nobody, so only people whom the plan knows are taken."""
        if self.cleaned_data.get("role") == "staff":
            lists = self.plan.exams.values_list("staff", flat=True)
            known, noun = {code for each in lists for code in each}, "exam attended by"
        else:
            known, noun = set(self.plan.students.values_list("code", flat=True)), "student"
        known.update(row.person for row in self.rows)
        people = split_lines(self.cleaned_data["people"], known)
        check_known(people, known, noun)
        return people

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
        role, people = self.cleaned_data["role"], self.cleaned_data["people"]
        self.plan.absences.filter(pk__in=[row.pk for row in self.rows]).delete()
        held = {row.person: row for row in self.plan.absences.filter(role=role)}
        in_order = list(self.plan.periods.values_list("code", flat=True))
        rows = [
            held.get(code) or Absence(plan=self.plan, person=code, role=role) for code in people
        ]
        for row in rows:
            away = {*row.periods, *self.cleaned_data["periods"]}
            row.periods = [code for code in in_order if code in away]
        Absence.objects.bulk_update([row for row in rows if row.pk], ["periods"], batch_size=200)
        Absence.objects.bulk_create(row for row in rows if not row.pk)
        who = people[0] if len(people) == 1 else counted(len(people), "person", "people")
        return (
            f"{who} cannot attend in {counted(len(set(self.cleaned_data['periods'])), 'period')}."
        )
