"""One thread's work for a method that builds whole timetables. It has the face of a `Walker`."""

import time
from collections.abc import Callable

import numpy as np

from solver.core.board import UNPLACED, Board
from solver.core.options import settled
from solver.core.settings import Settings
from solver.search.methods import beam, sequencing
from solver.search.methods.evolution import hyper, population
from solver.search.methods.job import Job, Steps
from solver.search.methods.squeaky_wheel import squeaky_wheel

METHODS: dict[str, Callable[[Job], Steps]] = {
    "sequencing": sequencing.sequencing,
    "guided": sequencing.guided,
    "squeaky-wheel": squeaky_wheel,
    "one-pass": beam.one_pass,
    "beam": beam.beam,
    "evolution": population.evolution,
    "hyper": hyper.hyper,
}
START_SHARE = 0.15  # of the budget, for a construction that starts another method
STEP_SECONDS = 0.02


def build_start(
    board: Board, settings: Settings, random: np.random.Generator, clock: Callable[[int], float]
) -> None:
    """Leave on the board the best that the starting construction makes in its share of the time."""
    job = Job(
        board, random, settled(settings.start_with, settings.options_of(settings.start_with)), clock
    )
    for _ in METHODS[settings.start_with](job):
        if job.kept and (job.fraction >= START_SHARE or board.best_standing == (0, 0)):
            break
    board.load(board.assignment(best=True))


class Builder:
    """A checkpoint cannot hold a generator, so a resumed method begins again from its memory."""

    def __init__(self, board: Board, settings: Settings, seed: int) -> None:
        self.board, self.settings, self.done = board, settings, False
        options = settled(settings.method, settings.options_of(settings.method))
        self.job = Job(board, np.random.default_rng(seed), options)
        self._steps = METHODS[settings.method](self.job)

    @property
    def moves(self) -> int:
        return self.job.moves

    def begin(self, start: np.ndarray | None, clock: Callable[[int], float]) -> None:
        """Work until there is a whole timetable."""
        job = self.job
        job.clock = clock
        if start is not None:
            self.board.load(start)
        if self.settings.start_with:
            build_start(self.board, self.settings, job.random, clock)
        if (self.board.slots != UNPLACED).any():
            job.keep()
        while not (job.kept or self.done):
            self._next()

    def step(self, clock: Callable[[int], float]) -> None:
        self.job.clock, pause = clock, time.monotonic() + STEP_SECONDS
        while not self.done and time.monotonic() < pause and self.job.fraction < 1:
            self._next()

    def _next(self) -> None:
        self.done = next(self._steps, True) is True

    def rescale(self, ratio: float, fraction: float) -> None:
        """It reads the clock afresh at each step."""

    def save(self) -> dict:
        memory = {
            name: [each.tolist() if isinstance(each, np.ndarray) else each for each in value]
            if isinstance(value, list)
            else value
            for name, value in self.job.memory.items()
        }
        best = self.board.assignment(best=True).tolist()
        return {"best": best, "moves": self.job.moves, "done": self.done, "memory": memory}

    def restore(self, saved: dict) -> None:
        self.board.load(np.array(saved["best"], np.int32))
        self.job.keep()
        self.job.moves, self.job.memory, self.done = saved["moves"], saved["memory"], saved["done"]
