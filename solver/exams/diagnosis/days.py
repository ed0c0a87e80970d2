"""Hard rules about days that cannot hold."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.core.findings import Finding
from solver.core.words import counted
from solver.exams.diagnosis.crowding import gaps_between
from solver.exams.diagnosis.graph import Graph, bitset
from solver.exams.diagnosis.turns import Turns, union
from solver.exams.diagnosis.wording import LEAST_BREAK, RELAX, allow_clashes, codes_of, sentences
from solver.exams.naming import named, stated
from solver.exams.rules import Rule, rule_type

DayGroup = frozenset[int]  # the leaders of the groups that hard rules hold on one day


def impossible_days(graph: Graph, turns: Turns, opens: dict[int, int]) -> Iterator[Finding]:
    """Find rules on days that cannot hold. `opens` has the periods open to each group."""
    rules = defaultdict(list)
    for rule in graph.hard_rules:
        rules[rule_type(rule.kind).days].append(rule)
    if not (rules["same"] or rules["near"] or rules["different"]):
        return
    days = _Days(graph, turns, opens, near=rules["near"])
    together = (days.group_of[exam] for rule in rules["same"] for exam in graph.positions(rule))
    for group in dict.fromkeys(together):
        # A group with no period at all has been reported already.
        if all(opens[leader] for leader in group):
            yield from days.no_day_holds(group)
    for rule in rules["near"]:
        if rule.exams:  # one that chooses its exams may have none
            yield from days.no_stretch_holds(rule)
    for rule in rules["different"]:
        if finding := (
            days.held_on_one_day(rule) or days.too_few_days(rule) or days.held_too_near(rule)
        ):
            yield finding


class _Days:
    def __init__(self, graph: Graph, turns: Turns, opens: dict[int, int], near: list[Rule]) -> None:
        self.graph, self.turns, self.opens, self.problem = graph, turns, opens, graph.problem
        self.group_of = _day_groups(graph)
        self.periods_on: dict[int, int] = defaultdict(int)  # a bitset for each day
        for period, day in enumerate(self.problem.calendar.days):
            self.periods_on[day] |= 1 << period
        # The rules that keep exams within some days of each other, with their day groups.
        self.near = [(rule, {self.group_of[at] for at in graph.positions(rule)}) for rule in near]

    def open_to(self, group: DayGroup) -> frozenset[int]:
        """Return the days that are open to all of a day group."""
        return frozenset(
            day
            for day, periods in self.periods_on.items()
            if all(self.opens[leader] & periods for leader in group)
        )

    def no_day_holds(self, group: DayGroup) -> Iterator[Finding]:
        exams = self.graph.exams_of(sorted(group))
        demand = f"{named(self.problem, exams)} must be on the same day"
        remedy = "Relax one of their rules or pins, or add periods to a day that suits them."
        if days := self.open_to(group):
            stretches = [self.periods_on[day] for day in days]
            yield from self._too_short(group, stretches, demand=demand, unit="day", remedy=remedy)
        else:
            cause = f"{demand}, but no day is open to them all."
            yield Finding(cause, remedy, events=codes_of(self.problem, exams))

    def no_stretch_holds(self, rule: Rule) -> Iterator[Finding]:
        """Find exams that are kept within some days, and clash too much to fit into them."""
        stretches = [
            union(each for day, each in self.periods_on.items() if 0 <= day - first <= rule.days)
            for first in self.periods_on
        ]
        yield from self._too_short(
            frozenset(self.graph.leader[exam] for exam in self.graph.positions(rule)),
            stretches,
            demand=stated(self.problem, rule),
            unit=f"run of {rule.days + 1} days",
            remedy="Raise the rule's number of days, give it a weight, or add periods.",
        )

    def _too_short(
        self, leaders: frozenset[int], stretches: list[int], *, demand: str, unit: str, remedy: str
    ) -> Iterator[Finding]:
        """Find groups that all clash, and for which none of these sets of periods is enough."""
        graph = self.graph
        for gap in gaps_between(graph):
            clique = graph.large_clique(bitset(leaders), by_students=gap > 0)
            usable = union(self.opens[leader] for leader in clique)
            minutes = min(map(graph.shortest, clique))
            most = max(self.turns.count(usable & each, minutes, gap) for each in stretches)
            if len(clique) > most > 0:
                exams = graph.exams_of(sorted(leaders))
                how = " in turn" if self.problem.calendar.has_overlaps else ""
                if gap:
                    how = f" with {counted(gap, 'minute')} between exams"
                    remedy += f" Lowering {LEAST_BREAK} would fit more into a day."
                yield Finding(
                    f"{demand} and need {len(clique)} different periods, "
                    f"but no {unit} has more than {most} that they can use{how}.",
                    sentences(remedy, allow_clashes(graph, exams)),
                    events=codes_of(self.problem, exams),
                )
                return

    def held_on_one_day(self, rule: Rule) -> Finding | None:
        first_in: dict[DayGroup, int] = {}
        for exam in self.graph.positions(rule):
            other = first_in.setdefault(self.group_of[exam], exam)
            if other != exam:
                cause = (
                    f"{stated(self.problem, rule)}, but other rules keep "
                    f"{named(self.problem, [other, exam])} on the same day."
                )
                return Finding(cause, RELAX, events=rule.exams)
        return None

    def too_few_days(self, rule: Rule) -> Finding | None:
        """Find exams of the rule that have fewer days between them than they need."""
        days = {exam: self.open_to(self.group_of[exam]) for exam in self.graph.positions(rule)}
        days = {exam: own for exam, own in days.items() if own}  # the others have been reported
        every_day = frozenset(day for own in days.values() for day in own)
        for among in dict.fromkeys([*days.values(), every_day]):
            confined = [exam for exam, own in days.items() if own <= among]
            if len(confined) > _spaced_days(among, rule.days or 1):
                return self._short_of_days(rule, confined, among)
        return None

    def _short_of_days(self, rule: Rule, exams: list[int], days: frozenset[int]) -> Finding:
        which = "they" if len(exams) == len(rule.exams) else named(self.problem, exams)
        cause = (
            f"{stated(self.problem, rule)}, but {which} can be held on only "
            f"{counted(len(days), 'day')}"
        )
        remedy = "Relax one of their rules or pins, or add a period on another day."
        if rule.days > 1:
            fits = _spaced_days(days, rule.days)
            cause += f", which at that spacing is enough for {counted(fits, 'exam')}"
            fitting = [n for n in range(1, rule.days) if _spaced_days(days, n) >= len(exams)]
            lower = (
                f"Lower the rule to {counted(max(fitting), 'day')}" if fitting else "Split the rule"
            )
            remedy = f"{lower}, give it a weight, or open more days to these exams."
        return Finding(f"{cause}.", remedy, events=codes_of(self.problem, exams))

    def held_too_near(self, rule: Rule) -> Finding | None:
        """Find exams of the rule that other rules keep within too few days."""
        if not self.near:
            return None
        problem, least, exams = self.problem, rule.days or 1, self.graph.positions(rule)
        for other, groups in self.near:
            within = [exam for exam in exams if self.group_of[exam] in groups]
            if (span := (len(within) - 1) * least) > other.days:
                cause = (
                    f"{stated(problem, rule)}, which puts {counted(span, 'day')} between the first "
                    f"and last of {named(problem, within)}, "
                    f"but {stated(problem, other, opening=False)}."
                )
                return Finding(cause, RELAX, events=codes_of(problem, within))
        for exam in exams:
            reach = self._nearer_than(self.group_of[exam], least)
            for partner in exams:
                if partner != exam and self.group_of[partner] in reach:
                    cause = (
                        f"{stated(problem, rule)}, but other rules keep "
                        f"{named(problem, [exam, partner])} at most "
                        f"{counted(reach[self.group_of[partner]], 'day')} apart."
                    )
                    return Finding(cause, RELAX, events=rule.exams)
        return None

    def _nearer_than(self, start: DayGroup, limit: int) -> dict[DayGroup, int]:
        """Return the most days by which chains of rules let others lie from it, if under a limit.

        This is Dijkstra's search, from rule to rule.
        """
        reach = {start: 0}
        queue = [(rule.days, at) for at, (rule, groups) in enumerate(self.near) if start in groups]
        heapq.heapify(queue)
        followed = set()
        while queue and queue[0][0] < limit:
            days, at = heapq.heappop(queue)
            if at in followed:
                continue
            followed.add(at)
            reached = self.near[at][1]
            reach = dict.fromkeys(reached, days) | reach
            for further, (rule, groups) in enumerate(self.near):
                if not groups.isdisjoint(reached):
                    heapq.heappush(queue, (days + rule.days, further))
        return reach


def _day_groups(graph: Graph) -> dict[int, DayGroup]:
    """Return the day group of each exam."""
    found = {leader: frozenset([leader]) for leader in graph.groups}
    refused = [rule for rule, _ in graph.refused]
    for rule in graph.hard_rules:
        if rule_type(rule.kind).shares_day and rule not in refused:
            parts = {found[graph.leader[exam]] for exam in graph.positions(rule)}
            joined = frozenset(leader for part in parts for leader in part)
            found |= dict.fromkeys(joined, joined)
    return {exam: found[leader] for exam, leader in enumerate(graph.leader)}


def _spaced_days(days: Iterable[int], apart: int) -> int:
    """Return the most of these days that are all at least so many apart."""
    chosen: list[int] = []
    for day in sorted(days):
        if not chosen or day - chosen[-1] >= apart:
            chosen.append(day)
    return len(chosen)
