"""Hard rules that contradict each other, or the enrolments."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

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
    yield from _impossible_days(graph, opens)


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


def _impossible_days(graph: Graph, opens: dict[int, int]) -> Iterator[Finding]:
    """Find rules on days that cannot hold. `opens` has the periods open to each group."""
    together = [rule for rule in graph.hard if rule_type(rule.kind).days == "same"]
    apart = [rule for rule in graph.hard if rule_type(rule.kind).days == "different"]
    if not together and not apart:
        return
    day_groups = _day_groups(graph)
    days = {group: _days_open_to(graph, group, opens) for group in set(day_groups.values())}
    named = (day_groups[exam] for rule in together for exam in graph.positions(rule))
    for group in dict.fromkeys(named):
        # A group with no period at all has been reported already.
        if all(opens[leader] for leader in group):
            yield from _no_day_holds(graph, group, days[group])
    for rule in apart:
        groups = {code: day_groups[graph.problem.index[code]] for code in rule.exams}
        if finding := _held_on_one_day(rule, groups):
            yield finding
        else:
            yield from _too_few_days(rule, {code: set(days[groups[code]]) for code in groups})


def _day_groups(graph: Graph) -> dict[int, frozenset[int]]:
    """Return, for each exam, the leaders of all the groups that hard rules hold on its day."""
    found = {leader: frozenset([leader]) for leader in graph.groups}
    refused = [rule for rule, _ in graph.refused]
    for rule in graph.hard:
        if rule_type(rule.kind).shares_day and rule not in refused:
            parts = [found[graph.leader[exam]] for exam in graph.positions(rule)]
            joined = frozenset(leader for part in parts for leader in part)
            found |= dict.fromkeys(joined, joined)
    return {exam: found[leader] for exam, leader in enumerate(graph.leader)}


def _days_open_to(graph: Graph, group: frozenset[int], opens: dict[int, int]) -> dict[date, int]:
    """Return the days open to all of a day group, each with how many periods they can use."""
    usable: dict[date, set[int]] = defaultdict(set)
    users: dict[date, set[int]] = defaultdict(set)
    for leader in group:
        for period in members(opens[leader]):
            day = graph.problem.periods[period].start.date()
            usable[day].add(period)
            users[day].add(leader)
    return {day: len(periods) for day, periods in usable.items() if users[day] == group}


def _no_day_holds(graph: Graph, group: frozenset[int], days: dict[date, int]) -> Iterator[Finding]:
    codes = graph.codes(sorted(group))
    demand = f"{some(codes)} must be on the same day"
    remedy = "Relax one of their rules or pins, or add periods to a day that suits them."
    if not days:
        yield Finding(f"{demand}, but no day is open to them all.", remedy, events=codes)
        return
    needed, most = len(graph.large_clique(bitset(group))), max(days.values())
    if needed > most:
        cause = (
            f"{demand} and need {needed} different periods, "
            f"but no day has more than {most} that they can use."
        )
        yield Finding(cause, remedy, events=codes)


def _held_on_one_day(rule: Rule, groups: dict[str, frozenset[int]]) -> Finding | None:
    for a, b in combinations(rule.exams, 2):
        if groups[a] == groups[b]:
            cause = f"{describe(rule)}, but other rules keep {a} and {b} on the same day."
            return Finding(cause, RELAX, events=rule.exams)
    return None


def _too_few_days(rule: Rule, days: dict[str, set[date]]) -> Iterator[Finding]:
    """Find exams of the rule that have fewer days between them than they need."""
    days = {code: own for code, own in days.items() if own}  # the others have been reported
    every_day = {day for own in days.values() for day in own}
    for among in [*days.values(), every_day]:
        confined = tuple(code for code, own in days.items() if own <= among)
        if len(confined) > len(among):
            yield Finding(
                f"{describe(rule)}, but {some(confined)} have only "
                f"{counted(len(among), 'day')} between them.",
                "Relax one of their rules or pins, or add a period on another day.",
                events=confined,
            )
            return
