"""All that is demanded of the times of two exams, by rules, people and rooms."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from solver.core.placements import Room
from solver.exams.arrangements import longest_stays
from solver.exams.diagnosis.graph import Graph, bitset, partners
from solver.exams.diagnosis.seating import Seating
from solver.exams.room_use import extended_lengths, seats_taken
from solver.exams.rules import PairCheck, Position, rule_type
from solver.exams.travel import Map, Site, site_of


class Cause(Enum):
    STUDENTS = auto()
    STAFF = auto()
    BREAK = auto()
    TRAVEL = auto()
    TURNAROUND = auto()
    UNSHARED_ROOM = auto()
    FULL_ROOM = auto()
    EXTRA_TIME = auto()
    EXTRA_TIME_AND_TRAVEL = auto()
    EXTRA_TIME_IN_ROOM = auto()


class ByRule(NamedTuple):
    """A hard rule between two exams."""

    rule: int  # its position among the hard rules
    forward: bool  # the first exam is the one that the rule lists first


class ByClock(NamedTuple):
    """The minutes after which one exam may not start, counted from the other's start."""

    cause: Cause
    after_first: range
    after_second: range
    minutes: int = 0  # of the break, the journey or the turnaround
    room: str = ""


Demand = ByRule | ByClock


class Demands:
    """Exams go by position, and sets of exams or periods are bitsets."""

    def __init__(self, graph: Graph, seating: Seating, *, extra_time: bool) -> None:
        self.graph, self.seating, self.problem = graph, seating, graph.problem
        problem = graph.problem
        self.everything = (1 << len(problem.periods)) - 1
        self.by_rules = self._by_rules()
        self._stays = longest_stays(problem) if extra_time else {}
        self._extended = extended_lengths(problem) if extra_time else {}
        self._same_room = partners(len(problem.exams), self._kept_in_one_room())
        users = defaultdict(list)
        for exam, rooms in seating.essential.items():
            for room in rooms:
                users[room].append(exam)
        roommates = partners(len(problem.exams), users.values())
        # For each exam, those with which it has people or a room in common.
        self.sharing = [
            graph.classmates[at] | graph.colleagues[at] | self._same_room[at] | roommates[at]
            for at in range(len(problem.exams))
        ]
        self._map = Map(problem)
        self._sites: dict[int, tuple[frozenset[Site], ...]] = {}
        self._ways: dict[tuple[frozenset[Site], frozenset[Site]], int] = {}
        self._allowed: dict[tuple[Demand, int], int] = {}
        self._positions = [
            Position(at, period.code, problem.calendar, rooms=(), shared_rooms=())
            for at, period in enumerate(problem.periods)
        ]
        self._reach = self._longest_reach()

    def allowed(self, demand: Demand, period: int) -> int:
        """Return the periods that the demand leaves to the second exam, with the first in one."""
        if (demand, period) not in self._allowed:
            if isinstance(demand, ByRule):
                self._allowed[demand, period] = self._allowed_by_rule(demand, period)
            else:
                self._allowed[demand, period] = self._allowed_by_clock(demand, period)
        return self._allowed[demand, period]

    def within_reach(self, periods: int) -> int:
        """Return the periods that are near enough to all of these for the clock to close them."""
        begins = self.problem.calendar.begins
        first, last = (periods & -periods).bit_length() - 1, periods.bit_length() - 1
        return self._starting(begins[last] - self._reach + 1, begins[first] + self._reach)

    def by_clock(self, a: int, b: int) -> Iterator[ByClock]:
        """Yield what the people and rooms that two exams have in common demand of them."""
        yield from self._by_people(a, b)
        if a in self.seating.choices and b in self.seating.choices:
            yield from self._by_rooms(a, b)

    def _by_people(self, a: int, b: int) -> Iterator[ByClock]:
        graph, problem = self.graph, self.problem
        first, second = problem.exams[a].minutes, problem.exams[b].minutes
        students, staff = graph.classmates[a] & (1 << b), graph.colleagues[a] & (1 << b)

        def pause(cause: Cause, minutes: int) -> ByClock:
            after = range(first, first + minutes), range(second, second + minutes)
            return ByClock(cause, *after, minutes=minutes)

        if students and graph.students_apart:
            yield ByClock(Cause.STUDENTS, range(first), range(second))
        if staff and graph.staff_apart:
            yield ByClock(Cause.STAFF, range(first), range(second))
        if students and problem.least_break:
            yield pause(Cause.BREAK, problem.least_break)
        way = self._shortest_way(a, b) if students or staff else 0
        if way:
            yield pause(Cause.TRAVEL, way)
        if (a, b) in self._stays or (b, a) in self._stays:
            yield ByClock(
                Cause.EXTRA_TIME,
                self._during_stay(a, b, start=1, gap=problem.least_break),
                self._during_stay(b, a, start=1, gap=problem.least_break),
                minutes=problem.least_break,
            )
            if way:
                yield ByClock(
                    Cause.EXTRA_TIME_AND_TRAVEL,
                    self._during_stay(a, b, start=first, gap=way),
                    self._during_stay(b, a, start=second, gap=way),
                    minutes=way,
                )

    def _during_stay(self, a: int, b: int, *, start: int, gap: int) -> range:
        """Return the minutes from `start` to the end of a student's extra time, and a gap."""
        if (a, b) not in self._stays:
            return range(0)
        return range(start, self._stays[a, b] + gap)

    def _by_rooms(self, a: int, b: int) -> Iterator[ByClock]:
        seating, exams, turnaround = self.seating, self.problem.exams, self.problem.turnaround
        first, second = exams[a].minutes, exams[b].minutes
        common = [room for room in seating.essential[a] if room in seating.essential[b]]
        by_rule = self._same_room[a] & (1 << b)
        if not common and not by_rule:
            return
        name = common[0].code if common else ""
        if a in seating.alone or b in seating.alone:
            yield ByClock(Cause.UNSHARED_ROOM, range(first), range(second), room=name)
        if by_rule and seating.needed([a, b]) > seating.most_seats_together([a, b]):
            yield ByClock(Cause.FULL_ROOM, range(first), range(second))
        if turnaround:
            after = range(1, first + turnaround), range(1, second + turnaround)
            yield ByClock(Cause.TURNAROUND, *after, minutes=turnaround, room=name)
        for room in common:
            if self._least_seats(a, room) + self._least_seats(b, room) > room.seats:
                yield ByClock(Cause.FULL_ROOM, range(first), range(second), room=room.code)
            after = self._held_over(a, b, room), self._held_over(b, a, room)
            if any(after):
                yield ByClock(Cause.EXTRA_TIME_IN_ROOM, *after, room=room.code)

    def _least_seats(self, exam: int, room: Room) -> int:
        return seats_taken(room, self.problem.exams[exam], self.seating.essential[exam][room])

    def _held_over(self, a: int, b: int, room: Room) -> range:
        """Return the minutes in which extra time in one exam leaves the other too few seats."""
        exam, free = self.problem.exams[a], room.seats - self._least_seats(b, room)
        longest_first = sorted(self._extended.get(a, ()), reverse=True)
        for staying, minutes in enumerate(longest_first[: self.seating.essential[a][room]], 1):
            if seats_taken(room, exam, staying) > free:
                return range(exam.minutes, minutes)
        return range(0)

    def _shortest_way(self, a: int, b: int) -> int:
        """Return the fewest minutes that travel between two exams takes, whatever their rooms."""
        choices = self.seating.choices
        if not self.problem.time_to_travel or a not in choices or b not in choices:
            return 0
        return max(
            self._between(one, other) for one in self._sites_of(a) for other in self._sites_of(b)
        )

    def _sites_of(self, exam: int) -> tuple[frozenset[Site], ...]:
        """Return sets of sites, such that the exam has a room at one site of each."""
        if exam not in self._sites:
            anywhere = frozenset(map(site_of, self.seating.large_enough(exam)))
            sure = {frozenset([site_of(room)]) for room in self.seating.essential[exam]}
            self._sites[exam] = (anywhere, *sure)
        return self._sites[exam]

    def _between(self, one: frozenset[Site], other: frozenset[Site]) -> int:
        if not one.isdisjoint(other):
            return 0
        if (one, other) not in self._ways:
            ways = (self._map.between_sites(a, b) for a in one for b in other)
            self._ways[one, other] = math.ceil(min(ways, default=0))
        return self._ways[one, other]

    def _longest_reach(self) -> int:
        """Return the minutes from an exam's start beyond which the clock demands nothing."""
        problem = self.problem
        lengths = [exam.minutes for exam in problem.exams]
        lengths += [*self._stays.values(), *map(max, self._extended.values())]
        gaps = [problem.least_break, problem.turnaround]
        if problem.time_to_travel:
            sites = set(map(site_of, self.seating.rooms))
            gaps += [math.ceil(self._map.between_sites(a, b)) for a in sites for b in sites]
        return max(lengths) + max(gaps)

    def _kept_in_one_room(self) -> Iterator[list[int]]:
        for rule in self.graph.hard_rules:
            if rule_type(rule.kind).shares_room:
                yield self.graph.positions(rule)

    def _by_rules(self) -> dict[int, list[tuple[ByRule, int]]]:
        """Return each exam's rules on times, each with the other exams that it binds."""
        found = defaultdict(list)
        for at, rule in enumerate(self.graph.hard_rules):
            kind, exams = rule_type(rule.kind), self.graph.positions(rule)
            if kind.about_rooms or not isinstance(kind.check, PairCheck):
                continue
            if kind.check.pairs is pairwise:
                for a, b in pairwise(exams):
                    found[a].append((ByRule(at, forward=True), 1 << b))
                    found[b].append((ByRule(at, forward=False), 1 << a))
            else:  # a rule on every pair reads the same either way round
                together = bitset(exams)
                for exam in exams:
                    found[exam].append((ByRule(at, forward=True), together ^ (1 << exam)))
        return dict(found)

    def _allowed_by_rule(self, demand: ByRule, period: int) -> int:
        rule, here = self.graph.hard_rules[demand.rule], self._positions[period]
        check, days = rule_type(rule.kind).check, rule.days
        assert isinstance(check, PairCheck)
        if demand.forward:
            return bitset(each.period for each in self._positions if check.holds(here, each, days))
        return bitset(each.period for each in self._positions if check.holds(each, here, days))

    def _allowed_by_clock(self, demand: ByClock, period: int) -> int:
        begin = self.problem.calendar.begins[period]
        later = self._starting(begin + demand.after_first.start, begin + demand.after_first.stop)
        earlier = self._starting(
            begin - demand.after_second.stop + 1, begin - demand.after_second.start + 1
        )
        return self.everything & ~later & ~earlier

    def _starting(self, earliest: int, before: int) -> int:
        """Return the periods that start at one time or later, and before another."""
        begins = self.problem.calendar.begins
        return bitset(range(bisect_left(begins, earliest), bisect_left(begins, before)))
