"""How a kind of plan describes itself to departments. Its `departments.py` has a `DEPARTMENTS`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, Generic

from django.http import Http404

from solver.core.placements import Timetable as Placements
from solver.core.problem import ProblemT
from timetabler.departments.forms.asking import RequestForm
from timetabler.plans.models import Plan
from timetabler.registry import optional_part_of
from timetabler.tables.table import Column, Table, Values

# Given a fitted rule, returns the events that fail it, or None if some of its events have no place.
Judge = Callable[[Values], list[str] | None]


class Description(Generic[ProblemT]):
    """What departments confirm, and how they ask for a row of the kind's rules."""

    events: Table  # whose first column is a code, and which has a `title`
    department_column: str
    confirmed_columns: tuple[str, ...]

    rules: Table
    weight_column: str  # which is blank for a hard rule
    weights: Mapping[str, int | None]  # by the words for them, the strongest first
    request_form: type[RequestForm]
    suggested: tuple[str, ...]  # the sources of suggestions that the form may ask; none has people
    examples: str  # of what can be asked for, as the end of a sentence

    @property
    def columns(self) -> list[Column]:
        return [self.events.column(name) for name in self.confirmed_columns]

    def table_of(self, rule: Mapping[str, object]) -> Table:
        """Return the table of a request's row or cells, for a kind that has more than `rules`."""
        return self.rules

    def weight_in_words(self, weight: int | None) -> str:
        for words, meant in self.weights.items():
            if weight == meant:
                return words.capitalize()
        return f"Wish, weight {weight:,}"

    # Events

    def is_held(self, event: Values) -> bool:
        """Say whether timetables are to have this event."""
        return True

    def note_on(self, event: Values) -> str:
        """Return anything that its department should know before changing it."""
        return ""

    def help_with_events(self, plan: Plan) -> str:
        """Return what helps a department to fill in the confirmed columns."""
        return ""

    def check_events(self, plan: Plan, changed: Sequence[Values]) -> list[str]:
        """Return warnings of one department's changed events, or raise ProblemError.

        The department reads them, so they must name nobody's people.
        """
        return []

    def code_in_plan(self, code: str, stored: Collection[str]) -> str:
        """Return the code under which the plan stores an event of a timetable."""
        return code

    # Rules

    def sentence(self, plan: Plan, rule: Values) -> str:
        """Return the rule in words, with titles and dates, and without a full stop."""
        raise NotImplementedError

    def check_rule(self, plan: Plan, rule: Values) -> None:
        """Raise ProblemError if the plan could not take the rule."""
        raise NotImplementedError

    def fitted(self, problem: ProblemT, rule: Values) -> Values | None:
        """Return the rule in the problem's own codes, or None if it names what that lacks."""
        raise NotImplementedError

    def events_under(self, problem: ProblemT, rule: Values) -> Sequence[str]:
        """Return the events that a fitted rule covers."""
        raise NotImplementedError

    def judge(self, problem: ProblemT, placements: Placements) -> Judge:
        """Return what holds fitted rules against one timetable."""
        raise NotImplementedError


def description_of(plan: Plan) -> Description[Any] | None:
    """Return the description of the plan's kind, if that takes requests from departments."""
    return optional_part_of(plan.kind, "departments:DEPARTMENTS", Description)


def described(plan: Plan) -> Description[Any]:
    """Return the same, for a page that other kinds of plan do not have."""
    description = description_of(plan)
    if description is None:
        raise Http404
    return description
