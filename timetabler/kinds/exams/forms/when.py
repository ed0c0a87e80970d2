"""The field by which a form chooses periods in people's terms, by ticks or in words.

Declare `when = WhenField(label=...)`, under that name and once in a form. It takes and gives the
text of a `when` cell, and draws itself with a preview of the periods that it means.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.text import capfirst

from solver.core.problem import Problem
from solver.core.words import counted
from solver.exams.records import ExamProblem, Period
from timetabler.kinds.exams import when
from timetabler.kinds.exams.forms.fields import periods_of
from timetabler.kinds.exams.when.terms import Season
from timetabler.kinds.exams.when.ticks import DAYS, PARTS_OF_DAYS, WEEKS, Ticks, box_name
from timetabler.plans.forms.fields import PlanField
from timetabler.plans.models import Plan

MOST_DAYS_SHOWN = 14


def ticks_in(data: Mapping[str, Any]) -> Ticks:
    """Return what a form sent."""
    return Ticks(
        weeks=_ticked(data, "when_weeks"),
        boxes=_ticked(data, "when_boxes"),
        first_day=data.get("first_day", "").strip(),
        last_day=data.get("last_day", "").strip(),
        words=data.get("when", ""),
    )


def _ticked(data: Mapping[str, Any], name: str) -> frozenset[str]:
    return frozenset(data.getlist(name) if isinstance(data, MultiValueDict) else data.get(name, ()))


def was_offered(data: Mapping[str, Any]) -> bool:
    """Return whether the sender knew of this field. If not, what a row holds must be kept."""
    return any(name in data for name in ("way", "when", "when_weeks", "when_boxes"))


def ways_of(form: forms.Form) -> list[tuple[str, str, bool]]:
    """Return how a form with `when` and `periods` lets times be said, and which way is chosen."""
    ways = {"calendar": "On the calendar", "repeating": "Repeating, or in words"}
    usual = "repeating" if form.initial.get("when") else "calendar"
    if form.initial.get("when") and form.initial.get("periods"):
        ways["both"], usual = "Both", "both"
    chosen = form.data.get("way") if form.data.get("way") in ways else usual
    return [(way, label, way == chosen) for way, label in ways.items()]


def _text_of(ticks: Ticks) -> str:
    if len(ticks.words) > when.LONGEST:
        return when.parse(ticks.words)  # which refuses it unread
    text = ticks.text()
    return when.parse(text) if text else ""


@dataclass(frozen=True)
class Preview:
    summary: str
    days: str = ""


def preview(ticks: Ticks, periods: Sequence[Period]) -> Preview:
    """Say which periods the ticks and words mean, or why they cannot be read."""
    try:
        text = _text_of(ticks)
    except ValueError as error:
        return Preview("That is not understood yet.", f"{capfirst(str(error))}.")
    if not text:
        return Preview("", "The periods that you choose will be shown here.")
    words, codes = capfirst(when.in_words(text)), when.periods_in(text, periods)
    if not codes:
        return Preview(f"{words}: the plan has no such period at present.")
    days = when.days_of(codes, periods)
    shown = " · ".join(days[:MOST_DAYS_SHOWN])
    if len(days) > MOST_DAYS_SHOWN:
        shown += f" and {counted(len(days) - MOST_DAYS_SHOWN, 'more day')}"
    return Preview(f"{words}: {len(codes)} of {counted(len(periods), 'period')}.", shown)


class WhenInput(forms.Widget):
    template_name = "exams/when.html"
    use_fieldset = True

    periods: Sequence[Period] = ()
    preview_url = ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Ticks:
        return ticks_in(data)

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        ticks = value if isinstance(value, Ticks) else Ticks.of(value or "")
        return super().get_context(name, ticks.words, attrs) | {
            "ticks": ticks,
            "weeks": self._weeks(ticks),
            "days": [DAYS[0], *(day[:3] for day in DAYS[1:])],
            "grid": {part: [box_name(day, part) for day in DAYS] for part in PARTS_OF_DAYS},
            "preview": preview(ticks, self.periods),
            "preview_url": self.preview_url,
        }

    def _weeks(self, ticks: Ticks) -> list[str]:
        """Offer the first and last weeks, those that the plan has between, and any ticked."""
        count = Season(period.start.date() for period in self.periods).week_count
        return [
            name
            for name, week in WEEKS.items()
            if week.first < max(count, 2) or name in ticks.weeks
        ]


class WhenField(PlanField, forms.Field):
    """`periods` are those of the plan, or of the what-if, that it is bound to."""

    widget = WhenInput
    default_error_messages = {"required": "Tick some times, or say when in words."}

    def bind(self, plan: Plan) -> None:
        self._offer(plan, periods_of(plan))

    def bind_problem(self, plan: Plan, problem: Problem) -> None:
        assert isinstance(problem, ExamProblem)
        self._offer(plan, problem.periods)

    def to_python(self, value: Ticks | None) -> str:
        try:
            return _text_of(value or Ticks())
        except ValueError as error:
            raise forms.ValidationError(f"{capfirst(str(error))}.") from None

    def _offer(self, plan: Plan, periods: Sequence[Period]) -> None:
        self.periods = self.widget.periods = periods
        self.widget.preview_url = reverse("plans:periods_meant", args=[plan.pk])
