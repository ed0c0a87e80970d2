"""Fields for codes, periods and days. `ChangeForm` binds each of them to its plan."""

import re
from collections.abc import Collection, Sequence
from datetime import date
from itertools import groupby
from typing import Any

from django import forms
from django.urls import reverse

from timetabler.plans import wording
from timetabler.plans.models import Period, Plan
from timetabler.tables import cells

MOST_PICKED = 20_000


def check_code(code: str) -> None:
    try:
        cells.code(code)
    except ValueError as error:
        raise forms.ValidationError(f"Check “{code[:20]}”: {error}.") from None


def check_known(codes: list[str], known: Collection[str], noun: str) -> None:
    if unknown := [f"“{code}”" for code in codes if code not in known]:
        raise forms.ValidationError(f"This plan has no {noun} {wording.some_of(unknown, 5)}.")


def split_lines(lines: list[str], known: Collection[str]) -> list[str]:
    """A line that is no code itself may be several, with commas or spaces between them."""
    found: list[str] = []
    for line in lines:
        readings = ([line], re.split(r"\s*[,;]\s*", line.strip(",;")), line.split())
        found += next((each for each in readings if all(c in known for c in each)), [line])
    return list(dict.fromkeys(found))


class TextField(forms.CharField):
    """Text as a table would hold it."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=cells.LONGEST_TEXT, required=False, **kwargs)

    def to_python(self, value: Any) -> str:
        return " ".join((value or "").split())


class CodeField(forms.CharField):
    """`source` names what to suggest. Exams and rooms must exist already, and others need not."""

    def __init__(self, source: str = "", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.source = source

    def bind(self, plan: Plan) -> None:
        self.plan = plan
        if self.source:
            self.widget.attrs["data-suggest"] = reverse(
                "plans:suggest", args=[plan.pk, self.source]
            )

    def checked(self, codes: list[str], several: bool) -> list[str]:
        if codes and self.source in ("exams", "rooms"):
            known = set(getattr(self.plan, self.source).values_list("code", flat=True))
            codes = split_lines(codes, known) if several else codes
            check_known(codes, known, self.source.removesuffix("s"))
        for code in codes:
            check_code(code)
        return codes

    def clean(self, value: Any) -> Any:
        return self.checked([super().clean(value)], several=False)[0]


class CodesField(CodeField):
    """One code on each line, so codes may hold spaces and a column can be pasted in."""

    widget = forms.Textarea({"rows": 3, "placeholder": "One on each line"})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        lines = (line.strip() for line in forms.CharField.clean(self, value).splitlines())
        codes = self.checked(list(dict.fromkeys(filter(None, lines))), several=True)
        if len(codes) > MOST_PICKED:
            raise forms.ValidationError(f"List at most {MOST_PICKED:,} at a time.")
        return codes


class PeriodsField(forms.MultipleChoiceField):
    """Tick boxes, with a row for each day. Gives codes in time order."""

    widget = forms.CheckboxSelectMultiple({"class": "by-day"})
    default_error_messages = {"invalid_choice": "The period %(value)s is no longer in the plan."}

    def bind(self, plan: Plan) -> None:
        self.offer(list(plan.periods.all()))

    def offer(self, periods: Sequence[Any]) -> None:
        self.periods = periods
        days = groupby(self.periods, lambda period: wording.day(period.start))
        self.choices = [
            (day, [(period.code, f"{period.start:%H:%M}") for period in periods])
            for day, periods in days
        ]
        if not self.periods:
            self.help_text = "This plan has no periods yet."

    def clean(self, value: Any) -> list[str]:
        ticked = set(super().clean(value))
        return [period.code for period in self.periods if period.code in ticked]


class PeriodField(forms.ModelChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Period.objects.none(), **kwargs)

    def bind(self, plan: Plan) -> None:
        self.queryset = plan.periods.all()

    def label_from_instance(self, period: Any) -> str:
        return f"{wording.when(period.start)} ({period.code}, {wording.length(period.minutes)})"


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year < 3000:
            raise forms.ValidationError("Check the year.")
