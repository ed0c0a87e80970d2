"""Schedules turn the progress of a run into a temperature and a level, between batches of moves.

A move is accepted if it worsens the energy by no more than
`max(level - energy, -temperature * ln(u), 0)`, so one kernel serves them all. Each is a dataclass,
whose fields a checkpoint stores by name.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.core.board import Board
from solver.search.methods.opening import Opening
from solver.search.methods.survey import COLDEST, Survey

NO_LEVEL = -np.inf


@dataclass
class Schedule:
    """Hill climbing, which accepts no worsening, and the base of the others."""

    survey: Survey
    target: float | None  # in the board's units
    opening: Opening = field(default_factory=Opening, kw_only=True)

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        """Return the temperature and the level for the next batch. `progress` is from 0 to 1."""
        return 0.0, NO_LEVEL


@dataclass
class Annealing(Schedule):
    """Geometric cooling over the whole budget (Burke, Bykov, Newall and Petrovic, section 2.2).

    With a target, it ends at the temperature at which the survey passed that cost.
    """

    @cached_property
    def _temperature_range(self) -> tuple[float, float]:
        first = self.opening.temperature or self.survey.start_temperature
        last = COLDEST if self.target is None else self.survey.temperature_for(self.target)
        return first, min(first, last)

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        first, last = self._temperature_range
        return first * (last / first) ** progress, NO_LEVEL


@dataclass
class Paced(Schedule):
    """Annealing that lingers at the temperatures where the survey saw weighty events settle."""

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        times, logs = self.survey.timeline
        return float(np.exp(np.interp(progress, times, logs))), NO_LEVEL


@dataclass
class Deluge(Schedule):
    """A level that falls steadily to the target (Burke, Bykov, Newall and Petrovic, section 2.3).

    Without a target, it keeps estimating one. The mean gap between the level and the energy is the
    search's temperature (as with Creutz's demon), and the survey says how much further the cost
    fell from that temperature.
    """

    level: float = 0.0
    gap: float = 0.0
    progress: float = 0.0

    WARMING = 0.02  # of the run, to thaw what the survey froze
    DEEPER = 2  # a slow descent goes further than the survey did, and arriving late costs most
    SMOOTHING = 0.02  # the weight of the latest batch in the mean gap
    SETTLING = 0.98  # after which the level is taken away

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        elapsed = max(progress - self.progress, 0)
        self.progress = progress
        if self.opening.start is not None and not self.level:
            self.level = board.energy
            self.gap = self.survey.start_temperature
            return COLDEST, self.level
        if self.opening.start is None and (progress < self.WARMING or not self.level):
            self.level = board.energy
            self.gap = self.survey.start_temperature
            return self.survey.start_temperature, NO_LEVEL
        if progress >= self.SETTLING:
            return COLDEST, NO_LEVEL
        self.gap += self.SMOOTHING * (max(self.level - board.energy, 0) - self.gap)
        target = self.opening.target if self.target is None else self.target
        if target is None:
            to_fall = self.gap + self.DEEPER * self.survey.surplus(max(self.gap, COLDEST))
        else:
            to_fall = self.level - target
        self.level -= to_fall * elapsed / (self.SETTLING - progress + elapsed)
        return COLDEST, self.level


@dataclass
class ExtendedDeluge(Schedule):
    """The Great Deluge with reheats (McMullan, section 3).

    The first descent takes half of the run. Whenever the search stalls, the level goes back above
    the best cost, and falls again over a quarter of the time that is left.
    """

    # The level falls from `top` to `bottom`, over `span` of the run from `began`.
    top: float = 0.0
    bottom: float = 0.0
    began: float = 0.0
    span: float = 0.5
    lowest: float = np.inf  # energy, in this descent
    improved: float = 0.0  # when the search last made headway

    WAIT = 0.02  # of the run without headway, before a reheat
    MARGIN = 0.1  # of the best cost, above it for a reheat and below it for the aim

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        best = board.best_standing.cost
        if not self.top:
            if self.opening.start is None:
                top = best + self.survey.surplus(self.survey.start_temperature)
            else:
                top = board.energy * (1 + self.MARGIN)
            self._descend(top=top, best=best, progress=progress, span=0.5)
        level = self.top - (self.top - self.bottom) * (progress - self.began) / self.span
        if board.energy < self.lowest or board.energy < level:
            self.lowest = board.energy
            self.improved = progress
        elif progress - self.improved > self.WAIT:
            top = best * (1 + self.MARGIN)
            self._descend(top=top, best=best, progress=progress, span=(1 - progress) / 4)
        return 0.0, level

    def _descend(self, top: float, best: float, progress: float, span: float) -> None:
        # The paper notes that a percentage leaves no room near cost 0, hence the few units more.
        self.top = top + 3
        self.began = progress
        self.span = span
        aim = best * (1 - self.MARGIN) if self.target is None else self.target
        self.bottom = min(aim, best)


def schedule_type(method: str, target: float | None) -> type[Schedule]:
    """Return the schedule of a local search method."""
    return {
        "auto": Paced if target is None else Deluge,
        "annealing": Annealing,
        "deluge": Deluge,
        "extended-deluge": ExtendedDeluge,
        "hill-climbing": Schedule,
    }[method]
