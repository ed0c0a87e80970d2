"""Naming a plan, and the files that fill it."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from timetabler.plans.periods import MOST_PERIODS
from timetabler.tables.exams import MOST_SEATS

MOST_MEGABYTES = 100


def _not_too_large(file: UploadedFile) -> None:
    if (file.size or 0) > MOST_MEGABYTES * 2**20:
        raise forms.ValidationError(f"{file.name} is over the limit of {MOST_MEGABYTES} MB.")


class NameForm(forms.Form):
    name = forms.CharField(
        max_length=200,
        widget=forms.TextInput({"autofocus": True}),
        help_text="Such as “January exams”.",
    )


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        return [clean_one(file) for file in data or [None]]


class UploadForm(forms.Form):
    tables = FilesField(
        label="CSV files",
        widget=FilesInput({"accept": ".csv,text/csv"}),
        allow_empty_file=True,  # the reader says so, and names the file
        validators=[_not_too_large],
        help_text="Choose or drop one file, or several at once.",
    )


class BenchmarkForm(forms.Form):
    file = forms.FileField(
        label="Toronto .stu or ITC2007 .exam file",
        widget=forms.FileInput({"accept": ".stu,.exam"}),
        validators=[_not_too_large],
    )
    periods = forms.IntegerField(
        required=False, min_value=1, max_value=MOST_PERIODS, help_text="For a .stu file only."
    )
    seats = forms.IntegerField(
        label="Seats in each period",
        required=False,
        min_value=1,
        max_value=MOST_SEATS,
        help_text="For a .stu file only, and optional. With seats, the cost counts exams in a row "
        "and overnight. Without, it is the spread of each student's exams.",
    )
