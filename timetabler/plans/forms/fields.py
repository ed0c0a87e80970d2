"""The form fields of a table's columns."""

from datetime import date
from typing import Any

from django import forms
from django.utils.text import capfirst

from solver.core.problem import Problem
from timetabler.plans.models import Plan
from timetabler.tables import cells, typed
from timetabler.tables.table import Column
from timetabler.tables.writer import cell_of


class PlanField:
    """A field that offers or checks what a plan holds. Its form binds it before it is used."""

    def bind(self, plan: Plan) -> None:
        raise NotImplementedError

    def bind_problem(self, plan: Plan, problem: Problem) -> None:
        """Bind it in a what-if, whose data may differ from the plan's."""
        self.bind(plan)


class CellField(forms.CharField):
    """Read just as a file's cell is. With `may_keep`, a blank must be told from a "no"."""

    def __init__(self, column: Column, *, required: bool, may_keep: bool = False) -> None:
        about = column.about
        if column.is_list:
            about += " Separate them by spaces, or by commas if they hold spaces."
        if column.parse is cells.yes_or_no and may_keep:
            about += " Yes or no."
        super().__init__(
            label=column.heading,
            required=required,
            help_text=about.strip(),
            widget=_widget(column, may_keep),
        )
        self.column = column

    def prepare_value(self, value: Any) -> Any:
        if isinstance(self.widget, forms.CheckboxInput):
            return value
        return cell_of(value, self.column)

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.column.parse(text) if text else self.column.default
        except ValueError as error:
            raise forms.ValidationError(f"{capfirst(str(error))}.") from None


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year < 3000:
            raise forms.ValidationError("Check the year.")


class YesOrNoInput(forms.CheckboxInput):
    """A tick box that also understands the words that a cell may hold."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> bool:
        return data.get(name, "").strip().lower() not in ("", *cells.NO)


def _widget(column: Column, may_keep: bool) -> forms.Widget:
    parse = column.parse
    if parse is cells.yes_or_no and not may_keep:
        return YesOrNoInput()
    if isinstance(parse, cells.Whole):
        return forms.NumberInput({"min": parse.least, "max": parse.most})
    if parse is typed.minutes:
        return forms.NumberInput({"min": 1, "max": typed.MOST_MINUTES})
    if parse is typed.day:
        return forms.TextInput({"type": "date"})
    if parse is typed.clock:
        return forms.TextInput({"type": "time"})
    return forms.TextInput()
