"""The forms of an exam, a period and a room: things that the plan knows by a code."""

from typing import Any

from django import forms
from django.db.models import Max

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from solver.exams.records import DEFAULT_MINUTES, overlapping
from timetabler.kinds.exams.schema import MOST_SEATS
from timetabler.plans import loading, mentions, wording
from timetabler.plans.editor import ChangeForm
from timetabler.plans.enrolling import check_limit
from timetabler.plans.forms.fields import CodeField, CodesField, DayField, PeriodsField, TextField


def _minutes(initial: int) -> forms.IntegerField:
    return forms.IntegerField(
        label="Length in minutes", min_value=1, max_value=24 * 60, initial=initial
    )


def _penalty(noun: str) -> forms.IntegerField:
    return forms.IntegerField(
        min_value=0,
        max_value=MOST_WEIGHT,
        initial=0,
        help_text=f"Above 0, runs avoid this {noun}. The higher it is, the harder they try.",
    )


class CodedForm(ChangeForm):
    """Its fields are named as the model's. A new code is followed wherever the old was used."""

    table: str
    code = CodeField()

    def prepare(self) -> None:
        self.held = getattr(self.plan, self.table)
        self.row = self.rows[0] if self.rows else self.held.model(plan=self.plan)
        if self.rows:
            self.initial = {
                name: getattr(self.row, name) for name in self.fields if hasattr(self.row, name)
            }

    def clean_code(self) -> str:
        code = self.cleaned_data["code"]
        if self.held.filter(code=code).exclude(pk=self.row.pk).exists():
            raise forms.ValidationError(f"{code} is already one of this plan's {self.table}.")
        return code

    def store(self, **values: Any) -> str:
        row, old = self.row, self.row.code
        if not self.rows:
            check_limit(self.table, self.held.count() + 1)
            if hasattr(row, "position"):
                row.position = (self.held.aggregate(last=Max("position"))["last"] or 0) + 1
        for name, value in values.items():
            setattr(row, name, value)
        row.save(update_fields=values if self.rows else None)
        if self.rows and old != row.code:
            mentions.rename(self.plan, type(row), old, row.code)
        return f"{'Saved' if self.rows else 'Added'} {row}."

    def save(self) -> str:
        return self.store(**self.cleaned_data)


class ExamForm(CodedForm):
    table = "exams"
    title = TextField()
    department = TextField()
    minutes = _minutes(DEFAULT_MINUTES)
    features = CodesField(
        "features",
        label="Room features that it needs",
        required=False,
        help_text="Such as “computers”. It goes only into rooms that have all of them.",
    )
    staff = CodesField(
        "staff",
        label="Staff who must attend",
        required=False,
        help_text="They are never needed at two exams at once, or while they are absent.",
    )
    no_exam = forms.BooleanField(
        label="This course has no exam",
        required=False,
        help_text="It keeps its students, and is left out of every new timetable.",
    )

    def save(self) -> str:
        return self.store(**self.cleaned_data, listed=True)


class PeriodForm(CodedForm):
    table = "periods"
    date = DayField()
    time = forms.TimeField(
        label="Starts at",
        input_formats=["%H:%M", "%H:%M:00"],
        widget=forms.TimeInput({"type": "time"}, format="%H:%M"),
    )
    minutes = _minutes(180)
    penalty = _penalty("period")

    def save(self) -> str:
        done = super().save()
        for pair in overlapping(loading.load_periods(self.plan)):
            other = pair[0] if pair[1].code == self.row.code else pair[1]
            raise ProblemError(
                f"{self.row} would overlap {other.code}, which runs from {other.start:%H:%M} to "
                f"{other.end:%H:%M} on {wording.day(other.start)}. Shorten or move one of them."
            )
        return done


class RoomForm(CodedForm):
    table = "rooms"
    building = TextField()
    seats = forms.IntegerField(
        min_value=1, max_value=MOST_SEATS, help_text="As the room is laid out for exams."
    )
    features = CodesField(
        "features", required=False, help_text="What an exam may need, such as “computers”."
    )
    unavailable = PeriodsField(label="Closed in these periods", required=False)
    penalty = _penalty("room")
