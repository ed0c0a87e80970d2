"""The exact method: HiGHS on its own thread, started from the heuristic's timetable."""

import math
import threading
import time

import highspy
import numpy as np

from solver.core.board import Standing
from solver.core.placements import Timetable
from solver.sections.problem import SectionProblem
from solver.sections.programme import Programme

TOLERANCE = 1e-6  # the share of a bound that may be the solver's own rounding error


class Prover(threading.Thread):
    """Runs HiGHS. `bound` is what it has proved so far, and `found` its best timetable."""

    def __init__(
        self,
        problem: SectionProblem,
        *,
        start: Timetable,
        standing: Standing,
        home: Timetable,
        seconds: float,
        seed: int,
    ) -> None:
        super().__init__(daemon=True)
        self.problem = problem
        self.deadline = time.monotonic() + seconds
        self.seed = seed
        self.start_timetable = start
        self.start_standing = standing
        self.home = home
        self.bound = 0
        self.found = start
        self.failure: Exception | None = None
        self.stopping = threading.Event()

    def run(self) -> None:
        try:
            self._solve()
        except Exception as error:
            self.failure = error

    def _solve(self) -> None:
        programme = Programme(
            self.problem, self.start_timetable, self.home, most_faults=self.start_standing.distance
        )
        price = np.dot(programme.costs, programme.start_values)
        if price != self.start_standing.cost:
            raise AssertionError("The exact model prices its start differently from the board.")
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 0.99)  # costs are whole numbers
        highs.setOptionValue("random_seed", self.seed % 2**31)
        programme.pass_to(highs)
        # Making the model took some of the time. If HiGHS ran late, its last bound would be lost.
        highs.setOptionValue("time_limit", max(self.deadline - time.monotonic(), 0.0))

        def on_progress(event: "highspy.HighsCallbackEvent") -> None:
            self._raise_bound(event.data_out.mip_dual_bound)
            if self.stopping.is_set():
                event.interrupt()

        def on_improvement(event: "highspy.HighsCallbackEvent") -> None:
            self.found = programme.decode(event.data_out.mip_solution)

        highs.cbMipInterrupt.subscribe(on_progress)
        highs.cbMipImprovingSolution.subscribe(on_improvement)
        highs.run()
        if highs.getSolution().value_valid:
            self.found = programme.decode(np.array(highs.getSolution().col_value))
        self._raise_bound(highs.getInfo().mip_dual_bound)

    def _raise_bound(self, bound: float) -> None:
        """Keep a bound if it is the highest so far, rounded up since costs are whole numbers."""
        if math.isfinite(bound):
            self.bound = max(self.bound, math.ceil(bound - TOLERANCE * (1 + abs(bound))))
