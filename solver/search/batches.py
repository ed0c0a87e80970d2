"""Keeping a batch of moves short, however large the plan or busy the machine."""

import time

from solver.core.board import Board

FIRST_BATCH = 256
LEAST_BATCH = 16
LONGEST_SECONDS = 0.1


class Batches:
    """Makes a board's moves, and cuts a batch short if it would keep a stop waiting.

    A search that is not `timed` must repeat exactly from its seed, so its batches are never cut.
    """

    def __init__(self, board: Board, *, timed: bool) -> None:
        self._board = board
        self._timed = timed
        self._most = FIRST_BATCH

    def advance(self, count: int, temperature: float, level: float) -> int:
        """Try at most `count` moves, and return how many were tried."""
        if not self._timed:
            self._board.advance(count, temperature, level)
            return count
        count = min(count, self._most)
        began = time.monotonic()
        self._board.advance(count, temperature, level)
        seconds = time.monotonic() - began
        if seconds > LONGEST_SECONDS:
            self._most = max(int(count * LONGEST_SECONDS / seconds), LEAST_BATCH)
        elif seconds < LONGEST_SECONDS / 2:
            self._most = max(self._most, 2 * count)
        return count
