"""What a method that builds whole timetables is given, and the steps that they all share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from solver.board import UNPLACED, Board

PLACEMENT_MOVES = 50  # pricing an event counts as this many moves, for a budget of moves

Steps = Iterator[None]  # a method yields often, and returns if it has nothing more to try


@dataclass
class Job:
    """`memory` holds plain lists and numbers, which a checkpoint keeps when the method restarts."""

    board: Board
    random: np.random.Generator
    options: dict[str, Any]
    clock: Callable[[int], float] = lambda moves: 0.0
    memory: dict[str, Any] = field(default_factory=dict)
    moves: int = 0
    kept: int = 0  # how many whole timetables it has made

    @property
    def fraction(self) -> float:
        """Of the budget, that is used."""
        return self.clock(self.moves)

    def clear(self) -> None:
        self.board.load(np.full_like(self.board.layout(), UNPLACED))

    def waiting(self) -> np.ndarray:
        return np.flatnonzero(self.board.slots == UNPLACED)

    def prices(self, event: int) -> np.ndarray:
        """(2, slots) as the board's, but with no finite distance where the event may not go."""
        self.moves += PLACEMENT_MOVES
        prices = self.board.prices(event).astype(float)
        prices[0, ~self.board.allowed[event]] = np.inf
        return prices

    def cheapest_valid(self, event: int) -> int | None:
        """The earlier of two equal slots."""
        distance, cost = self.prices(event)
        cost[distance > 0] = np.inf
        slot = int(cost.argmin())
        return None if distance[slot] > 0 else slot

    def keep(self) -> None:
        """Put what is unscheduled where it does least harm, and keep the result if it is best."""
        for event in self.waiting().tolist():
            distance, cost = self.prices(event)
            self.board.place(event, int(np.lexsort((cost, distance))[0]))
        self.board.remember()
        self.kept += 1
