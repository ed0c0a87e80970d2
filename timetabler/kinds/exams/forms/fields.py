"""Fields that pick an exam plan's codes and periods."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django import forms

from solver.core.problem import Problem
from solver.core.words import singular_of
from timetabler import wording
from timetabler.kinds.exams.models import Period
from timetabler.plans.forms.fields import ListField, PlanField, suggestions_url
from timetabler.plans.models import Plan
from timetabler.tables.codes import Codes, did_you_mean

MOST_NAMED = 5


def check_known(codes: Sequence[str], known: Codes, noun: str) -> None:
    if unknown := [code for code in codes if code not in known]:
        named = wording.some_of([f"“{code}”" for code in unknown], MOST_NAMED)
        raise forms.ValidationError(
            f"This plan has no {noun} {named}.{did_you_mean(unknown[0], known)}"
        )


def _listed_codes(plan: Plan, source: str) -> Codes:
    return Codes(getattr(plan, source).values_list("code", flat=True))


class CodeField(PlanField, forms.CharField):
    """The code of one of the plan's exams or rooms, as `source` says."""

    def __init__(self, source: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.source = source

    def bind(self, plan: Plan) -> None:
        self.plan = plan
        self.widget.attrs["data-suggest"] = suggestions_url(plan, self.source)

    def clean(self, value: Any) -> str:
        known = _listed_codes(self.plan, self.source)
        code = super().clean(value)
        check_known([code], known, singular_of(self.source))
        return code


class CodesField(ListField):
    """Codes of the plan's exams or rooms, as `source` says."""

    def known(self) -> Codes:
        return _listed_codes(self.plan, self.source)

    def clean(self, value: Any) -> tuple[str, ...]:
        codes = tuple(dict.fromkeys(super().clean(value)))
        check_known(codes, self.known(), singular_of(self.source))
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
        starts = Counter(period.start for period in periods)

        def label(period: Any) -> str:
            length = f" ({wording.length(period.minutes)})" if starts[period.start] > 1 else ""
            return f"{period.start:%H:%M}{length}"

        self.choices = [
            (day, [(period.code, label(period)) for period in own]) for day, own in days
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
