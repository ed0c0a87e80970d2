"""The exact method: a mixed-integer model on HiGHS, started from the heuristic's timetable.

Each linked pair has a variable for each pair of their patterns, tied to both by equalities. That is
larger than one variable for each conflict, but its relaxation is far closer to the optimum.
"""

import math
import threading
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import highspy
import numpy as np

from solver.core.board import Standing
from solver.core.compiled.generic import MOVED, NOWHERE, SLOT

SLACK = 1e-6  # of the bound, for the solver's own tolerances


class Programme:
    """Its columns' `values` stand for `assignment`. A section is unroomed only if one was there."""

    def __init__(self, board: Any, assignment: np.ndarray, unroomed: int) -> None:
        self.board, self.assignment = board, assignment
        self.costs: list[float] = []
        self.values: list[float] = []
        self.rows: list[tuple[float, float, list[int], list[float]]] = []
        self.choices: dict[int, tuple[int, int, int]] = {}  # by column: section, pattern, room
        self.times: dict[int, dict[int, int]] = defaultdict(dict)  # column, by section and pattern
        self._add_sections(unroomed)
        self.integers = len(self.costs)
        self._add_rooms(unroomed)
        self._add_pairs()

    def decode(self, values: np.ndarray) -> np.ndarray:
        assignment = self.assignment.copy()
        for column, (event, slot, room) in self.choices.items():
            if values[column] > 0.5:
                assignment[event] = slot, room
        return assignment

    def pass_to(self, highs: highspy.Highs) -> None:
        many, (lower, upper, columns, factors) = len(self.costs), zip(*self.rows, strict=True)
        highs.addVars(many, np.zeros(many), np.ones(many))
        highs.changeColsCost(many, np.arange(many, dtype=np.int32), np.array(self.costs, float))
        whole = np.arange(self.integers, dtype=np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        starts = np.cumsum([0, *map(len, columns)]).astype(np.int32)
        flat = np.concatenate(columns).astype(np.int32), np.concatenate(factors).astype(float)
        highs.addRows(len(lower), np.array(lower), np.array(upper), starts[-1], starts[:-1], *flat)
        highs.setSolution(many, np.arange(many, dtype=np.int32), np.array(self.values, float))

    def _column(self, cost: float, chosen: bool) -> int:
        self.costs.append(cost)
        self.values.append(float(chosen))
        return len(self.costs) - 1

    def _adds_up(self, parts: Iterable[int], whole: int) -> None:
        columns = list(parts)
        self.rows.append((0, 0, [*columns, whole], [1.0] * len(columns) + [-1.0]))

    def _between(self, least: float, most: float, columns: list[int]) -> None:
        self.rows.append((least, most, columns, [1.0] * len(columns)))

    def _add_sections(self, unroomed: int) -> None:
        model, common = self.board.model, self.board.common
        for event, (now, held) in enumerate(self.assignment.tolist()):
            rooms = model.rooms[model.room_start[event] : model.room_start[event + 1]].tolist()
            for slot in np.flatnonzero(common.allowed[event]).tolist():
                moved = common.home[event, SLOT] not in (NOWHERE, slot)
                self.times[event][slot] = self._column(common.costs[MOVED] * moved, slot == now)
                options = [room for room in rooms if not model.closed[slot, room]]
                parts = {
                    self._column(0, (slot, room) == (now, held)): (event, slot, room)
                    for room in options + [NOWHERE] * bool(unroomed or not rooms)
                }
                self.choices |= parts
                self._adds_up(parts, self.times[event][slot])
            self._between(1, 1, list(self.times[event].values()))

    def _add_rooms(self, unroomed: int) -> None:
        """Whatever overlaps in a room has some meeting's start in common."""
        problem = self.board.problem
        by_room: dict[int, list[tuple[int, ...]]] = defaultdict(list)
        for column, (_, slot, room) in self.choices.items():
            if room != NOWHERE:
                by_room[room] += [(m.day, *m.span, column) for m in problem.slots[slot].meetings]
        for meetings in by_room.values():
            cliques = {
                frozenset(c for d, start, end, c in meetings if d == day and start <= moment <= end)
                for day, moment in {each[:2] for each in meetings}
            }
            for clique in cliques:
                if len(clique) > 1 and not any(clique < other for other in cliques):
                    self._between(0, 1, sorted(clique))
        without = [
            column
            for column, (event, _, room) in self.choices.items()
            if room == NOWHERE and problem.events[event].rooms
        ]
        if without:
            self._between(0, unroomed, without)

    def _add_pairs(self) -> None:
        model, slots = self.board.model, self.assignment[:, SLOT].tolist()
        owners = np.repeat(np.arange(len(slots)), np.diff(model.edge_start)).tolist()
        for a, (b, _, _, overlap, hour) in zip(owners, model.edges.tolist(), strict=True):
            mine, theirs = self.times[a], self.times[b]
            both = np.ix_(list(mine), list(theirs))
            prices = overlap * model.overlap[both] + hour * model.idle[both].astype(np.int64)
            if a > b or not prices.any():
                continue
            columns = [
                [
                    self._column(prices[i, j], (p, q) == (slots[a], slots[b]))
                    for j, q in enumerate(theirs)
                ]
                for i, p in enumerate(mine)
            ]
            lines = [*columns, *zip(*columns, strict=True)]
            for line, whole in zip(lines, [*mine.values(), *theirs.values()], strict=True):
                self._adds_up(line, whole)


class Prover(threading.Thread):
    """HiGHS at work. `bound` is what it has proved so far, and `found` its best assignment."""

    def __init__(self, board: Any, seconds: float, seed: int) -> None:
        super().__init__(daemon=True)
        self.board, self.seconds, self.seed = board, seconds, seed
        self.start_assignment = board.assignment(best=True)
        self.start_standing: Standing = board.best_standing
        self.bound, self.found = 0, self.start_assignment
        self.failure: Exception | None = None
        self.stopping = threading.Event()

    def run(self) -> None:
        try:
            self._solve()
        except Exception as error:
            self.failure = error

    def _solve(self) -> None:
        programme = Programme(self.board, self.start_assignment, self.start_standing.distance)
        if np.dot(programme.costs, programme.values) != self.start_standing.cost:
            raise AssertionError("The exact model prices its start differently from the board.")
        highs = highspy.Highs()
        options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}
        options |= {"time_limit": self.seconds, "random_seed": self.seed % 2**31}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        programme.pass_to(highs)

        def look(event: Any) -> None:
            self._prove(event.data_out.mip_dual_bound)
            if self.stopping.is_set():
                event.interrupt()

        def keep(event: Any) -> None:
            self.found = programme.decode(event.data_out.mip_solution)

        highs.cbMipInterrupt.subscribe(look)
        highs.cbMipImprovingSolution.subscribe(keep)
        highs.run()
        if highs.getSolution().value_valid:
            self.found = programme.decode(np.array(highs.getSolution().col_value))
        self._prove(highs.getInfo().mip_dual_bound)

    def _prove(self, bound: float) -> None:
        """Costs are whole numbers."""
        if math.isfinite(bound):
            self.bound = max(self.bound, math.ceil(bound - SLACK * (1 + abs(bound))))
