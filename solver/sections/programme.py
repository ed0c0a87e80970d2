"""The mixed-integer model of the exact method.

Each linked pair has a variable for each pair of their patterns, tied to both by equalities. That is
larger than one variable for each conflict, but its relaxation is far closer to the optimum.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

import highspy
import numpy as np

from solver.core.placements import MOST_WEIGHT, Timetable
from solver.sections.board.encode_repair import NEW_ROOM, STUDENT_MOVED
from solver.sections.choosing import Group, rule_groups
from solver.sections.links import Link, links_of
from solver.sections.offers import offers_of
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.rules import Position
from solver.sections.sectioning import attendance
from solver.sections.times import Time

NEW_PATTERN = MOST_WEIGHT  # what a repair pays for a section that moves, besides its students


class Choice(NamedTuple):
    """What a variable stands for: a section in a pattern and a room, which may be "" for none."""

    event: int
    pattern: str
    room: str


class Constraint(NamedTuple):
    """The sum of `variables` times `factors` must lie between `lower` and `upper`."""

    lower: float
    upper: float
    variables: list[int]
    factors: list[float]


@dataclass
class Tie:
    """All that makes the time of one section matter to another's."""

    link: Link | None = None
    same_instructor: bool = False
    students: int = 0  # who are in both
    rules: list[tuple[Group, bool]] = field(default_factory=list)  # and if it has them reversed

    def judge(self, problem: SectionProblem, mine: Time, theirs: Time) -> tuple[int, int]:
        """Return the cost of two times, and how many hard rules they break."""
        weights, gap = problem.weights, mine.gap(theirs)
        cost, faults = 0, 0
        if gap < 0:
            cost += self.students * weights.student_clash
            faults += self.same_instructor
        if self.link:
            cost += weights.proximity * self.link.students * mine.idle_hours(theirs)
            if gap < weights.changeover:
                cost += weights.overlap_cost(self.link.severity)
        for group, is_reversed in self.rules:
            first, second = (theirs, mine) if is_reversed else (mine, theirs)
            holds, rule = group.type.holds, group.rule
            if holds and not holds(Position(first, ""), Position(second, ""), rule, 0):
                cost += (rule.weight or 0) * weights.unmet_rule
                faults += rule.hard
        return cost, faults


def _ties(problem: SectionProblem, timetable: Timetable) -> dict[tuple[int, int], Tie]:
    """Return the tie of each two events that have one. The students have no choice of groups."""
    ties: dict[tuple[int, int], Tie] = defaultdict(Tie)
    for pair, link in links_of(problem).items():
        ties[pair].link = link
    for pair in problem.taught_together:
        ties[pair].same_instructor = True
    for events in attendance(problem, timetable).values():
        for pair in combinations(events, 2):
            ties[pair].students += 1
    for group in rule_groups(problem):
        for first, second in group.pairs:
            ties[min(first, second), max(first, second)].rules.append((group, first > second))
    return ties


class Programme:
    """The model of a problem, with `start` as its first solution. Variables are numbered.

    At most `most_faults` hard rules may be broken, and no room is ever booked twice. Leaving a
    place in `home` has a price.
    """

    def __init__(
        self, problem: SectionProblem, start: Timetable, home: Timetable, most_faults: int
    ) -> None:
        self.problem = problem
        self.start = start
        self.home = home
        self.most_faults = most_faults
        self.faults: Counter[int] = Counter()  # how many hard rules each variable breaks
        self.costs: list[float] = []  # by variable
        self.start_values: list[float] = []  # by variable
        self.constraints: list[Constraint] = []
        self.choices: dict[int, Choice] = {}  # by variable
        self.meets_in: dict[int, dict[str, int]] = defaultdict(dict)  # by event and pattern
        self.times: dict[int, Time] = {}  # of each variable in `meets_in` and `choices`
        self._pins = {pin.event: pin for pin in problem.pins}

        for event in range(len(problem.events)):
            self._add_section(event)
        self.integer_count = len(self.costs)  # the later variables follow from these
        self._forbid_double_booking()
        for (event, other), tie in sorted(_ties(problem, start).items()):
            self._add_pair(event, other, tie)
        if self.faults:
            factors = [float(count) for count in self.faults.values()]
            self.constraints.append(Constraint(0, most_faults, list(self.faults), factors))

    def decode(self, values: np.ndarray) -> Timetable:
        """Return the timetable that a solution stands for."""
        timetable = {}
        for variable, (event, pattern, room) in self.choices.items():
            if values[variable] > 0.5:
                section = self.problem.events[event]
                students = self.start[section.code].students
                timetable[section.code] = placed(section, pattern, room, students)
        return timetable

    def pass_to(self, highs: highspy.Highs) -> None:
        count = len(self.costs)
        variables = np.arange(count, dtype=np.int32)
        highs.addVars(count, np.zeros(count), np.ones(count))
        highs.changeColsCost(count, variables, np.array(self.costs, float))
        integers = variables[: self.integer_count]
        highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), np.uint8))

        rows = self.constraints
        starts = np.cumsum([0, *(len(row.variables) for row in rows)]).astype(np.int32)
        highs.addRows(
            len(rows),
            np.array([row.lower for row in rows]),
            np.array([row.upper for row in rows]),
            starts[-1],
            starts[:-1],
            np.concatenate([row.variables for row in rows]).astype(np.int32),
            np.concatenate([row.factors for row in rows]).astype(float),
        )
        highs.setSolution(count, variables, np.array(self.start_values, float))

    def _add_variable(self, cost: float, at_start: bool, faults: int = 0) -> int:
        if faults:
            self.faults[len(self.costs)] = faults
        self.costs.append(cost)
        self.start_values.append(float(at_start))
        return len(self.costs) - 1

    def _require_sum(self, parts: Iterable[int], total: int) -> None:
        """Require the variables `parts` to add up to the variable `total`."""
        variables = list(parts)
        factors = [1.0 for _ in variables]
        self.constraints.append(Constraint(0, 0, [*variables, total], [*factors, -1.0]))

    def _require_count(self, variables: list[int], least: int, most: int) -> None:
        self.constraints.append(Constraint(least, most, variables, [1.0 for _ in variables]))

    def _add_section(self, event: int) -> None:
        """Give a section exactly one pattern, and one room or none in that pattern."""
        problem = self.problem
        section, offer = problem.events[event], offers_of(problem)[event].patterns.weights
        start, home = self.start[section.code], self.home.get(section.code)
        patterns = [start.slot] if section.code in self._pins else [*offer, start.slot]
        for pattern in dict.fromkeys(patterns):
            cost = offer.get(pattern, 0) * problem.weights.unwanted_time
            if home and pattern != home.slot:
                cost += NEW_PATTERN + STUDENT_MOVED * len(home.students)
            meets = self._add_variable(cost, pattern == start.slot, faults=pattern not in offer)
            self.meets_in[event][pattern] = meets
            self.times[meets] = problem.time_of(section, pattern)
            self._require_sum(self._add_rooms(event, pattern, self.times[meets]), total=meets)
        self._require_count(list(self.meets_in[event].values()), least=1, most=1)

    def _add_rooms(self, event: int, pattern: str, time: Time) -> list[int]:
        """Add a variable for each room that a section may have in a pattern, and return them."""
        problem = self.problem
        code, offer = problem.events[event].code, offers_of(problem)[event]
        start, home, pin = self.start[code], self.home.get(code), self._pins.get(code)
        usable = [
            room
            for room in offer.rooms.weights
            if not problem.is_closed(room, time) and (not pin or room in (pin.rooms or (room,)))
        ]
        if not offer.needs_room:
            usable.append("")
        rooms = list(usable)
        if self.most_faults:
            rooms.append("")
        if pattern == start.slot:
            rooms.append(start.room)

        variables = []
        for room in dict.fromkeys(rooms):
            cost = offer.rooms.weights.get(room, 0) * problem.weights.unwanted_room
            if home and pattern == home.slot and home.room not in ("", room):
                cost += NEW_ROOM
            at_start = (pattern, room) == (start.slot, start.room)
            variable = self._add_variable(cost, at_start, faults=room not in usable)
            self.choices[variable] = Choice(event, pattern, room)
            self.times[variable] = time
            variables.append(variable)
        return variables

    def _forbid_double_booking(self) -> None:
        bookings: dict[str, dict[Time, list[int]]] = defaultdict(lambda: defaultdict(list))
        for variable, choice in self.choices.items():
            if choice.room:
                bookings[choice.room][self.times[variable]].append(variable)
        for by_time in bookings.values():
            times = list(by_time)
            for clique in _maximal_cliques(times, self.problem.weights.changeover):
                variables = sorted(variable for at in clique for variable in by_time[times[at]])
                if len(variables) > 1:
                    self._require_count(variables, least=0, most=1)

    def _add_pair(self, event: int, other: int, tie: Tie) -> None:
        """Add a table of variables, with a row and a column for each pattern of two sections."""
        mine, theirs = self.meets_in[event].values(), self.meets_in[other].values()
        verdicts = {
            (row, column): tie.judge(self.problem, self.times[row], self.times[column])
            for row, column in product(mine, theirs)
        }
        if not any(cost or faults for cost, faults in verdicts.values()):
            return
        cells = defaultdict(list)  # by the variable of their row or column
        for (row, column), (cost, faults) in verdicts.items():
            at_start = bool(self.start_values[row] and self.start_values[column])
            variable = self._add_variable(cost, at_start, faults)
            cells[row].append(variable)
            cells[column].append(variable)
        for meets in (*mine, *theirs):
            self._require_sum(cells[meets], total=meets)


def _maximal_cliques(times: list[Time], changeover: int) -> list[frozenset[int]]:
    """Return the largest sets of times that all overlap, as positions in the list.

    Such times have a week and a weekday in common. They are all under way on the date when the
    last of them begins, and at the minute when the last of them starts.
    """
    together = {
        tuple(
            at
            for at, each in enumerate(times)
            if week in each.weeks and each.first <= first <= each.last
        )
        for week in {week for each in times for week in each.weeks}
        for first in {each.first for each in times}
    }
    cliques = set()
    for running in together:
        blocks = [(at, block) for at in running for block in times[at].blocks]
        for day, moment in {(day, block.start) for _, block in blocks for day in block.days}:
            under_way = frozenset(
                at
                for at, block in blocks
                if day in block.days and block.start <= moment < block.end + changeover
            )
            cliques.add(under_way)
    largest = [clique for clique in cliques if not any(clique < other for other in cliques)]
    return sorted(largest, key=sorted)
