"""One thread's work for a method that builds whole timetables."""

import time
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

import numpy as np

from solver.core.board import PERFECT, UNPLACED, Board
from solver.core.search import Flag, never
from solver.core.settings import Settings
from solver.search.halting import GRACE_SECONDS
from solver.search.methods import beam, sequencing
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.squeaky_wheel import squeaky_wheel
from solver.search.worker import Clock


def _loaded_on_use(name: str) -> Callable[[BuildContext], Steps]:
    """Return a method whose module imports numba, which a program that only scores is spared."""
    return lambda context: resolve_name(name)(context)


METHODS: dict[str, Callable[[BuildContext], Steps]] = {
    "sequencing": sequencing.sequencing,
    "guided": sequencing.guided,
    "squeaky-wheel": squeaky_wheel,
    "one-pass": beam.one_pass,
    "beam": beam.beam,
    "evolution": _loaded_on_use("solver.search.methods.evolution.population:evolution"),
    "hyper": _loaded_on_use("solver.search.methods.evolution.hyper:hyper"),
}
START_SHARE = 0.15  # of the budget, for a construction that starts another method
STEP_SECONDS = 0.02


def build_start(
    board: Board, settings: Settings, rng: np.random.Generator, clock: Clock, must_hurry: Flag
) -> None:
    """Leave on the board the best that the starting construction makes in its share of the time.

    If it has not made a whole timetable by then, its work so far is finished in haste.
    """

    def share_is_over() -> bool:
        if settings.seconds is None:
            return must_hurry()
        share = max(START_SHARE, GRACE_SECONDS / settings.seconds)
        return must_hurry() or clock(0) >= share

    context = BuildContext(board, rng, settings.start_options(), clock, must_hurry=share_is_over)
    for _ in METHODS[settings.start_with](context):
        if share_is_over() and not context.kept:
            context.complete_and_keep()
        if context.kept and (context.fraction >= START_SHARE or board.best_standing == PERFECT):
            break
    board.load(board.assignment(best=True))


class Builder:
    """The `Worker` that steps through a method's generator.

    A checkpoint cannot hold a generator, so a resumed method begins again from its memory.
    """

    def __init__(
        self, board: Board, settings: Settings, seed: int, must_hurry: Flag = never
    ) -> None:
        self.board = board
        self.settings = settings
        self.done = False
        self.context = BuildContext(
            board, np.random.default_rng(seed), settings.method_options(), must_hurry=must_hurry
        )
        self._steps = METHODS[settings.method](self.context)

    @property
    def moves(self) -> int:
        return self.context.moves

    def begin(self, start: np.ndarray | None, clock: Clock) -> None:
        context = self.context
        context.clock = clock
        if start is not None:
            self.board.load(start)
        if self.settings.start_with:
            build_start(self.board, self.settings, context.rng, clock, context.must_hurry)
        if (self.board.slots != UNPLACED).any():
            context.complete_and_keep()
        while not (context.kept or self.done):
            if context.must_hurry():
                context.complete_and_keep()
                # The board has changed under the method, so it begins again if the search goes on.
                self._steps = METHODS[self.settings.method](context)
            else:
                self._take_step()

    def step(self, clock: Clock, moves_left: int) -> None:
        self.context.clock = clock
        pause = time.monotonic() + STEP_SECONDS
        while not self.done and time.monotonic() < pause and self.context.fraction < 1:
            self._take_step()

    def _take_step(self) -> None:
        try:
            next(self._steps)
        except StopIteration:
            self.done = True

    def is_waiting(self, fraction: float) -> bool:
        return False  # it works alone

    def save(self) -> dict[str, Any]:
        return {
            "best": self.board.assignment(best=True).tolist(),
            "moves": self.context.moves,
            "done": self.done,
            "memory": {name: _without_arrays(value) for name, value in self.context.memory.items()},
        }

    def restore(self, saved: dict[str, Any]) -> None:
        self.board.load(np.array(saved["best"], np.int32))
        self.context.complete_and_keep()
        self.context.moves = saved["moves"]
        self.context.memory = saved["memory"]
        self.done = saved["done"]


def _without_arrays(value: object) -> object:
    """Turn any arrays in a list into lists, which a checkpoint can hold."""
    if not isinstance(value, list):
        return value
    return [item.tolist() if isinstance(item, np.ndarray) else item for item in value]
