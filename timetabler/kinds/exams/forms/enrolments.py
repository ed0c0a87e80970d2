"""The forms about what students take."""

from django import forms

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler.kinds.exams.enrolling import enrol, withdraw
from timetabler.kinds.exams.forms.fields import CodesField
from timetabler.kinds.exams.models import Enrolment, Student
from timetabler.kinds.exams.storage import STORAGE
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.forms.fields import CellField, ListField
from timetabler.plans.signals import person_renamed
from timetabler.tables import edits, lists
from timetabler.tables.codes import Codes
from timetabler.tables.table import code


class StudentForm(ChangeForm):
    code = CellField(code("code"), required=True)
    exams = CodesField("exams", label="Enrolled in")

    def prepare(self) -> None:
        self.student = self.rows[0] if self.rows else Student(plan=self.plan)
        if self.rows:
            taken = self.student.enrolments.order_by("exam__code")
            exams = list(taken.values_list("exam__code", flat=True))
            self.initial = {"code": self.student.code, "exams": exams}

    def clean_code(self) -> str:
        given = self.cleaned_data["code"]
        if self.plan.students.filter(code=given).exclude(pk=self.student.pk).exists():
            raise forms.ValidationError(f"{given} is already one of this plan's students.")
        return given

    def save(self) -> str:
        student, exams = self.student, self.cleaned_data["exams"]
        old, student.code = student.code, self.cleaned_data["code"]
        student.save()
        if self.rows and old != student.code:
            before = STORAGE.load(self.plan)
            outcome = edits.follow(STORAGE.schema, before, "students", {old: student.code})
            STORAGE.store_changes(self.plan, before, outcome.tables)
            person_renamed.send(self, plan=self.plan, old=old, new=student.code)
        enrol(self.plan, [student.code], exams)
        withdraw(self.plan, student.enrolments.exclude(exam__code__in=exams))
        return f"{'Saved' if self.rows else 'Added'} the student {student}."


class EnrolmentForm(ChangeForm):
    students = ListField(
        "students", help_text="You can paste a column of ids. A new id adds a student to the plan."
    )
    exams = CodesField("exams", help_text="Each of the students is enrolled in each of these.")

    def prepare(self) -> None:
        if self.rows:
            self.initial = {
                "students": list(dict.fromkeys(row.student.code for row in self.rows)),
                "exams": list(dict.fromkeys(row.exam.code for row in self.rows)),
            }

    def save(self) -> str:
        known = set(self.plan.students.values_list("code", flat=True))
        students = lists.settled(self.cleaned_data["students"], Codes(known))
        exams = self.cleaned_data["exams"]
        added = enrol(self.plan, students, exams)
        if not added and not self.rows:
            raise ProblemError("The plan has all of these enrolments already.")
        edited = Enrolment.objects.filter(pk__in=[row.pk for row in self.rows])
        withdraw(self.plan, edited.exclude(student__code__in=students, exam__code__in=exams))
        if len(self.rows) > 1:
            done = f"Changed {counted(len(self.rows), 'enrolment')}"
        elif self.rows:
            done = "Saved the enrolment"
        else:
            done = f"Added {counted(added, 'enrolment')}"
        new = len(set(students) - known)
        return f"{done}, with {counted(new, 'new student')}." if new else f"{done}."
