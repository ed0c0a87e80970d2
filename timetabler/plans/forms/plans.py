"""Making and naming a plan."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from solver.core.errors import ProblemError
from solver.core.problem import Problem
from timetabler import registry
from timetabler.plans.kinds import all_kinds
from timetabler.tables import limits
from timetabler.tables.schema import benchmark_formats
from timetabler.wording import either, one_line

MOST_MEGABYTES = limits.MOST_BYTES // 2**20


def _not_too_large(file: UploadedFile) -> None:
    if (file.size or 0) > limits.MOST_BYTES:
        raise forms.ValidationError(f"{file.name} is over the limit of {MOST_MEGABYTES} MB.")


class NameForm(forms.Form):
    name = forms.CharField(
        max_length=200,
        widget=forms.TextInput({"autofocus": True}),
        help_text="Such as “January 2027”.",
    )

    def clean_name(self) -> str:
        if name := one_line(self.cleaned_data["name"]):
            return name
        raise forms.ValidationError("A name needs a visible character.")


class NewPlanForm(NameForm):
    kind = forms.ChoiceField(
        label="What it schedules",
        choices=lambda: [(kind.name, kind.label) for kind in all_kinds()],
        initial=registry.DEFAULT_KIND,
        required=False,
        widget=forms.RadioSelect,
    )

    def clean_kind(self) -> str:
        return self.cleaned_data["kind"] or registry.DEFAULT_KIND


class BenchmarkForm(forms.Form):
    """One of the field's benchmark files, each of which is a whole plan."""

    file = forms.FileField(validators=[_not_too_large])
    periods = forms.IntegerField(
        required=False,
        min_value=1,
        max_value=limits.MOST_PERIODS,
        help_text="For a .stu file only.",
    )
    seats = forms.IntegerField(
        label="Seats in each period",
        required=False,
        min_value=1,
        max_value=limits.MOST_SEATS,
        help_text="For a .stu file only, and optional. With seats, the cost counts exams in a row "
        "and overnight. Without, it is the spread of each student's exams.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.formats = benchmark_formats()
        names = either([str(each) for each in self.formats.values()])
        self.fields["file"].label = f"{names} file"
        self.fields["file"].widget.attrs["accept"] = ",".join(self.formats)

    def problem(self) -> Problem:
        """Read the file, or raise ProblemError."""
        file, periods, seats = (self.cleaned_data[name] for name in ("file", "periods", "seats"))
        name = file.name
        described = self.formats.get(PurePath(name).suffix.lower())
        if described is None:
            raise ProblemError(f"{name} is neither a {' nor a '.join(self.formats)} file.")
        if described.needs_periods and not periods:
            raise ProblemError(f"{name} does not say how many periods there are. Give a number.")
        if not described.needs_periods and (periods or seats):
            raise ProblemError(f"{name} has its own periods and rooms. Leave both numbers blank.")
        text = described.decode(file.read(), name)
        problem = described.problem(text, name, periods=periods, seats=seats)
        return described.for_plan(problem) if described.for_plan else problem
