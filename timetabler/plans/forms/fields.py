"""The form fields of a table's columns."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from solver.core.problem import Problem
from timetabler.plans.models import Plan
from timetabler.tables import cells, lists, typed
from timetabler.tables.codes import Codes
from timetabler.tables.table import Column
from timetabler.tables.writer import cell_of

MOST_LISTED = 20_000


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


class ListField(PlanField, forms.CharField):
    """Several names, split as a file's cell is. They are shown one to a line.

    `source` is what they name. The plan's names of that sort are suggested, and decide where
    commas and spaces separate. `notes` say what was guessed or left out.
    """

    widget = forms.Textarea({"rows": 3, "placeholder": "One on each line"})

    def __init__(self, source: str = "", parse: lists.ListOf = lists.NAMES, **kwargs: Any) -> None:
        super().__init__(strip=False, **kwargs)  # a last line break says that a line is one name
        self.source = source
        self.parse = parse if parse is lists.CODES else parse.one_to_a_line()
        self.notes: list[str] = []
        self._names_of: Callable[[str], Codes] | None = None

    def bind(self, plan: Plan) -> None:
        self.plan = plan
        if self.source:
            self.widget.attrs["data-suggest"] = suggestions_url(plan, self.source)

    def look_in(self, names_of: Callable[[str], Codes]) -> None:
        self._names_of = names_of

    def known(self) -> Codes | None:
        """Return the names that decide, or None if the form finds them later."""
        return self._names_of(self.source) if self._names_of and self.source else None

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list | tuple):
            return value
        return "\n".join(
            name if lists.fits_a_line(name) else cells.listed([name]) for name in value
        )

    def clean(self, value: Any) -> tuple[str, ...]:
        text = super().clean(value)
        try:
            names = self.parse(text) if text.strip() else ()
            if note := lists.placeholder_note(names):
                self.notes = [note]
            if isinstance(names, lists.Unlinked) and (known := self.known()) is not None:
                if doubtful := names.doubtful(known):
                    self.notes = [*self.notes, lists.guess_note(doubtful)]
                names = tuple(dict.fromkeys(names.settled(known)))
        except ValueError as error:
            raise forms.ValidationError(f"{capfirst(str(error))}.") from None
        if self.required and not names:
            raise forms.ValidationError(self.error_messages["required"], code="required")
        if len(names) > MOST_LISTED:
            raise forms.ValidationError(f"List at most {MOST_LISTED:,} at a time.")
        return names


def suggestions_url(plan: Plan, source: str) -> str:
    return reverse("plans:suggest", args=[plan.pk, source])


def field_for(column: Column, *, required: bool, may_keep: bool = False) -> forms.Field:
    if isinstance(column.parse, lists.ListOf):
        return ListField(
            column.fixed_subject,
            column.parse,
            label=column.heading,
            help_text=column.about,
            required=required,
        )
    return CellField(column, required=required, may_keep=may_keep)


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year < 3000:
            raise forms.ValidationError("Check the year.")


class YesOrNoInput(forms.CheckboxInput):
    """A tick box that also understands the words that a cell may hold.

    A browser sends nothing for an empty box. A hidden "no" tells that from a form without the box.
    """

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        unticked = forms.HiddenInput().render(name, "no", renderer=renderer)
        return unticked + super().render(name, value, attrs, renderer)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> bool:
        return str(data.get(name, "")).strip().lower() not in ("", *cells.NO)


def _widget(column: Column, may_keep: bool) -> forms.Widget:
    parse = column.parse
    if parse is cells.yes_or_no and not may_keep:
        return YesOrNoInput()
    if isinstance(parse, cells.Worded):
        return forms.RadioSelect(choices=list(parse.labels.items()))
    if isinstance(parse, cells.Choice) and not may_keep:
        blank = [] if column.required or column.default else [("", "Not said")]
        return forms.RadioSelect(choices=[*blank, *parse.labels.items()])
    if isinstance(parse, cells.Whole):
        return forms.NumberInput({"min": parse.least, "max": parse.most})
    if parse is typed.minutes:
        return forms.NumberInput({"min": 1, "max": typed.MOST_MINUTES})
    if parse is typed.day:
        return forms.TextInput({"type": "date"})
    if parse in (typed.clock, typed.end_clock):
        return forms.TextInput({"type": "time"})
    return forms.TextInput()
