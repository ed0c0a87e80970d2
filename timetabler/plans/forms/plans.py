"""Naming a plan, and the files that fill it."""

from django import forms
from django.core.files.uploadedfile import UploadedFile

from timetabler.kinds.exams.schema import MOST_SEATS
from timetabler.plans.periods import MOST_PERIODS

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


class BenchmarkForm(forms.Form):
    file = forms.FileField(
        label="Toronto .stu, ITC2007 .exam or ITC2002 .tim file",
        widget=forms.FileInput({"accept": ".stu,.exam,.tim"}),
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
