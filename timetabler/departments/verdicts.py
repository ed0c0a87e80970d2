"""Whether a timetable meets a request. Its data may be older or newer than the request."""

from dataclasses import dataclass
from functools import cached_property

from solver.core.problem import Problem
from timetabler.departments.description import Judge
from timetabler.departments.following import Followed, Follower
from timetabler.plans.cell_words import titled
from timetabler.tables.table import Values
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, problem_of


@dataclass(frozen=True, kw_only=True)
class Verdict:
    where: str  # such as "the shared draft"
    failing: list[str] | None  # the names of the events that fail, or None if it cannot be told

    @property
    def is_met(self) -> bool:
        return self.failing == []

    @property
    def outcome(self) -> str:
        if self.failing is None:
            return "Cannot be judged"
        return "Not met" if self.failing else "Met"

    def __str__(self) -> str:
        return f"{self.outcome} in {self.where}"


def fitted_rule(follower: Follower, followed: Followed, problem: Problem) -> Values | None:
    """Return the request's rule in the codes of a problem, if that has all that it names."""
    if followed.rule is None:
        return None
    held = follower.without(followed.rule, follower.not_held)
    for rule in (followed.rule, held, followed.rule_as_asked):
        if rule and (fitted := follower.description.fitted(problem, rule)):
            return fitted
    return None


class Examiner:
    """Holds any number of requests against one timetable, which it reads when first asked."""

    def __init__(self, follower: Follower, timetable: Timetable, where: str) -> None:
        self.follower, self.timetable, self.where = follower, timetable, where

    def verdict(self, followed: Followed) -> Verdict:
        rule = fitted_rule(self.follower, followed, self.problem)
        failing = self._judge(rule) if rule else None
        if failing is None:
            return Verdict(where=self.where, failing=None)
        return Verdict(where=self.where, failing=[self._names[code] for code in failing])

    @cached_property
    def problem(self) -> Problem:
        return problem_of(self.follower.plan, self.timetable.snapshot_id)

    @cached_property
    def _judge(self) -> Judge:
        return self.follower.description.judge(self.problem, placements_of(self.timetable))

    @cached_property
    def _names(self) -> dict[str, str]:
        cards = display_of(self.follower.plan).cards(self.problem)
        return {card.code: titled(card.code, card.title) for card in cards}
