"""The form of students' special arrangements."""

from typing import Any

from django import forms

from solver.core.placements import SIDE_ROOMS
from solver.core.words import counted
from timetabler.kinds.exams import arrangements
from timetabler.plans.editor import ChangeForm
from timetabler.plans.forms.fields import CodesField, check_known, split_lines


class ArrangementForm(ChangeForm):
    intro = "Only schedulers, administrators and each student's own link show these."
    students = CodesField("students", help_text="You can paste a column of ids.")
    extra_time = forms.CharField(required=False, help_text="Such as 25%, or 10 minutes per hour.")
    room = forms.ChoiceField(
        choices=[("", "With everybody else"), *((each, f"A {each} room") for each in SIDE_ROOMS)],
        required=False,
        widget=forms.RadioSelect,
        help_text="The features “separate” and “small-group” keep a room for these students.",
    )

    def prepare(self) -> None:
        for row in self.rows:
            self.initial = {
                "students": [row.student],
                "extra_time": row.extra_time,
                "room": row.room,
            }

    def clean_students(self) -> list[str]:
        known = {
            *self.plan.students.values_list("code", flat=True),
            *(r.student for r in self.rows),
        }
        check_known(students := split_lines(self.cleaned_data["students"], known), known, "student")
        return students

    def clean_extra_time(self) -> str:
        try:
            return (text := self.cleaned_data["extra_time"]) and arrangements.extra_time(text)
        except ValueError as error:
            raise forms.ValidationError(f"Please {error}.") from None

    def clean(self) -> dict[str, Any]:
        if not (self.errors or self.cleaned_data["extra_time"] or self.cleaned_data["room"]):
            self.add_error(None, "Give some extra time, or a kind of room.")
        return self.cleaned_data

    def save(self) -> str:
        students = self.cleaned_data.pop("students")
        self.plan.arrangements.filter(pk__in=[row.pk for row in self.rows]).delete()
        for student in students:
            self.plan.arrangements.update_or_create(student=student, defaults=self.cleaned_data)
        return f"Saved the arrangements of {counted(len(students), 'student')}."
