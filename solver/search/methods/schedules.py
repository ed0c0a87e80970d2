"""Schedules turn the progress of a run into a temperature and a level, between batches of moves.

A move is accepted if it worsens the energy by no more than
`max(level - energy, -temperature * ln(u), 0)`, so one kernel serves them all. Each is a dataclass,
so that a checkpoint can hold it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.core.board import Board
from solver.search.methods.survey import COLDEST, Survey

NO_LEVEL = -np.inf


@dataclass
class Schedule:
    """Hill climbing, which accepts no worsening, and the base of the others."""

    survey: Survey
    target: float | None  # in the board's units

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        return 0.0, NO_LEVEL


@dataclass
class Annealing(Schedule):
    """Geometric cooling over the whole budget (Burke, Bykov, Newall and Petrovic, section 3.1).

    With a target, it ends at the temperature at which the survey passed that cost.
    """

    @cached_property
    def _ends(self) -> tuple[float, float]:
        first = self.survey.opening
        last = COLDEST if self.target is None else self.survey.temperature_for(self.target)
        return first, min(first, last)

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        first, last = self._ends
        return first * (last / first) ** progress, NO_LEVEL


@dataclass
class Paced(Schedule):
    """Annealing that lingers at the temperatures where the survey saw weighty events settle."""

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        return float(np.exp(np.interp(progress, *self.survey.timeline))), NO_LEVEL


@dataclass
class Deluge(Schedule):
    """A level that falls steadily to the target (Burke, Bykov, Newall and Petrovic, section 3.2).

    Without a target, it keeps estimating one. The mean gap between the level and the energy is the
    search's temperature (as with Creutz's demon), and the survey says how much further the cost
    fell from that temperature.
    """

    level: float = 0.0
    gap: float = 0.0
    progress: float = 0.0

    WARMING = 0.02  # of the run, to thaw what the survey froze
    DEEPER = 2  # a slow descent goes further than the survey did, and arriving late costs most
    SETTLING = 0.98  # after which the level is taken away

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        elapsed, self.progress = max(progress - self.progress, 0), progress
        if progress < self.WARMING or not self.level:
            self.level, self.gap = board.energy, self.survey.opening
            return self.survey.opening, NO_LEVEL
        if progress >= self.SETTLING:
            return COLDEST, NO_LEVEL
        self.gap += 0.02 * (max(self.level - board.energy, 0) - self.gap)
        if self.target is None:
            to_fall = self.gap + self.DEEPER * self.survey.surplus(max(self.gap, COLDEST))
        else:
            to_fall = self.level - self.target
        self.level -= to_fall * elapsed / (self.SETTLING - progress + elapsed)
        return COLDEST, self.level


@dataclass
class ExtendedDeluge(Schedule):
    """The Great Deluge with reheats (McMullan, section 3).

    The first descent takes half of the run. Whenever the search stalls, the level goes back above
    the best cost, and falls again over a quarter of the time that is left.
    """

    top: float = 0.0
    bottom: float = 0.0
    began: float = 0.0
    span: float = 0.5
    lowest: float = np.inf  # energy, in this descent
    improved: float = 0.0

    WAIT = 0.02  # of the run
    MARGIN = 0.1

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        best = board.best_standing.cost
        if not self.top:
            self._descend(best + self.survey.surplus(self.survey.opening), best, progress, 0.5)
        level = self.top - (self.top - self.bottom) * (progress - self.began) / self.span
        if board.energy < self.lowest or board.energy < level:
            self.lowest, self.improved = board.energy, progress
        elif progress - self.improved > self.WAIT:
            self._descend(best * (1 + self.MARGIN), best, progress, (1 - progress) / 4)
        return 0.0, level

    def _descend(self, top: float, best: float, progress: float, span: float) -> None:
        # The paper notes that a percentage leaves no room near cost 0, hence the few units more.
        self.top, self.began, self.span = top + 3, progress, span
        aim = best * (1 - self.MARGIN) if self.target is None else self.target
        self.bottom = min(aim, best)


def schedule_type(method: str, target: float | None) -> type[Schedule]:
    return {
        "auto": Paced if target is None else Deluge,
        "annealing": Annealing,
        "deluge": Deluge,
        "extended-deluge": ExtendedDeluge,
        "hill-climbing": Schedule,
    }[method]
