"""Fields that pick an exam plan's codes and periods."""

from collections.abc import Sequence
from typing import Any

from django import forms

from solver.core.problem import Problem
from solver.core.words import singular_of
from solver.exams import records
from timetabler import wording
from timetabler.kinds.exams.models import Period
from timetabler.kinds.exams.tables import time_of
from timetabler.plans.forms.fields import ListField, PlanField, suggestions_url
from timetabler.plans.forms.time_picker import OneTimePicker, TimePicker
from timetabler.plans.models import Plan
from timetabler.tables.codes import Codes, did_you_mean
from timetabler.tables.times import in_order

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


def periods_of(plan: Plan) -> list[records.Period]:
    return [records.Period(each.code, each.start, each.minutes) for each in plan.periods.all()]


class PeriodsField(PlanField, forms.MultipleChoiceField):
    """Periods that are ticked on a calendar. Gives their codes in time order."""

    widget = TimePicker
    default_error_messages = {"invalid_choice": "The period %(value)s is no longer in the plan."}

    def bind(self, plan: Plan) -> None:
        self._offer(periods_of(plan))

    def bind_problem(self, plan: Plan, problem: Problem) -> None:
        assert isinstance(problem, records.ExamProblem)
        self._offer(problem.periods)

    def clean(self, value: Any) -> list[str]:
        ticked = set(super().clean(value))
        return [period.code for period in self.periods if period.code in ticked]

    def _offer(self, periods: Sequence[records.Period]) -> None:
        self.periods = periods
        self.choices = [(period.code, period.code) for period in periods]
        self.widget.times = in_order(map(time_of, periods))
        if not periods:
            self.help_text = "This plan has no periods yet."


class PeriodField(PlanField, forms.ModelChoiceField):
    """One period, chosen on a calendar. A form sends its id."""

    widget = OneTimePicker

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Period.objects.none(), **kwargs)

    def bind(self, plan: Plan) -> None:
        self.queryset = plan.periods.all()
        self.widget.times = in_order(
            time_of(records.Period(str(each.pk), each.start, each.minutes))
            for each in plan.periods.all()
        )
        if not self.required:
            self.widget.blank_label = str(self.empty_label)
