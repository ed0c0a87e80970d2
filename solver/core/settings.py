"""What a user may choose about a search."""

import math
import os
from dataclasses import dataclass, field

from solver.core.errors import ProblemError
from solver.core.options import BUILDERS, CONSTRUCTIONS, METHODS, OPTIONS, Value, resolve_options


def usable_cores() -> int:
    """Return how many cores this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, slots=True)
class Settings:
    """The budget, the method and its options, which are checked as they are given.

    The budget is `seconds`, or `moves` for a run that repeats exactly from its seed.
    `threads` defaults to every usable core. `target` is the cost that the schedule aims to end at.
    `minimal` changes the starting timetable as little as possible, rather than improving it freely.
    `start_with` names a construction to begin from, and `options` are its own or the method's.
    """

    seconds: float | None = None
    moves: int | None = None
    method: str = "auto"
    seed: int = 0
    threads: int | None = None
    target: float | None = None
    minimal: bool = False
    start_with: str = ""
    options: dict[str, Value] = field(default_factory=dict)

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
        if self.start_with and self.start_with not in CONSTRUCTIONS:
            raise ProblemError(f"Start with one of {', '.join(CONSTRUCTIONS)}.")
        if self.start_with and self.method in CONSTRUCTIONS:
            raise ProblemError(f"{self.method} is a construction itself, and starts from nothing.")
        self.start_options()
        self.method_options()

    @property
    def builds(self) -> bool:
        """Whether the method builds whole timetables, rather than moving events in one."""
        return self.method in BUILDERS

    def start_options(self) -> dict[str, Value]:
        """Return every option of the starting construction, as given or by default."""
        offered = OPTIONS.get(self.start_with, {})
        given = {name: value for name, value in self.options.items() if name in offered}
        return resolve_options(self.start_with, given)

    def method_options(self) -> dict[str, Value]:
        """Return every option of the method. It gets those that the start does not take."""
        taken = OPTIONS.get(self.start_with, {})
        given = {name: value for name, value in self.options.items() if name not in taken}
        return resolve_options(self.method, given)
