"""What a user may choose about a search."""

import math
import os
from dataclasses import dataclass

from solver.errors import ProblemError

METHODS = {
    "auto": "Automatic (recommended)",
    "annealing": "Simulated annealing",
    "deluge": "Great Deluge",
    "extended-deluge": "Great Deluge with reheats",
    "hill-climbing": "Hill climbing",
    "exact": "Exact, with a proven bound (sections only)",
}


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, slots=True)
class Settings:
    """The budget is `seconds`, or `moves` for a run that repeats exactly from its seed.

    `threads` defaults to every usable core. `target` is the cost that the schedule aims to end at.
    `minimal` changes the starting timetable as little as possible, rather than improving it freely.
    """

    seconds: float | None = None
    moves: int | None = None
    method: str = "auto"
    seed: int = 0
    threads: int | None = None
    target: float | None = None
    minimal: bool = False

    def __post_init__(self) -> None:
        budgets = [budget for budget in (self.seconds, self.moves) if budget is not None]
        if len(budgets) != 1:
            raise ProblemError("Give either a time or a number of moves.")
        if not 0 < budgets[0] < math.inf:
            raise ProblemError(f"The budget is {budgets[0]}: it must be a number above 0.")
        if self.method not in METHODS:
            raise ProblemError(f"There is no method {self.method}: use {', '.join(METHODS)}.")
        if self.seed < 0:
            raise ProblemError(f"The seed is {self.seed}: it must be 0 or more.")
        if self.threads is not None and not 1 <= self.threads <= 256:
            raise ProblemError(f"{self.threads} threads were asked for: use 1 to 256.")
        if self.target is not None and not 0 <= self.target < math.inf:
            raise ProblemError(f"The target is {self.target}: it must be a cost of 0 or more.")
