"""Hard rules that contradict each other, or the enrolments."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.diagnosis.times import OpenPeriods
from solver.exams.diagnosis.wording import RELAX, allow_clashes, codes_of, sentences, when
from solver.exams.naming import named, stated
from solver.exams.rules import Rule, rule_type


def contradictions(graph: Graph) -> Iterator[Finding]:
    """Find rules that would put clashing exams in one period, or whose order is a circle."""
    problem = graph.problem
    for rule, clashing in graph.refused:
        yield _cannot_coincide(graph, rule, clashing)
    if cycle := _cycle(graph):
        exams = graph.exams_of(cycle[1:])
        cause = f"The rules on the order of {named(problem, exams)} go round in a circle."
        yield Finding(cause, RELAX, events=codes_of(problem, exams))


def _cannot_coincide(graph: Graph, rule: Rule, clashing: list[tuple[int, int]]) -> Finding:
    """Explain why a rule cannot hold these pairs of exams in one period."""
    problem = graph.problem
    exams = list(dict.fromkeys([*graph.positions(rule), *(at for pair in clashing for at in pair)]))
    students_of = {exam: graph.students([exam]) for exam in exams}
    students: set[str] = set()
    staff: set[str] = set()
    for a, b in clashing:
        if graph.students_apart:
            students |= students_of[a] & students_of[b]
        if graph.staff_apart:
            staff |= graph.staff([a]) & graph.staff([b])
    which = "them" if len(exams) == len(rule.exams) else "the exams that rules tie to them"
    if students:
        many = counted(problem.headcount(students), "student")
        reason = f"{many} would have to sit two of {which} at once"
        remedy = "Correct those enrolments, or give the rule a weight so that it may be broken."
    elif staff:
        reason = f"{some(sorted(staff))} must attend two of {which}"
        remedy = "Name other staff, or relax the rule."
    else:
        first_pair = set(codes_of(problem, clashing[0]))
        separating = (each for each in graph.hard_rules if rule_type(each.kind).keeps_apart)
        other = next(each for each in separating if first_pair <= set(each.exams))
        reason = stated(problem, other, opening=False)
        remedy = RELAX
    return Finding(
        f"{stated(problem, rule)}, but {reason}.",
        sentences(remedy, allow_clashes(graph, exams)),
        events=codes_of(problem, exams),
        people=tuple(sorted(students)),
    )


def _cycle(graph: Graph) -> list[int]:
    """Return the leaders round a circle of ordering rules, with the first again at the end."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for rule in graph.hard_rules:
        if rule_type(rule.kind).ordered:
            for earlier, later in pairwise(graph.positions(rule)):
                sorter.add(graph.leader[later], graph.leader[earlier])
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


def no_common_period(graph: Graph, limits: OpenPeriods, opens: dict[int, int]) -> Iterator[Finding]:
    """Find groups that have no period open to all of their exams."""
    for leader, exams in graph.groups.items():
        if not opens[leader]:
            yield Finding(
                sentences(
                    f"{named(graph.problem, exams)} must be in the same period, "
                    "but no period is open to them all.",
                    *limits.why(exams),
                ),
                "Relax one of their rules or pins, or add a period that suits them.",
                events=codes_of(graph.problem, exams),
            )


def forced_together(graph: Graph, limits: OpenPeriods, opens: dict[int, int]) -> Iterator[Finding]:
    """Find groups that may not share a period, but have only the same one open to them."""
    problem = graph.problem
    fixed: dict[int, int] = defaultdict(int)  # a bitset of groups, by their one open period
    for leader, periods in opens.items():
        if periods.bit_count() != 1:
            continue
        for other in members(fixed[periods] & graph.neighbours[leader]):
            exams = graph.exams_of([other, leader])
            people = graph.students(graph.groups[leader]) & graph.students(graph.groups[other])
            why = "must be kept apart"
            if people and graph.students_apart:
                why = f"share {counted(problem.headcount(people), 'student')}"
            yield Finding(
                sentences(
                    f"{named(problem, exams)} can only be on {when(problem, periods)}, but {why}.",
                    *limits.why(exams),
                ),
                sentences(
                    "Unpin one of them, or open another period to it.", allow_clashes(graph, exams)
                ),
                events=codes_of(problem, exams),
                people=tuple(sorted(people)),
            )
        fixed[periods] |= 1 << leader
