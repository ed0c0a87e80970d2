"""Correcting one person's name and address."""

from typing import Any

from django import forms

from timetabler.tables.cells import LONGEST_TEXT
from timetabler.tables.contacts import address, name_of


class ContactForm(forms.Form):
    """Once it is valid, its `name` is a `Name`."""

    name = forms.CharField(max_length=LONGEST_TEXT, required=False)
    surname = forms.CharField(
        max_length=LONGEST_TEXT,
        required=False,
        help_text="The part of the name by which lists are sorted. Left blank, it is worked out.",
    )
    address = forms.CharField(label="E-mail address", required=False, widget=forms.EmailInput)

    def clean_address(self) -> str:
        typed = self.cleaned_data["address"]
        try:
            return address(typed) if typed else ""
        except ValueError as error:
            raise forms.ValidationError(_sentence(error)) from None

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if "name" not in given or "surname" not in given:
            return given
        try:
            name = name_of(whole=given["name"])
            with_surname = name_of(whole=given["name"], surname=given["surname"])
        except ValueError as error:
            self.add_error("name", _sentence(error))
            return given
        if with_surname.whole == name.whole:
            name = with_surname
        elif "surname" in self.changed_data:  # or else it is left over from the earlier name
            self.add_error("surname", "The surname must be a part of the name.")
        return given | {"name": name}


def _sentence(error: ValueError) -> str:
    text = str(error)
    return f"{text[0].upper()}{text[1:]}."
