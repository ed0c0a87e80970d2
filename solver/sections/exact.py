"""The exact method: a mixed-integer model on HiGHS, started from the heuristic's timetable.

Each linked pair has a variable for each pair of their patterns, tied to both by equalities. That is
larger than one variable for each conflict, but its relaxation is far closer to the optimum.
"""

import math
import threading
import time
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import highspy
import numpy as np

from solver.core.compiled.generic import MOVED, NOWHERE, SLOT
from solver.sections.board import SectionBoard
from solver.sections.board.model import HOUR_PRICE, OTHER, OVERLAP_PRICE, SAME_INSTRUCTOR

TOLERANCE = 1e-6  # the share of a bound that may be the solver's own rounding error


class Choice(NamedTuple):
    """What a variable stands for: a section in a pattern and a room, which may be NOWHERE."""

    section: int
    pattern: int
    room: int


class Constraint(NamedTuple):
    """The sum of `variables` times `factors` must lie between `lower` and `upper`."""

    lower: float
    upper: float
    variables: list[int]
    factors: list[float]


class Programme:
    """The model of a board's problem, with `start` as its first solution. Variables are numbered.

    There may be at most `most_faults` clashes and sections without a room that they need.
    """

    def __init__(self, board: SectionBoard, start: np.ndarray, most_faults: int) -> None:
        self.board = board
        self.start = start
        self.most_faults = most_faults
        self.faults: list[int] = []  # the variables that each break a hard rule
        self.costs: list[float] = []  # by variable
        self.start_values: list[float] = []  # by variable
        self.constraints: list[Constraint] = []
        self.choices: dict[int, Choice] = {}  # by variable
        self.meets_in: dict[int, dict[int, int]] = defaultdict(dict)  # by section and pattern

        for section in range(len(start)):
            self._add_section(section)
        self.integer_count = len(self.costs)  # the later variables follow from these
        self._forbid_double_booking()
        for section in range(len(start)):
            for edge in board.edges_of(section).tolist():
                if section < edge[OTHER]:
                    self._add_pair(section, edge)
        if self.faults:
            self._require_count(self.faults, least=0, most=most_faults)

    def decode(self, values: np.ndarray) -> np.ndarray:
        """Return the assignment that a solution stands for."""
        assignment = self.start.copy()
        for variable, choice in self.choices.items():
            if values[variable] > 0.5:
                assignment[choice.section] = choice.pattern, choice.room
        return assignment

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

    def _add_variable(self, cost: float, at_start: bool) -> int:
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

    def _add_section(self, section: int) -> None:
        """Give a section exactly one pattern, and one room or none in that pattern."""
        model, common = self.board.model, self.board.common
        rooms = model.rooms[model.room_start[section] : model.room_start[section + 1]].tolist()
        start_pattern, start_room = self.start[section].tolist()
        for pattern in np.flatnonzero(common.allowed[section]).tolist():
            at_home = common.home[section, SLOT] in (NOWHERE, pattern)
            cost = 0 if at_home else common.costs[MOVED]
            meets = self._add_variable(cost, at_start=pattern == start_pattern)
            self.meets_in[section][pattern] = meets

            options = [room for room in rooms if not model.closed[pattern, room]]
            if self.most_faults or not rooms:
                options.append(NOWHERE)
            in_rooms = []
            for room in options:
                at_start = pattern == start_pattern and room == start_room
                variable = self._add_variable(cost=0, at_start=at_start)
                self.choices[variable] = Choice(section, pattern, room)
                in_rooms.append(variable)
                if rooms and room == NOWHERE:
                    self.faults.append(variable)
            self._require_sum(in_rooms, total=meets)
        self._require_count(list(self.meets_in[section].values()), least=1, most=1)

    def _forbid_double_booking(self) -> None:
        patterns = self.board.problem.slots
        bookings = defaultdict(list)
        for variable, choice in self.choices.items():
            if choice.room != NOWHERE:
                for meeting in patterns[choice.pattern].meetings:
                    start, end = meeting.span
                    bookings[choice.room].append(_Booking(meeting.day, start, end, variable))
        for in_one_room in bookings.values():
            for clique in _maximal_cliques(in_one_room):
                self._require_count(sorted(clique), least=0, most=1)

    def _add_pair(self, section: int, edge: list[int]) -> None:
        """Add a table of variables, with a row and a column for each pattern of two sections."""
        model, other = self.board.model, edge[OTHER]
        mine, theirs = self.meets_in[section], self.meets_in[other]
        cells = np.ix_(list(mine), list(theirs))
        hours = model.idle_hours[cells].astype(np.int64)
        prices = edge[OVERLAP_PRICE] * model.overlap[cells] + edge[HOUR_PRICE] * hours
        clashes = model.coincide[cells] & bool(edge[SAME_INSTRUCTOR])
        if not prices.any() and not clashes.any():
            return
        start_patterns = (int(self.start[section, SLOT]), int(self.start[other, SLOT]))
        table = np.zeros(prices.shape, np.int64)
        for row, my_pattern in enumerate(mine):
            for column, their_pattern in enumerate(theirs):
                at_start = (my_pattern, their_pattern) == start_patterns
                table[row, column] = self._add_variable(prices[row, column], at_start)
        self.faults.extend(table[clashes].tolist())
        for parts, meets in zip(table.tolist(), mine.values(), strict=True):
            self._require_sum(parts, total=meets)
        for parts, meets in zip(table.T.tolist(), theirs.values(), strict=True):
            self._require_sum(parts, total=meets)


class _Booking(NamedTuple):
    day: int
    start: int
    end: int
    variable: int


def _maximal_cliques(bookings: list[_Booking]) -> list[frozenset[int]]:
    """Return the largest sets of variables whose bookings all overlap.

    Bookings that all overlap are all under way when the last of them starts.
    """
    cliques = set()
    for day, moment in {(booking.day, booking.start) for booking in bookings}:
        under_way = frozenset(
            booking.variable
            for booking in bookings
            if booking.day == day and booking.start <= moment <= booking.end
        )
        cliques.add(under_way)
    return [
        clique
        for clique in cliques
        if len(clique) > 1 and not any(clique < other for other in cliques)
    ]


class Prover(threading.Thread):
    """Runs HiGHS. `bound` is what it has proved so far, and `found` its best assignment."""

    def __init__(self, board: SectionBoard, seconds: float, seed: int) -> None:
        super().__init__(daemon=True)
        self.board = board
        self.deadline = time.monotonic() + seconds
        self.seed = seed
        self.start_assignment = board.assignment(best=True)
        self.start_standing = board.best_standing
        self.bound = 0
        self.found = self.start_assignment
        self.failure: Exception | None = None
        self.stopping = threading.Event()

    def run(self) -> None:
        try:
            self._solve()
        except Exception as error:
            self.failure = error

    def _solve(self) -> None:
        programme = Programme(
            self.board, start=self.start_assignment, most_faults=self.start_standing.distance
        )
        if np.dot(programme.costs, programme.start_values) != self.start_standing.cost:
            raise AssertionError("The exact model prices its start differently from the board.")
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 0.99)  # costs are whole numbers
        highs.setOptionValue("random_seed", self.seed % 2**31)
        programme.pass_to(highs)
        # Making the model took some of the time. If HiGHS ran late, its last bound would be lost.
        highs.setOptionValue("time_limit", max(self.deadline - time.monotonic(), 0.0))

        def on_progress(event: "highspy.HighsCallbackEvent") -> None:
            self._raise_bound(event.data_out.mip_dual_bound)
            if self.stopping.is_set():
                event.interrupt()

        def on_improvement(event: "highspy.HighsCallbackEvent") -> None:
            self.found = programme.decode(event.data_out.mip_solution)

        highs.cbMipInterrupt.subscribe(on_progress)
        highs.cbMipImprovingSolution.subscribe(on_improvement)
        highs.run()
        if highs.getSolution().value_valid:
            self.found = programme.decode(np.array(highs.getSolution().col_value))
        self._raise_bound(highs.getInfo().mip_dual_bound)

    def _raise_bound(self, bound: float) -> None:
        """Keep a bound if it is the highest so far, rounded up since costs are whole numbers."""
        if math.isfinite(bound):
            self.bound = max(self.bound, math.ceil(bound - TOLERANCE * (1 + abs(bound))))
