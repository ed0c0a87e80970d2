"""What the runner asks of the work on one thread."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from solver.core.board import Board

# Given the moves that a worker has made, returns the fraction of the budget that is used.
Clock = Callable[[int], float]


class Worker(Protocol):
    """One thread's share of a search, on a board of its own."""

    board: Board
    done: bool  # it has nothing more to try

    @property
    def moves(self) -> int:
        """How many moves it has made."""

    def begin(self, start: np.ndarray | None, clock: Clock) -> None:
        """Make a first whole timetable, from the assignment `start` if there is one."""

    def step(self, clock: Clock, moves_left: int) -> None:
        """Work for a few milliseconds."""

    def is_waiting(self, fraction: float) -> bool:
        """Return whether it must meet the other threads before it goes on."""

    def save(self) -> dict[str, Any]:
        """Return its part of a checkpoint. The keys are stored data, and so cannot be renamed."""

    def restore(self, saved: dict[str, Any]) -> None:
        """Take up the state that `save` returned."""
