"""An evaluator for boards that find rooms by moving other events out of theirs."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from solver.core.board import UNPLACED, Board
from solver.search.editing.evaluator import MoveEvaluator


class ArrayBoard(Board, Protocol):
    @property
    def state(self) -> tuple:
        """All that a move can change, as arrays and tuples of arrays."""


class ExactUndoEvaluator(MoveEvaluator):
    """It goes back by copying the board's arrays.

    Loading an assignment would not do: while some events lack a room, it can shuffle the others'.
    """

    board: ArrayBoard

    def load(self, assignment: np.ndarray) -> None:
        """Load onto an empty board, so that the rooms do not depend on what it held before."""
        self.board.load(np.full_like(assignment, UNPLACED))
        self.board.rng[:] = 0
        self.board.load(assignment)

    def changeable(self) -> tuple:
        """Return the part of the board's state that the editor's moves can change."""
        return self.board.state

    def way_back(self) -> Callable[[], None]:
        copies = [(array, array.copy()) for array in _arrays(self.changeable())]

        def go_back() -> None:
            for array, copy in copies:
                array[...] = copy

        return go_back


def _arrays(state: tuple) -> Iterator[np.ndarray]:
    for part in state:
        if isinstance(part, tuple):
            yield from _arrays(part)
        else:
            yield part
