"""Choosing the files to upload."""

from typing import Any

from django import forms

from solver.core.errors import ProblemError
from timetabler.imports.unpacking import MOST_MEGABYTES, Unpacked, unpack
from timetabler.tables.reading.files import TABLE_SUFFIXES


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Unpacked:
        clean_one = super().clean
        try:
            return unpack(clean_one(file) for file in data or [None])
        except ProblemError as error:
            raise forms.ValidationError(str(error)) from None


class UploadForm(forms.Form):
    tables = FilesField(
        label="Files",
        widget=FilesInput(
            {
                "accept": ",".join((*TABLE_SUFFIXES, ".zip", ".xml")),
                "data-most-megabytes": MOST_MEGABYTES,
            }
        ),
        allow_empty_file=True,  # the reader says so, and names the file
        help_text=f"CSV, TSV, Excel or ODS, or a zipped folder, up to {MOST_MEGABYTES} MB each.",
    )
