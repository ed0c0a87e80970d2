"""What a method that builds whole timetables is given, and the steps that they all share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from solver.core.board import UNPLACED, Board

PLACEMENT_MOVES = 50  # pricing an event counts as this many moves, for a budget of moves
HEAD_START = 1e6

Steps = Iterator[None]  # a method yields often, and returns if it has nothing more to try


def least_harm(prices: np.ndarray) -> int:
    return int(np.lexsort(prices[::-1])[0])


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

    @cached_property
    def head_start(self) -> np.ndarray:
        """(events) added to any difficulty, since tied events are far harder than each looks."""
        found = np.zeros(len(self.board.slots))
        found[list(self.board.ties)] = HEAD_START
        return found

    def clear(self) -> None:
        self.board.load(np.full_like(self.board.assignment(), UNPLACED))

    def waiting(self) -> np.ndarray:
        return np.flatnonzero(self.board.slots == UNPLACED)

    def prices(self, event: int) -> np.ndarray:
        """(2, slots) as the board's, but with no finite distance where the event may not go.

        A valid slot's price includes that of the followers, which have no choice after it.
        """
        prices, followers = self._own_prices(event), self.followers(event)
        if followers:
            assignment, before = self.board.assignment(), self.board.standing
            for slot in np.flatnonzero(prices[0] <= 0).tolist():
                self.board.place(event, slot)
                for each in followers:
                    self.board.place(each, least_harm(self._own_prices(each)))
                prices[:, slot] = np.subtract(self.board.standing, before)
                self.board.load(assignment)
        return prices

    def followers(self, event: int) -> list[int]:
        """The unplaced events that are tied to it, which a construction takes next."""
        return [
            each for each in self.board.ties.get(event, ()) if self.board.slots[each] == UNPLACED
        ]

    def in_turn(self, order: np.ndarray) -> list[int]:
        """The same order, but with each event's ties straight after it."""
        ties = self.board.ties
        return list(dict.fromkeys(each for e in order.tolist() for each in (e, *ties.get(e, ()))))

    def _own_prices(self, event: int) -> np.ndarray:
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
            self.board.place(event, least_harm(self.prices(event)))
        self.board.remember()
        self.kept += 1
