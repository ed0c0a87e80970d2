"""A search for one problem, on one or more threads, that can be paused, saved and resumed."""

import math
import time
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any

import msgspec
import numpy as np

from solver.core.board import PERFECT, Board
from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.problem import ProblemT
from solver.core.search import Flag, never
from solver.core.settings import Settings, usable_cores
from solver.search.builder import Builder
from solver.search.halting import Halt
from solver.search.parts import Parts
from solver.search.team import Team
from solver.search.walker import Walker
from solver.search.worker import Worker

CHECKPOINT_FORMAT = 1
UNLIMITED_MOVES = 2**62
WATCH_SECONDS = 0.05  # between looks at the stop flag, while other threads work


def thread_seeds(seed: int, threads: int, resumed: int = 0) -> list[int]:
    """Return a seed for each thread, which differs each time that a search is resumed."""
    return np.random.SeedSequence([seed, resumed]).generate_state(threads).tolist()


class HeuristicSearch:
    """The `Search` for every method that works on any board. `open_search` makes one."""

    bound = None  # it proves nothing
    pausable = True

    def __init__(
        self,
        parts: Parts[ProblemT],
        problem: ProblemT,
        settings: Settings,
        start: Timetable | None = None,
        checkpoint: bytes | None = None,
    ) -> None:
        if settings.minimal and start is None:
            raise ProblemError("To change as little as possible, give a timetable to start from.")
        self.settings = settings
        saved = msgspec.msgpack.decode(zlib.decompress(checkpoint)) if checkpoint else {}
        saved_workers = saved.get("walkers", [])
        self._elapsed_before: float = saved.get("elapsed", 0.0)
        self._times_resumed: int = saved.get("resumed", -1) + 1
        self._has_timetable = bool(saved_workers)
        self._started_at: float | None = None
        self._ended_at: float | None = None
        self._halt = Halt(lambda: self.elapsed, settings.seconds)

        board = parts.board(problem, home=start if settings.minimal else None)
        board.compile()
        self._start = None if start is None else board.encode(start)
        threads = len(saved_workers) or settings.threads or usable_cores()
        self._workers = self._new_workers(board, threads)
        walkers = [worker for worker in self._workers if isinstance(worker, Walker)]
        team_seed = thread_seeds(settings.seed, threads + 1, self._times_resumed)[-1]
        self._team = Team(walkers, settings, team_seed)
        if saved_workers:
            self._restore(saved)

    def _new_workers(self, board: Board, threads: int) -> list[Worker]:
        settings, must_hurry = self.settings, self._halt.must_hurry
        if settings.builds:
            # Python drives these methods, and only one thread at a time may run it.
            (seed,) = thread_seeds(settings.seed, 1, self._times_resumed)
            return [Builder(board.twin(seed), settings, seed, must_hurry)]
        seeds = thread_seeds(settings.seed, threads, self._times_resumed)
        return [Walker(board.twin(seed), settings, seed, must_hurry) for seed in seeds]

    def _restore(self, saved: dict[str, Any]) -> None:
        for worker, saved_worker in zip(self._workers, saved["walkers"], strict=False):
            worker.restore(saved_worker)
        self._team.restore(saved.get("rounds", {}))
        old_seconds, seconds = saved["seconds"], self.settings.seconds
        if old_seconds and seconds and old_seconds != seconds:
            self._team.rescale(old_seconds / seconds, self._elapsed_before / seconds)

    @property
    def elapsed(self) -> float:
        if self._started_at is None:
            return self._elapsed_before
        return (self._ended_at or time.monotonic()) - self._started_at

    @property
    def moves(self) -> int:
        if not self._has_timetable:
            return 0
        return sum(worker.moves for worker in self._workers)

    @property
    def fraction(self) -> float:
        if self.settings.moves:
            return self.moves / self.settings.moves
        return min(self.elapsed / (self.settings.seconds or math.inf), 1.0)

    @property
    def finished(self) -> bool:
        if not self._has_timetable:
            return False
        return self.fraction >= 1 or self.board.best_standing == PERFECT or self._workers[0].done

    @property
    def board(self) -> Board:
        """The board of the thread that has found the best timetable."""
        boards = (worker.board for worker in self._workers)
        return min(boards, key=lambda board: board.best_standing)

    @property
    def standing(self) -> tuple[int, float]:
        board = self.board
        return board.best_standing.distance, board.best_standing.cost / board.scale

    def best(self) -> Timetable:
        board = self.board
        return board.decode(board.assignment(best=True))

    def advance(self, seconds: float, stop_asked: Flag = never) -> None:
        self._halt.watch(stop_asked)
        if self._started_at is None:
            self._started_at = time.monotonic() - self._elapsed_before
        pause_at = time.monotonic() + seconds
        if not self._has_timetable:
            self._on_each_thread(self._begin)
            self._has_timetable = True
        while not self.finished and not self._halt.is_asked():
            self._meet_if_all_wait()
            self._on_each_thread(partial(self._work, pause_at=pause_at))
            if time.monotonic() >= pause_at:
                break
        if self.finished and self._ended_at is None:
            self._ended_at = time.monotonic()

    def settle(self, seconds: float) -> None:
        walkers = self._team.walkers
        if not walkers or not self._has_timetable or self.finished or seconds <= 0:
            return
        began, elapsed, fraction = time.monotonic(), self.elapsed, self.fraction

        def progress() -> float:
            return (time.monotonic() - began) / seconds

        self._on_each_thread(lambda thread: walkers[thread].settle(fraction, progress))
        # The clock stands still until the next `advance`, so that none of the budget is used.
        self._elapsed_before, self._started_at = elapsed, None

    def offer(self, timetable: Timetable) -> None:
        walkers = self._team.walkers
        if not walkers or not self._has_timetable:
            return
        assignment = self.board.encode(timetable)
        for walker in walkers:
            walker.offer(assignment)

    def checkpoint(self) -> bytes:
        saved = {
            "format": CHECKPOINT_FORMAT,
            "elapsed": self.elapsed,
            "seconds": self.settings.seconds,
            "resumed": self._times_resumed,
            "rounds": self._team.save(),
            "walkers": [worker.save() for worker in self._workers] if self._has_timetable else [],
        }
        return zlib.compress(msgspec.msgpack.encode(saved), 1)

    def close(self) -> None:
        """Do nothing, since no thread outlives a call of `advance`."""

    def _on_each_thread(self, work: Callable[[int], None]) -> None:
        """Call `work` with each thread's number, in parallel, and wait for them all."""
        threads = len(self._workers)
        if threads == 1:
            work(0)
            return
        with ThreadPoolExecutor(threads) as pool:
            futures = [pool.submit(work, thread) for thread in range(threads)]
            while wait(futures, timeout=WATCH_SECONDS).not_done:
                self._halt.is_asked()  # which only this thread can find out for the others
            for future in futures:
                future.result()  # which raises any exception

    def _begin(self, thread: int) -> None:
        self._workers[thread].begin(self._start, partial(self._fraction_used, thread))

    def _work(self, thread: int, pause_at: float) -> None:
        """Step one worker until it must meet the others, or it is time to pause."""
        worker = self._workers[thread]
        clock = partial(self._fraction_used, thread)
        while (used := clock(worker.moves)) < 1 and not worker.done and not worker.is_waiting(used):
            worker.step(clock, moves_left=self._move_budget(thread) - worker.moves)
            if time.monotonic() >= pause_at or worker.board.best_standing == PERFECT:
                return
            if self._halt.is_asked():
                return

    def _meet_if_all_wait(self) -> None:
        used = [self._fraction_used(at, worker.moves) for at, worker in enumerate(self._workers)]
        waiting = (worker.is_waiting(own) for worker, own in zip(self._workers, used, strict=True))
        if min(used) < 1 and all(waiting):
            self._team.meet(min(used))

    def _move_budget(self, thread: int) -> int:
        """Return a thread's share of the moves. The shares add up to the budget exactly."""
        return ((self.settings.moves or UNLIMITED_MOVES) + thread) // len(self._workers)

    def _fraction_used(self, thread: int, moves: int) -> float:
        """Return how much of its budget a thread has used when it has made this many moves."""
        if self.settings.moves is None:
            return self.fraction
        budget = self._move_budget(thread)
        return moves / budget if budget else 1.0
