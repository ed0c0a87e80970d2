"""The line of the table on which a department corrects one event."""

from collections.abc import Callable
from typing import Any

from django import forms

from timetabler.departments.confirming import Answer, cell_in_words
from timetabler.departments.description import Description
from timetabler.departments.events import Event
from timetabler.plans.forms.fields import ListField, field_for
from timetabler.tables.codes import Codes
from timetabler.tables.lists import ListOf
from timetabler.tables.table import Column

LONGEST_LIST = 5000  # in characters


class EventForm(forms.Form):
    """It is refused once if somebody else has changed the event since it was shown."""

    def __init__(
        self,
        data: Any,
        event: Event,
        *,
        description: Description[Any],
        names_of: Callable[[str], Codes],
    ) -> None:
        super().__init__(data, prefix=prefix_of(event), use_required_attribute=False)
        self.event, self.columns = event, description.columns
        self.note = description.note_on(event.values)
        for column in self.columns:
            field = self.fields[column.name] = _compact_field(column)
            field.widget.attrs["aria-label"] = f"{column.heading}: {event.name}"
            field.help_text = ""
            value = event.values[column.name]
            if isinstance(field, ListField):
                field.look_in(names_of)
                value = "; ".join(field.prepare_value(value).splitlines())
            self.initial[column.name] = value

    @property
    def in_words(self) -> list[str]:
        """The cells as they are stored, for a page on which they cannot be changed."""
        return [cell_in_words(self.event.values[column.name], column) for column in self.columns]

    def clean(self) -> dict[str, Any]:
        if self.data.get(self.add_prefix("seen")) != self.event.digest:
            held = zip(self.columns, self.in_words, strict=True)
            now = "; ".join(f"{column.short_heading}: {words}" for column, words in held)
            raise forms.ValidationError(
                f"Somebody has just changed this ({now}). Save again to replace that."
            )
        for column in self.columns:
            # A blank would bring back the default, which nobody who empties a number means.
            is_number = isinstance(self.fields[column.name].widget, forms.NumberInput)
            if is_number and column.default and not self[column.name].data:
                self.add_error(column.name, "Give a number.")
        return self.cleaned_data

    def answer(self) -> Answer:
        changes = {}
        for column in self.columns:
            name, value = column.name, self.cleaned_data[column.name]
            # A list that was left alone must not be split anew, perhaps in another way.
            if column.is_list and self[name].data == self.initial[name]:
                continue
            if value != self.event.values[name]:
                changes[name] = value
        return Answer(self.event, changes)

    def notes(self) -> list[str]:
        """Return what was guessed in reading the lists that were changed."""
        fields = [self.fields[name] for name in self.answer().changes]
        return [
            f"{self.event.name}: {note}"
            for field in fields
            if isinstance(field, ListField)
            for note in field.notes
        ]


def prefix_of(event: Event) -> str:
    return f"row{event.row_id}"


def _compact_field(column: Column) -> forms.Field:
    """Return the column's usual field, with a widget that fits into one line of a table."""
    if isinstance(column.parse, ListOf):
        return ListField(
            column.fixed_subject,
            column.parse,
            required=False,
            max_length=LONGEST_LIST,
            widget=forms.TextInput({"autocomplete": "off"}),
        )
    field = field_for(column, required=False)
    if isinstance(field.widget, forms.RadioSelect):
        brief = [(value, label.split(",")[0]) for value, label in column.labels.items()]
        field.widget = forms.Select(choices=brief)
    return field
