"""Hard rules about days that cannot hold."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import combinations

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.rules import Rule, describe, rule_type


def impossible_days(graph: Graph, opens: dict[int, int]) -> Iterator[Finding]:
    """Find rules on days that cannot hold. `opens` has the periods open to each group."""
    together = [rule for rule in graph.hard_rules if rule_type(rule.kind).days == "same"]
    apart = [rule for rule in graph.hard_rules if rule_type(rule.kind).days == "different"]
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
    for rule in graph.hard_rules:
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
            remedy = "Delete one of these rules, or give it a weight so that it may be broken."
            return Finding(cause, remedy, events=rule.exams)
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
