"""The compiled board for weekly classes."""

from collections import Counter
from typing import Any

import numpy as np

from solver.classes.board import moves, placing
from solver.classes.board.model import TABLED_HOURS, Model, State
from solver.classes.records import lacks
from solver.core.compiled.base import CompiledBoard, ragged
from solver.core.compiled.generic import NOWHERE, ROOM, Core

SLOWER = 8  # a move on an infeasible board takes about as long as this many on a feasible one


class ClassBoard(CompiledBoard):
    lapses = placing.LAPSES
    drifts = True

    def permitted(self) -> np.ndarray:
        problem = self.problem
        allowed = np.ones((len(problem.events), len(problem.slots)), np.bool_)
        for event, slot in problem.forbidden:
            allowed[event, problem.slot_index[slot]] = False
        return allowed

    def costs(self) -> dict[str, int]:
        return {name: getattr(self.problem.weights, name, 0) for name in self.lapses}

    def encode_problem(self) -> tuple[Model, np.ndarray]:
        problem, weights = self.problem, self.problem.weights
        events = range(len(problem.events))
        near: list[list[int]] = [[] for _ in events]
        for a, b in problem.apart:
            near[a].append(b)
            near[b].append(a)
        alike = Counter(tuple(own) for _, own in problem.weeks)
        groups: list[list[int]] = [[] for _ in events]
        for group, own in enumerate(alike):
            for event in own:
                groups[event].append(group)
        day, hour = np.array(problem.grid, np.int64).T.copy()
        last = np.zeros(7, np.int64)
        last[day] = hour
        masks = np.arange(1 << min(hour.max() + 1, TABLED_HOURS))
        runs, singles = (
            np.bitwise_count(masks & masks >> 1 & masks >> 2),
            np.bitwise_count(masks) == 1,
        )
        table = weights.three_in_a_row * runs.astype(np.int32) + weights.single_class * singles
        suits = self._suitability()
        by_size = np.argsort([room.seats for room in problem.rooms], kind="stable")
        closed = [
            [slot.code in room.unavailable for room in problem.rooms] for slot in problem.slots
        ]
        model = Model(
            self.common,
            *ragged(near),
            *ragged(groups),
            np.array(list(alike.values()), np.int32),
            *ragged(by_size[row[by_size]].tolist() for row in suits),
            suits,
            np.array(closed, np.bool_),
            day,
            hour,
            hour == last[day],
            table.astype(np.int32),
            bool(hour.max() < TABLED_HOURS),
        )
        return model, np.diff(model.near_start).astype(np.int64)

    def _suitability(self) -> np.ndarray:
        problem = self.problem
        suits = np.array([[not lacks(r, each) for r in problem.rooms] for each in problem.events])
        for pin in (pin for pin in problem.pins if pin.rooms):
            suits[problem.index[pin.exam]] = [room.code in pin.rooms for room in problem.rooms]
        return suits

    def neighbours(self, event: int) -> np.ndarray:
        return self.model.near[self.model.near_start[event] : self.model.near_start[event + 1]]

    def advance(self, count: int, temperature: float, level: float) -> int:
        """The fine stays high, since the quick moves need a feasible board."""
        return self.walk(count, float(temperature), float(level))

    def suits(self, assignment: np.ndarray) -> np.ndarray:
        fits = self.model.suits[np.arange(len(assignment)), assignment[:, ROOM]]
        return fits & ~self.model.closed[assignment[:, 0], assignment[:, ROOM]]

    def new_state(self, core: Core) -> Any:
        (events, slots), rooms = self.allowed.shape, len(self.problem.rooms)
        groups = len(self.model.group_size)
        return State(
            core,
            busy=np.zeros((slots, events), np.int16),
            rivals=np.zeros((slots, events), np.int32),
            members=np.zeros((slots, events), np.int32),
            filled=np.zeros(slots, np.int32),
            occupant=np.full((slots, rooms), NOWHERE, np.int32),
            attending=np.zeros((slots, groups), np.int16),
            days=np.zeros((7, groups), np.int64),
            came_from=np.zeros((2, rooms), np.int32),
            queue=np.zeros(max(rooms, slots) + 1, np.int32),
            goals=np.zeros(slots + 1, np.int32),
        )

    def walk(self, count: int, temperature: float, level: float) -> int:
        if count and not self.standing.distance:
            return moves.advance(self.model, self.state, count, temperature, level)
        moves.advance(self.model, self.state, 0, temperature, level)
        return super().walk(-(-count // SLOWER), temperature, level)
