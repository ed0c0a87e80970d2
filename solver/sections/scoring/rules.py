"""Breaches of the rules between sections."""

from collections.abc import Iterator, Mapping, Sequence

from solver.core.score import Violation
from solver.core.words import some
from solver.sections.choosing import Group, rule_groups
from solver.sections.problem import SectionProblem
from solver.sections.records import UNMET_RULE
from solver.sections.rules import Position

BROKEN_RULE = "broken_rule"


def breaches(
    problem: SectionProblem, positions: Mapping[int, Position], *, hard: bool
) -> Iterator[Violation]:
    """Yield the breaches of the hard rules, or of the weighted ones."""
    for group in rule_groups(problem):
        if group.rule.hard == hard:
            yield from breaches_of(problem, group, positions)


def breaches_of(
    problem: SectionProblem, group: Group, positions: Mapping[int, Position]
) -> Iterator[Violation]:
    """Yield each pair that breaks a rule, or its whole group. Unplaced sections break nothing."""
    rule, kind = group.rule, group.type
    weight = rule.weight or 0
    if kind.excess is not None:
        events = [event for event in group.events if event in positions]
        if excess := kind.excess([positions[event].time for event in events], rule):
            weeks = len(problem.all_weeks) if kind.by_week else 1
            yield _violation(problem, group, events, points=weight * excess // weeks)
    elif kind.holds is not None:
        for first, second in group.pairs:
            if first in positions and second in positions:
                one, other = positions[first], positions[second]
                if not kind.holds(one, other, rule, problem.travel_minutes(one.room, other.room)):
                    yield _violation(problem, group, (first, second), points=weight)


def _violation(
    problem: SectionProblem, group: Group, events: Sequence[int], points: int
) -> Violation:
    rule = group.rule
    codes = tuple(problem.events[event].code for event in events)
    whose = rule.instructor or rule.cohort
    subject = f"For {whose}, {some(codes, 5)}" if whose else some(codes, 5)
    return Violation(
        BROKEN_RULE if rule.hard else UNMET_RULE.name,
        hard=rule.hard,
        message=f"{subject} {'must' if rule.hard else 'should'} {group.type.asks(rule)}.",
        events=codes,
        people=(rule.instructor,) if rule.instructor else (),
        cost=points * problem.weights.unmet_rule,
    )
