"""Fields that pick an exam plan's codes and periods."""

import re
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import Any

from django import forms
from django.urls import reverse

from solver.core.problem import Problem
from timetabler import wording
from timetabler.kinds.exams.models import Period
from timetabler.plans.forms.fields import PlanField
from timetabler.plans.models import Plan
from timetabler.tables import cells

MOST_PICKED = 20_000


def check_known(codes: list[str], known: Collection[str], noun: str) -> None:
    if unknown := [f"“{code}”" for code in codes if code not in known]:
        raise forms.ValidationError(f"This plan has no {noun} {wording.some_of(unknown, 5)}.")


def split_lines(lines: list[str], known: Collection[str]) -> list[str]:
    """A line that is no code itself may be several, with commas or spaces between them."""
    found: list[str] = []
    for line in lines:
        readings = ([line], re.split(r"\s*[,;]\s*", line.strip(",;")), line.split())
        fitting = [codes for codes in readings if all(code in known for code in codes)]
        found += fitting[0] if fitting else [line]
    return list(dict.fromkeys(found))


class CodeField(PlanField, forms.CharField):
    """`source` names what to suggest. Exams and rooms must exist already, and others need not."""

    def __init__(self, source: str = "", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.source = source

    def bind(self, plan: Plan) -> None:
        self.plan = plan
        if self.source:
            url = reverse("plans:suggest", args=[plan.pk, self.source])
            self.widget.attrs["data-suggest"] = url

    def clean(self, value: Any) -> Any:
        code = super().clean(value)
        self.check([code], self.known_codes())
        return code

    def known_codes(self) -> set[str] | None:
        """Return the codes that may be given, or None if any may."""
        if self.source not in ("exams", "rooms"):
            return None
        return set(getattr(self.plan, self.source).values_list("code", flat=True))

    def check(self, codes: list[str], known: set[str] | None) -> None:
        if known is not None:
            check_known(codes, known, self.source.removesuffix("s"))
        for code in codes:
            try:
                cells.code(code)
            except ValueError as error:
                raise forms.ValidationError(f"Check “{code[:20]}”: {error}.") from None


class CodesField(CodeField):
    """One code on each line, so codes may hold spaces and a column can be pasted in."""

    widget = forms.Textarea({"rows": 3, "placeholder": "One on each line"})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list | tuple) else value

    def clean(self, value: Any) -> list[str]:
        lines = (line.strip() for line in forms.CharField.clean(self, value).splitlines())
        codes, known = list(dict.fromkeys(filter(None, lines))), self.known_codes()
        if known is not None:
            codes = split_lines(codes, known)
        self.check(codes, known)
        if len(codes) > MOST_PICKED:
            raise forms.ValidationError(f"List at most {MOST_PICKED:,} at a time.")
        return codes


class PeriodsField(PlanField, forms.MultipleChoiceField):
    """Tick boxes, with a row for each day. Gives codes in time order."""

    widget = forms.CheckboxSelectMultiple({"class": "by-day"})
    default_error_messages = {"invalid_choice": "The period %(value)s is no longer in the plan."}

    def bind(self, plan: Plan) -> None:
        self._offer(list(plan.periods.all()))

    def bind_problem(self, plan: Plan, problem: Problem) -> None:
        self._offer(problem.slots)

    def clean(self, value: Any) -> list[str]:
        ticked = set(super().clean(value))
        return [period.code for period in self.periods if period.code in ticked]

    def _offer(self, periods: Sequence[Any]) -> None:
        """Take the periods as models or as the solver's records."""
        self.periods = periods
        days = groupby(periods, lambda period: wording.day(period.start))
        self.choices = [
            (day, [(period.code, f"{period.start:%H:%M}") for period in own]) for day, own in days
        ]
        if not periods:
            self.help_text = "This plan has no periods yet."


class PeriodField(PlanField, forms.ModelChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Period.objects.none(), **kwargs)

    def bind(self, plan: Plan) -> None:
        self.queryset = plan.periods.all()

    def label_from_instance(self, period: Any) -> str:
        return f"{wording.when(period.start)} ({period.code}, {wording.length(period.minutes)})"
