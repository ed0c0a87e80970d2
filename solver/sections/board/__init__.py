"""The compiled board for course sections."""

from typing import Any

import numpy as np

from solver.core.compiled.base import CompiledBoard, ragged
from solver.core.compiled.generic import ROOM, SLOT, Core
from solver.sections.board import moves, placing
from solver.sections.board.model import LONGEST_CHAIN, OTHER, Model, State
from solver.sections.records import LONG_WAIT, SEVERITIES, Pattern


def relations(patterns: tuple[Pattern, ...]) -> tuple[np.ndarray, np.ndarray]:
    """(S, S) whether two patterns overlap, and the hours of long waits between them."""
    rows = [(at, each.day, *each.span) for at, p in enumerate(patterns) for each in p.meetings]
    owner, day, start, end = np.array(rows).reshape(-1, 4).T
    gap, same_day = np.maximum(start[:, None] - end, start - end[:, None]), day[:, None] == day
    overlap, idle = np.zeros((2, len(patterns), len(patterns)), np.int32)
    np.add.at(overlap, (owner[:, None], owner), same_day & (gap <= 0))
    np.add.at(idle, (owner[:, None], owner), gap * (same_day & (gap > LONG_WAIT)))
    return overlap > 0, ((idle + 30) // 60).astype(np.int16)


class SectionBoard(CompiledBoard):
    lapses = placing.LAPSES

    def permitted(self) -> np.ndarray:
        problem = self.problem
        allowed = np.zeros((len(problem.events), len(problem.slots)), np.bool_)
        for row, each in zip(allowed, problem.events, strict=True):
            row[[problem.slot_index[code] for code in each.patterns]] = True
        return allowed

    def costs(self) -> dict[str, int]:
        weights = self.problem.weights
        conflicts = {name: weights.conflict * getattr(weights, name) for name in SEVERITIES}
        return conflicts | {"proximity": weights.proximity}

    def encode_problem(self) -> tuple[Model, np.ndarray]:
        problem, costs = self.problem, self.costs()
        edges: list[list[tuple[int, ...]]] = [[] for _ in problem.events]
        for (a, b), (severity, students) in problem.links.items():
            prices = costs[severity], costs["proximity"] * students
            edges[a].append((b, SEVERITIES.index(severity), students, *prices))
            edges[b].append((a, SEVERITIES.index(severity), students, *prices))
        pinned = {pin.exam: pin.rooms for pin in problem.pins if pin.rooms}
        suits = np.zeros((len(edges), len(problem.rooms) + 1), np.bool_)  # the last is NOWHERE
        for row, each in zip(suits, problem.events, strict=True):
            row[[problem.room_index[r] for r in pinned.get(each.code, each.rooms)] or -1] = True
        overlap, idle = relations(problem.slots)
        closed = np.zeros((len(problem.slots), suits.shape[1]), np.bool_)
        for at, room in enumerate(problem.rooms):
            closed[:, at] = overlap[:, [problem.slot_index[p] for p in room.unavailable]].any(
                axis=1
            )
        degree = np.array([len(each) for each in edges], np.int64)
        model = Model(
            self.common,
            np.cumsum([0, *degree]).astype(np.int32),
            np.array([edge for own in edges for edge in own], np.int64).reshape(-1, 5),
            *ragged(np.flatnonzero(row[:-1]).tolist() for row in suits),
            *ragged(np.flatnonzero(column).tolist() for column in suits.T[:-1]),
            suits,
            closed,
            overlap,
            idle,
        )
        self._neighbours: dict[int, np.ndarray] = {}
        self._confined = np.flatnonzero(suits[:, :-1].sum(axis=1) == 1)
        self._sole = suits[self._confined].argmax(axis=1)
        return model, degree

    def neighbours(self, event: int) -> np.ndarray:
        """Those that it is linked to, and those whose only room it may take."""
        if event not in self._neighbours:
            self._neighbours[event] = self._find_neighbours(event)
        return self._neighbours[event]

    def _find_neighbours(self, event: int) -> np.ndarray:
        model = self.model
        linked = model.edges[model.edge_start[event] : model.edge_start[event + 1], OTHER]
        rivals = model.suits[event, self._sole]
        return np.setdiff1d(np.concatenate([linked, self._confined[rivals]]), [event])

    def suits(self, assignment: np.ndarray) -> np.ndarray:
        fits = self.model.suits[np.arange(len(assignment)), assignment[:, ROOM]]
        return fits & ~self.model.closed[assignment[:, SLOT], assignment[:, ROOM]]

    def new_state(self, core: Core) -> Any:
        return State(
            core,
            chain=np.zeros((LONGEST_CHAIN, 3), np.int32),
            journal=np.zeros((4 * LONGEST_CHAIN + 4, 2), np.int32),
        )

    def walk(self, count: int, temperature: float, level: float) -> int:
        return moves.advance(self.model, self.state, count, temperature, level)
