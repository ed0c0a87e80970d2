"""A search for one problem, on one or more threads, that can be paused, saved and resumed."""

import math
import time
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import msgspec
import numpy as np

from solver.core.board import Board, Standing
from solver.core.errors import ProblemError
from solver.core.settings import Settings, usable_cores
from solver.search.builder import Builder
from solver.search.parts import Parts
from solver.search.walker import Walker

CHECKPOINT_FORMAT = 1
# Fractions of the budget at which threads meet. The first puts them on one schedule, so that their
# energies can be compared. At each later one, the worse half give up their walks for the better's.
MEETINGS = (0.06, 0.45, 0.6, 0.7, 0.8, 0.9)


def thread_seeds(seed: int, threads: int, resumed: int = 0) -> list[int]:
    return np.random.SeedSequence([seed, resumed]).generate_state(threads).tolist()


class HeuristicSearch:
    """Call `advance` until `finished`, then take `best`.

    `start` is a timetable to begin from, and may have been made for slightly different data.
    `checkpoint` resumes an earlier search of the same problem and start, perhaps for longer.
    """

    bound = None  # it proves nothing
    pausable = True

    def __init__(
        self,
        parts: Parts,
        problem: Any,
        settings: Settings,
        start: Any = None,
        checkpoint: bytes | None = None,
    ) -> None:
        self.settings = settings
        if settings.minimal and start is None:
            raise ProblemError("To change as little as possible, give a timetable to start from.")
        saved = msgspec.msgpack.decode(zlib.decompress(checkpoint)) if checkpoint else {}
        self._earlier: float = saved.get("elapsed", 0.0)
        self._resumed: int = saved.get("resumed", -1) + 1
        self._saved_walkers: list[dict] = saved.get("walkers", [])
        threads = len(self._saved_walkers) or settings.threads or usable_cores()
        # The methods that build are written in Python, which one thread at a time may run.
        threads, worker = (1, Builder) if settings.builds else (threads, Walker)
        seeds = thread_seeds(settings.seed, threads, self._resumed)
        board = parts.board(problem, start if settings.minimal else None)
        board.compile()
        self._walkers: list[Any] = [worker(board.twin(seed), settings, seed) for seed in seeds]
        for walker, state in zip(self._walkers, self._saved_walkers, strict=False):
            walker.restore(state)
            if (before := saved["seconds"]) and settings.seconds and before != settings.seconds:
                walker.rescale(before / settings.seconds, self._earlier / settings.seconds)
        self._start = None if start is None else board.encode(start)
        self._meetings = MEETINGS if threads > 1 else ()
        self._begun = bool(self._saved_walkers)
        self._origin: float | None = None
        self._ended: float | None = None

    @property
    def elapsed(self) -> float:
        if self._origin is None:
            return self._earlier
        return (self._ended or time.monotonic()) - self._origin

    @property
    def moves(self) -> int:
        return sum(walker.moves for walker in self._walkers) if self._begun else 0

    @property
    def fraction(self) -> float:
        if self.settings.moves:
            return self.moves / self.settings.moves
        return min(self.elapsed / (self.settings.seconds or math.inf), 1.0)

    @property
    def finished(self) -> bool:
        return self._begun and (self.fraction >= 1 or self._perfect() or self._walkers[0].done)

    @property
    def standing(self) -> tuple[int, float]:
        """The best timetable's distance from feasible, and its cost.

        In a minimal search the cost includes the price of the changes.
        """
        board = self.board
        return board.best_standing.distance, board.best_standing.cost / board.scale

    def best(self) -> Any:
        board = self.board
        return board.decode(board.assignment(best=True))

    def advance(self, seconds: float) -> None:
        """Work for about this long. The first call always makes a whole timetable."""
        if self._origin is None:
            self._origin = time.monotonic() - self._earlier
        pause = time.monotonic() + seconds
        if not self._begun:
            self._on_each(lambda at, walker: walker.begin(self._start, partial(self._clock, at)))
            self._begun = True
        while not self.finished:
            until = next((each for each in self._meetings if each > self._reached()), 1.0)
            self._on_each(partial(self._walk, pause, until))
            if until <= self._reached() < 1:
                self._meet(until)
            if time.monotonic() >= pause:
                break
        if self.finished and self._ended is None:
            self._ended = time.monotonic()

    def checkpoint(self) -> bytes:
        saved = {
            "format": CHECKPOINT_FORMAT,
            "elapsed": self.elapsed,
            "seconds": self.settings.seconds,
            "resumed": self._resumed,
            "walkers": [walker.save() for walker in self._walkers] if self._begun else [],
        }
        return zlib.compress(msgspec.msgpack.encode(saved), 1)

    @property
    def board(self) -> Board:
        """The one that has met the best timetable."""
        return self._leader().board

    def close(self) -> None:
        """Nothing goes on between calls, so there is nothing to stop."""

    def _on_each(self, work: Callable[[int, Walker], None]) -> None:
        if len(self._walkers) == 1:
            return work(0, self._walkers[0])
        with ThreadPoolExecutor(len(self._walkers)) as pool:
            list(pool.map(work, range(len(self._walkers)), self._walkers))

    def _meet(self, fraction: float) -> None:
        ranked = sorted(self._walkers, key=lambda walker: walker.recent)
        leader = ranked[0]
        if not leader.place.surveyed:
            return
        if fraction == MEETINGS[0] or any(
            each.place.began != leader.place.began for each in ranked
        ):
            for walker in ranked[1:]:
                walker.share_schedule(leader)
            return
        for better, worse in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
            worse.follow(better)

    def _reached(self) -> float:
        return min(self._clock(at, each.moves) for at, each in enumerate(self._walkers))

    def _walk(self, pause: float, until: float, at: int, walker: Any) -> None:
        while (fraction := self._clock(at, walker.moves)) < until and not walker.done:
            if self.settings.builds:
                walker.step(partial(self._clock, at))
            else:
                walker.step(fraction, self._allowance(at) - walker.moves)
            if time.monotonic() >= pause or walker.board.best_standing == Standing(0, 0):
                return

    def _allowance(self, at: int) -> int:
        """A walker's share of the budget of moves."""
        return ((self.settings.moves or 2**62) + at) // len(self._walkers)

    def _clock(self, at: int, moves: int) -> float:
        if self.settings.moves is None:
            return self.fraction
        return moves / allowance if (allowance := self._allowance(at)) else 1.0

    def _leader(self) -> Walker:
        return min(self._walkers, key=lambda walker: walker.board.best_standing)

    def _perfect(self) -> bool:
        return self.board.best_standing == Standing(0, 0)
