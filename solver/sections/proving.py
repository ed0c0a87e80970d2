"""A search that hands its timetable to the exact method part of the way through its budget."""

import time
from dataclasses import replace

import msgspec

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.search import Flag, never
from solver.core.settings import Settings
from solver.search.runner import HeuristicSearch
from solver.sections.exact import Prover
from solver.sections.exact_limits import check_exact
from solver.sections.kind import SECTIONS
from solver.sections.problem import SectionProblem
from solver.sections.scorer import score

HEURISTIC_SHARE = 0.15
MOST_HEURISTIC_SECONDS = 300
# HiGHS reports its last bound only if it stops by itself, so it gets a little less than is left.
PROVER_SHARE = 0.97


class ExactSearch:
    """A `Search` that runs the heuristic first, and then HiGHS from its best timetable.

    HiGHS cannot be saved, so a resumed search begins its proof again.
    """

    def __init__(
        self,
        problem: SectionProblem,
        settings: Settings,
        start: Timetable | None,
        checkpoint: bytes | None,
    ) -> None:
        if settings.seconds is None:
            raise ProblemError("The exact method needs a time, not a number of moves.")
        check_exact(problem)
        self.problem = problem
        self.seconds = settings.seconds
        self.seed = settings.seed
        self._minimal = settings.minimal
        self._home = start if settings.minimal else None

        saved = msgspec.msgpack.decode(checkpoint) if checkpoint else {}
        share = min(HEURISTIC_SHARE * self.seconds, MOST_HEURISTIC_SECONDS)
        self._heuristic_seconds: float = saved.get("share") or share
        heuristic = replace(settings, method="auto", seconds=self._heuristic_seconds)
        self._heuristic = HeuristicSearch(SECTIONS, problem, heuristic, start, saved.get("search"))
        self._proved_bound: int | None = saved.get("bound")
        self._proving_seconds: float = saved.get("proving", 0.0)
        self._prover: Prover | None = None
        self._last_collected = 0.0
        self._has_final_result = False

    @property
    def bound(self) -> float | None:
        """A cost that no timetable is below. A minimal or infeasible search has none."""
        distance, cost = self.standing
        if distance or self._minimal:
            return None
        return self._proved_bound if cost else 0

    @property
    def pausable(self) -> bool:
        return self._prover is None

    @property
    def elapsed(self) -> float:
        return self._heuristic.elapsed + self._proving_seconds

    @property
    def moves(self) -> int:
        return self._heuristic.moves

    @property
    def fraction(self) -> float:
        return min(self.elapsed / self.seconds, 1.0)

    @property
    def standing(self) -> tuple[int, float]:
        return self._heuristic.standing

    @property
    def finished(self) -> bool:
        if not self._heuristic.finished:
            return False
        distance, cost = self.standing
        is_optimal = distance == 0 and cost == (self._proved_bound or 0)
        return is_optimal or self._has_final_result or self.fraction >= 1

    def best(self) -> Timetable:
        return self._heuristic.best()

    def advance(self, seconds: float, stop_asked: Flag = never) -> None:
        if not self._heuristic.finished:
            self._heuristic.advance(seconds, stop_asked)
            return
        if self.finished or stop_asked():
            return
        if self._prover is None:
            self._prover = self._start_prover()
        self._prover.join(min(seconds, self.seconds - self.elapsed))
        self._collect(self._prover)

    def settle(self, seconds: float) -> None:
        self._heuristic.settle(seconds)

    def offer(self, timetable: Timetable) -> None:
        self._heuristic.offer(timetable)

    def checkpoint(self) -> bytes:
        return msgspec.msgpack.encode(
            {
                "format": 1,
                "search": self._heuristic.checkpoint(),
                "share": self._heuristic_seconds,
                "bound": self._proved_bound,
                "proving": self._proving_seconds,
            }
        )

    def close(self) -> None:
        if self._prover:
            self._prover.stopping.set()

    def _start_prover(self) -> Prover:
        self._check_against_scorer()
        board = self._heuristic.board
        prover = Prover(
            self.problem,
            start=self.best(),
            standing=board.best_standing,
            home=board.decode(board.encode(self._home)) if self._home else {},
            seconds=PROVER_SHARE * (self.seconds - self.elapsed),
            seed=self.seed,
        )
        self._last_collected = time.monotonic()
        prover.start()
        return prover

    def _collect(self, prover: Prover) -> None:
        """Take the prover's best timetable and bound so far, and count the time that it has had."""
        # This is read first, so that the results below are final if it says so.
        self._has_final_result = not prover.is_alive()
        now = time.monotonic()
        self._proving_seconds += now - self._last_collected
        self._last_collected = now
        if prover.failure:
            raise prover.failure

        board = self._heuristic.board
        before = board.best_standing
        board.load(board.encode(prover.found))
        board.remember()
        if board.best_standing != before:
            self._check_against_scorer()
        highest = max(self._proved_bound or 0, prover.bound)
        self._proved_bound = min(highest, board.best_standing.cost)

    def _check_against_scorer(self) -> None:
        """Fail if the plain scorer disagrees with the board about the best timetable."""
        scored = score(self.problem, self.best())
        distance, cost = self.standing
        # A minimal search also pays for each section that it moves, which the scorer does not.
        if scored.hard != distance or (scored.cost != cost and not self._minimal):
            raise AssertionError(
                f"The scorer finds {scored.hard} hard and {scored.cost}, not {cost}."
            )
