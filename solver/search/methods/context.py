"""What a method that builds whole timetables is given, and the steps that they all share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from solver.core.board import UNPLACED, Board
from solver.core.search import Flag, never
from solver.search.methods.construction import finish_in_haste
from solver.search.worker import Clock

PLACEMENT_MOVES = 50  # pricing an event counts as this many moves, for a budget of moves
TIE_PRIORITY = 1e6  # more than any other difficulty

Steps = Iterator[None]  # a method yields often, and returns if it has nothing more to try


def least_harm(prices: np.ndarray) -> int:
    """Return the slot with the least distance, and of those the least cost."""
    distance, cost = prices
    return int(np.lexsort((cost, distance))[0])


@dataclass
class BuildContext:
    """A method's board, random numbers, options and clock, with steps that all methods use.

    `memory` holds plain lists and numbers, which a checkpoint keeps when the method restarts.
    Its keys are stored data, and so cannot be renamed.
    """

    board: Board
    rng: np.random.Generator
    options: dict[str, Any]
    clock: Clock = lambda moves: 0.0
    memory: dict[str, Any] = field(default_factory=dict)
    moves: int = 0
    kept: int = 0  # how many whole timetables it has made
    must_hurry: Flag = never  # a stop has been asked, or the time is up

    @property
    def fraction(self) -> float:
        """How much of the budget is used. It is all used once the method must hurry."""
        return 1.0 if self.must_hurry() else self.clock(self.moves)

    @cached_property
    def tie_priority(self) -> np.ndarray:
        """(events) added to any difficulty, since tied events are far harder than each looks."""
        found = np.zeros(len(self.board.slots))
        found[list(self.board.ties)] = TIE_PRIORITY
        return found

    def clear(self) -> None:
        """Take every event off the board."""
        self.board.load(np.full_like(self.board.assignment(), UNPLACED))

    def unplaced(self) -> np.ndarray:
        """Return the events that have no slot."""
        return np.flatnonzero(self.board.slots == UNPLACED)

    def prices(self, event: int) -> np.ndarray:
        """(2, slots) as the board's, but with no finite distance where the event may not go.

        A valid slot's price includes that of the followers, which have no choice after it.
        """
        prices = self._own_prices(event)
        followers = self.followers(event)
        if followers:
            before = self.board.standing
            for slot in np.flatnonzero(prices[0] <= 0).tolist():
                self.board.place(event, slot)
                for each in followers:
                    self.board.place(each, least_harm(self._own_prices(each)))
                prices[:, slot] = np.subtract(self.board.standing, before)
                for each in (*reversed(followers), event):
                    self.board.lift(each)
        return prices

    def followers(self, event: int) -> list[int]:
        """Return the unplaced events that are tied to this one, which are placed next."""
        return [
            each for each in self.board.ties.get(event, ()) if self.board.slots[each] == UNPLACED
        ]

    def with_ties_next(self, order: np.ndarray) -> list[int]:
        """Return the events in the same order, but with each one's ties straight after it."""
        events = []
        for event in order.tolist():
            events.append(event)
            events.extend(self.board.ties.get(event, ()))
        return list(dict.fromkeys(events))

    def _own_prices(self, event: int) -> np.ndarray:
        self.moves += PLACEMENT_MOVES
        prices = self.board.prices(event).astype(float)
        prices[0, ~self.board.allowed[event]] = np.inf
        return prices

    def cheapest_valid(self, event: int) -> int | None:
        """Return the first of the cheapest slots that break no hard rule, if there is one."""
        distance, cost = self.prices(event)
        cost[distance > 0] = np.inf
        slot = int(cost.argmin())
        return None if distance[slot] > 0 else slot

    def complete_and_keep(self) -> None:
        """Put unplaced events where they do least harm, and keep the result if it is best."""
        for event in self.unplaced().tolist():
            if self.must_hurry():
                finish_in_haste(self.board)
                break
            self.board.place(event, least_harm(self.prices(event)))
        self.board.remember()
        self.kept += 1
