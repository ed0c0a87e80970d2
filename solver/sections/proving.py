"""A search that hands its timetable to the exact method part of the way through its budget."""

import time
from dataclasses import replace
from typing import Any

import msgspec

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from solver.search.runner import HeuristicSearch
from solver.sections.exact import Prover
from solver.sections.kind import SECTIONS
from solver.sections.records import SectionProblem
from solver.sections.scorer import score

HEURISTIC_SHARE = 0.15
MOST_HEURISTIC_SECONDS = 300


class ExactSearch:
    """It has the face of a `Search`. HiGHS cannot be saved, so a resumed proof begins again."""

    def __init__(
        self, problem: SectionProblem, settings: Settings, start: Any, checkpoint: bytes | None
    ) -> None:
        if settings.seconds is None:
            raise ProblemError("The exact method needs a time, not a number of moves.")
        saved = msgspec.msgpack.decode(checkpoint) if checkpoint else {}
        self.problem, self.seconds, self.seed = problem, settings.seconds, settings.seed
        self._share = saved.get("share") or min(
            HEURISTIC_SHARE * self.seconds, MOST_HEURISTIC_SECONDS
        )
        heuristic = replace(settings, method="auto", seconds=self._share)
        self._search = HeuristicSearch(SECTIONS, problem, heuristic, start, saved.get("search"))
        self._proved: int | None = saved.get("bound")
        self._proving: float = saved.get("proving", 0.0)
        self._prover: Prover | None = None
        self._looked = 0.0

    @property
    def bound(self) -> float | None:
        """No timetable costs less. It says nothing of a minimal search, or one short of rooms."""
        if self.standing[0] or self._search.settings.minimal:
            return None
        return self._proved if self.standing[1] else 0

    @property
    def pausable(self) -> bool:
        return self._prover is None

    @property
    def elapsed(self) -> float:
        return self._search.elapsed + self._proving

    @property
    def moves(self) -> int:
        return self._search.moves

    @property
    def fraction(self) -> float:
        return min(self.elapsed / self.seconds, 1.0)

    @property
    def standing(self) -> tuple[int, float]:
        return self._search.standing

    @property
    def finished(self) -> bool:
        if not self._search.finished:
            return False
        over = self._prover is not None and not self._prover.is_alive() and self._taken
        return over or self.fraction >= 1 or self.standing == (0, self._proved or 0)

    def best(self) -> Any:
        return self._search.best()

    def advance(self, seconds: float) -> None:
        if not self._search.finished:
            self._search.advance(seconds)
            return
        if self.finished:
            return
        if self._prover is None:
            self._check()
            # HiGHS reports its last bound only if it stops by itself, a little before we do.
            left = 0.97 * (self.seconds - self.elapsed)
            self._prover, self._looked = (
                Prover(self._search.board, left, self.seed),
                time.monotonic(),
            )
            self._prover.start()
        self._prover.join(min(seconds, self.seconds - self.elapsed))
        self._take(self._prover)

    def checkpoint(self) -> bytes:
        own = {"share": self._share, "bound": self._proved, "proving": self._proving}
        return msgspec.msgpack.encode({"format": 1, "search": self._search.checkpoint(), **own})

    def close(self) -> None:
        if self._prover:
            self._prover.stopping.set()

    def _take(self, prover: Prover) -> None:
        self._taken, board, now = not prover.is_alive(), self._search.board, time.monotonic()
        self._proving, self._looked = self._proving + now - self._looked, now
        if prover.failure:
            raise prover.failure
        before = board.best_standing
        board.load(prover.found)
        board.remember()
        if board.best_standing != before:
            self._check()
        self._proved = min(max(self._proved or 0, prover.bound), board.best_standing.cost)

    def _check(self) -> None:
        """The plain scorer must agree about what goes into the model, and what comes out."""
        scored, (distance, cost) = score(self.problem, self.best()), self.standing
        if scored.hard != distance or (scored.cost != cost and not self._search.settings.minimal):
            raise AssertionError(
                f"The scorer finds {scored.hard} hard and {scored.cost}, not {cost}."
            )
