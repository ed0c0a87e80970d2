"""Hard rules that contradict each other, or the enrolments."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.words import counted, listed, some
from solver.exams.diagnosis.days import impossible_days
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.records import ExamProblem
from solver.exams.rules import Narrowing, Rule, describe, rule_type

RELAX = "Delete one of these rules, or give it a weight so that it may be broken."


class Step(NamedTuple):
    """Two groups, by their leaders, that a hard rule puts in order."""

    earlier: int
    later: int
    narrow: Narrowing


def contradictions(graph: Graph) -> Iterator[Finding]:
    """Find rules that would put clashing exams in one period, or whose order is a circle."""
    for rule, clashing in graph.refused:
        yield _cannot_coincide(graph, rule, clashing)
    if cycle := _cycle(graph):
        codes = graph.codes(cycle[1:])
        yield Finding(
            f"The rules on the order of {listed(codes)} go round in a circle.", RELAX, events=codes
        )


def _cannot_coincide(graph: Graph, rule: Rule, clashing: list[tuple[int, int]]) -> Finding:
    """Explain why a rule cannot hold these pairs of exams in one period."""
    problem = graph.problem
    pairs = [(problem.exams[a], problem.exams[b]) for a, b in clashing]
    events = tuple(dict.fromkeys([*rule.exams, *(exam.code for pair in pairs for exam in pair)]))
    students = sorted({who for a, b in pairs for who in set(a.students) & set(b.students)})
    staff = sorted({who for a, b in pairs for who in set(a.staff) & set(b.staff)})
    which = "them" if len(events) == len(rule.exams) else "the exams that rules tie to them"
    if students:
        reason = f"{counted(len(students), 'student')} would have to sit two of {which} at once"
        remedy = (
            "Correct those enrolments, give those students a separate sitting, "
            "or give the rule a weight so that it may be broken."
        )
    elif staff:
        reason = f"{listed(staff)} must attend two of {which}"
        remedy = "Name other staff, or relax the rule."
    else:
        first_pair = {exam.code for exam in pairs[0]}
        separating = (each for each in graph.hard_rules if rule_type(each.kind).keeps_apart)
        reason = describe(next(each for each in separating if first_pair <= set(each.exams)))
        remedy = RELAX
    return Finding(
        f"{describe(rule)}, but {reason}.", remedy, events=events, people=tuple(students)
    )


def _steps(graph: Graph) -> Iterator[Step]:
    for rule in graph.hard_rules:
        if narrow := rule_type(rule.kind).order:
            for a, b in pairwise(graph.positions(rule)):
                yield Step(earlier=graph.leader[a], later=graph.leader[b], narrow=narrow)


def _cycle(graph: Graph) -> list[int]:
    """Return the leaders round a circle of ordering rules, with the first again at the end."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for step in _steps(graph):
        sorter.add(step.later, step.earlier)
    try:
        sorter.prepare()
    except CycleError as error:
        return error.args[1]
    return []


def group_periods(graph: Graph, open_periods: list[int]) -> dict[int, int]:
    """Return a bitset of the periods that are open to all of a group, by its leader."""
    opens = dict.fromkeys(graph.groups, bitset(range(len(graph.problem.periods))))
    for exam, periods in enumerate(open_periods):
        opens[graph.leader[exam]] &= periods
    return opens


def cannot_be_obeyed(graph: Graph, open_periods: list[int]) -> Iterator[Finding]:
    """Narrow each group's periods by the ordering rules, and see who has none or the same one."""
    opens = group_periods(graph, open_periods)
    remedy = "Relax one of their rules or pins, or add a period that suits them."
    for leader in [leader for leader, periods in opens.items() if not periods]:
        codes = graph.codes([leader])
        cause = f"{listed(codes)} must be in the same period, but no period is open to them all."
        yield Finding(cause, remedy, events=codes)
    steps = []
    if not _cycle(graph):  # which `contradictions` reports
        steps = [step for step in _steps(graph) if opens[step.earlier] and opens[step.later]]
    if stuck := _narrow(graph.problem, opens, steps):
        codes = graph.codes(stuck)
        cause = f"The periods open to {listed(codes)} do not allow the order that rules demand."
        yield Finding(cause, remedy, events=codes)
    yield from _forced_together(graph, opens)
    yield from impossible_days(graph, opens)


def _narrow(problem: ExamProblem, opens: dict[int, int], steps: list[Step]) -> tuple[int, ...]:
    """Narrow `opens` in place. Return two groups whose order cannot be kept, if there are any."""
    days = [period.start.date() for period in problem.periods]
    not_last = bitset(at for at, (day, after) in enumerate(pairwise(days)) if day == after)
    changed = True
    while changed:
        changed = False
        for a, b, narrow in steps:
            first, second = narrow(opens[a], opens[b], not_last)
            if not first or not second:
                return a, b
            changed |= (first, second) != (opens[a], opens[b])
            opens[a], opens[b] = first, second
    return ()


def _forced_together(graph: Graph, opens: dict[int, int]) -> Iterator[Finding]:
    """Find groups that may not share a period, but have only the same one open to them."""
    fixed: dict[int, int] = defaultdict(int)  # a bitset of groups, by their one open period
    for leader, periods in opens.items():
        if periods.bit_count() != 1:
            continue
        period = periods.bit_length() - 1
        for other in members(fixed[period] & graph.neighbours[leader]):
            codes = graph.codes([other, leader])
            people = tuple(sorted(graph.students(leader) & graph.students(other)))
            why = f"share {counted(len(people), 'student')}" if people else "must be kept apart"
            cause = f"{some(codes)} can only be in {graph.problem.periods[period].code}, but {why}."
            yield Finding(
                cause,
                "Unpin one of them, or open another period to it.",
                events=codes,
                people=people,
            )
        fixed[period] |= 1 << leader
