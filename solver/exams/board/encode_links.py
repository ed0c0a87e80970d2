"""Turning the rules between exams, and students' extra time, into links."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.exams.arrangements import too_soon
from solver.exams.board.model import HARD
from solver.exams.board.terms import IS_OVERRUN, LINK_TERMS, OVERRUNS
from solver.exams.records import ExamProblem
from solver.exams.rules import PairCheck, rule_type


class Link(NamedTuple):
    """A demand on two exams, as seen from `exam`."""

    exam: int
    other: int
    kind: int
    weight: int
    in_step: bool = False  # a block move takes the other exam along
    in_chains: bool = False  # a Kempe chain does
    amount: int = 0
    first_minute: int = 0


def links_of(problem: ExamProblem) -> list[Link]:
    """Return every link of the problem, sorted by exam."""
    return sorted([*_overrun_links(problem), *_rule_links(problem)])


def _overrun_links(problem: ExamProblem) -> Iterator[Link]:
    for (first, second), minutes in too_soon(problem).items():
        link = Link(first, second, OVERRUNS, HARD, amount=minutes.stop, first_minute=minutes.start)
        yield link
        yield link._replace(exam=second, other=first, kind=IS_OVERRUN)


def _rule_links(problem: ExamProblem) -> Iterator[Link]:
    for rule in problem.rules:
        definition = rule_type(rule.kind)
        if rule.kind not in LINK_TERMS or not isinstance(definition.check, PairCheck):
            continue
        forward, backward = LINK_TERMS[rule.kind]
        weight = HARD if rule.weight is None else rule.weight
        in_step = rule.hard and definition.shares_day
        # Exchanging two periods keeps a rule that reads the same both ways, if both exams move.
        in_chains = rule.hard and forward == backward
        for first_code, second_code in definition.check.pairs(rule.exams):
            first, second = problem.index[first_code], problem.index[second_code]
            link = Link(
                first,
                second,
                forward,
                weight,
                in_step=in_step,
                in_chains=in_chains,
                amount=rule.days,
            )
            yield link
            yield link._replace(exam=second, other=first, kind=backward)
