"""Hard rules that contradict each other, or the enrolments."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from solver.core.findings import Finding
from solver.core.words import counted, listed, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.records import ExamProblem
from solver.exams.rules import Narrowing, Rule, describe, rule_type

RELAX = "Delete one of these rules, or give it a weight so that it may be broken."


def contradictions(graph: Graph) -> Iterator[Finding]:
    for rule, clashing in graph.refused:
        yield _cannot_coincide(graph, rule, clashing)
    if cycle := _cycle(graph):
        codes = graph.codes(cycle[1:])
        yield Finding(
            f"The rules on the order of {listed(codes)} go round in a circle.", RELAX, codes
        )


def _cannot_coincide(graph: Graph, rule: Rule, clashing: list[tuple[int, int]]) -> Finding:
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
        reason, remedy = (
            f"{listed(staff)} must attend two of {which}",
            "Name other staff, or relax the rule.",
        )
    else:
        first = {exam.code for exam in pairs[0]}
        other = next(
            r for r in graph.hard if rule_type(r.kind).keeps_apart and first <= set(r.exams)
        )
        reason, remedy = describe(other), RELAX
    return Finding(f"{describe(rule)}, but {reason}.", remedy, events, tuple(students))


def _steps(graph: Graph) -> Iterator[tuple[int, int, Narrowing]]:
    for rule in graph.hard:
        if narrow := rule_type(rule.kind).order:
            for a, b in pairwise(graph.positions(rule)):
                yield graph.leader[a], graph.leader[b], narrow


def _cycle(graph: Graph) -> list[int]:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for earlier, later, _ in _steps(graph):
        sorter.add(later, earlier)
    try:
        sorter.prepare()
    except CycleError as error:
        return error.args[1]
    return []


def group_periods(graph: Graph, open_periods: list[int]) -> dict[int, int]:
    opens = dict.fromkeys(graph.groups, -1)
    for exam, periods in enumerate(open_periods):
        opens[graph.leader[exam]] &= periods
    return opens


def no_room_to_obey(graph: Graph, open_periods: list[int]) -> Iterator[Finding]:
    """Narrow each group's periods by the ordering rules, and see who has none or the same one."""
    opens = group_periods(graph, open_periods)
    remedy = "Relax one of their rules or pins, or add a period that suits them."
    for leader in [leader for leader, periods in opens.items() if not periods]:
        codes = graph.codes([leader])
        cause = f"{listed(codes)} must be in the same period, but no period is open to them all."
        yield Finding(cause, remedy, codes)
    steps = [] if _cycle(graph) else [s for s in _steps(graph) if opens[s[0]] and opens[s[1]]]
    if stuck := _narrow(graph.problem, opens, steps):
        codes = graph.codes(stuck)
        cause = f"The periods open to {listed(codes)} do not allow the order that rules demand."
        yield Finding(cause, remedy, codes)
    yield from _forced_together(graph, opens)


def _narrow(
    problem: ExamProblem, opens: dict[int, int], steps: list[tuple[int, int, Narrowing]]
) -> tuple[int, ...]:
    """Returns two groups whose order cannot be kept, if it comes to that."""
    days = [period.start.date() for period in problem.periods]
    has_next = bitset(at for at, (day, after) in enumerate(pairwise(days)) if day == after)
    changed = True
    while changed:
        changed = False
        for a, b, narrow in steps:
            first, second = narrow(opens[a], opens[b], has_next)
            if not first or not second:
                return a, b
            changed |= (first, second) != (opens[a], opens[b])
            opens[a], opens[b] = first, second
    return ()


def _forced_together(graph: Graph, opens: dict[int, int]) -> Iterator[Finding]:
    problem = graph.problem
    fixed: dict[int, int] = defaultdict(int)
    for leader, periods in opens.items():
        if periods.bit_count() == 1:
            for other in members(fixed[periods] & graph.neighbours[leader]):
                ours, theirs = (
                    {who for exam in graph.groups[each] for who in problem.exams[exam].students}
                    for each in (leader, other)
                )
                codes, people = graph.codes([other, leader]), tuple(sorted(ours & theirs))
                why = f"share {counted(len(people), 'student')}" if people else "must be kept apart"
                period = problem.periods[periods.bit_length() - 1].code
                cause = f"{some(codes)} can only be in {period}, but {why}."
                yield Finding(
                    cause, "Unpin one of them, or open another period to it.", codes, people
                )
            fixed[periods] |= 1 << leader
