"""Fields for days, lengths and hours, which several forms share."""

from typing import Any

from django import forms
from django.utils.text import capfirst

from solver.teaching import WEEKDAYS
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.tables.times import HOURS, WEEKS
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.plans.forms.fields import CellField
from timetabler.plans.forms.layout import Line
from timetabler.tables import typed
from timetabler.tables.table import Values

_, _START, _END, _ = HOURS


class DaysField(forms.MultipleChoiceField):
    """Days that are ticked, and held as letters such as MWF."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(choices=list(zip(LETTERS, WEEKDAYS, strict=True)), **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return list(value or ())

    def clean(self, value: Any) -> str:
        ticked = super().clean(value)
        return "".join(letter for letter in LETTERS if letter in ticked)


class LengthField(forms.CharField):
    """A length in minutes. With `small_is_hours`, a bare number such as 2 is in hours."""

    def __init__(self, *, small_is_hours: bool = True, **kwargs: Any) -> None:
        super().__init__(required=False, max_length=40, **kwargs)
        self.small_is_hours = small_is_hours

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int):
            return value
        return f"{value // 60} h" if value and value % 60 == 0 else f"{value} min"

    def clean(self, value: Any) -> int | None:
        if not (text := super().clean(value)):
            return None
        try:
            return typed.minutes(text, None) if self.small_is_hours else cells.amount(text)
        except ValueError as error:
            raise forms.ValidationError(f"{capfirst(str(error))}.") from None


class HoursFields(forms.Form):
    """Days, hours and weeks, as closures and preferences have them."""

    days = DaysField(required=False, help_text="Tick none for every day.")
    start = CellField(_START, required=False)
    end = CellField(_END, required=False)
    weeks = CellField(WEEKS, required=False)

    hours_lines: tuple[Line, ...] = ("days", ("start", "end", "weeks"))

    def hours(self) -> Values:
        return {column.name: self.cleaned_data[column.name] for column in HOURS}
