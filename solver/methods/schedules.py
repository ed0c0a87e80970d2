"""Schedules turn the progress of a run into a temperature and a level, between batches of moves.

A move is accepted if it worsens the energy by no more than
`max(level - energy, -temperature * ln(u), 0)`, so one kernel serves them all. Each is a dataclass,
so that a checkpoint can hold it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.board import Board
from solver.methods.survey import COLDEST, Survey
from solver.tuning import P

NO_LEVEL = -np.inf


@dataclass
class Schedule:
    """Hill climbing, which accepts no worsening, and the base of the others."""

    survey: Survey
    target: float | None  # in the board's units

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        return 0.0, NO_LEVEL


@dataclass
class Paced(Schedule):
    """Annealing that lingers at the temperatures where the survey saw the weighty events settle."""

    @cached_property
    def _timeline(self) -> tuple[np.ndarray, np.ndarray]:
        survey = self.survey
        grid = np.linspace(np.log(survey.hottest), np.log(COLDEST), 200)
        logs = np.log(np.array(survey.temperatures[::-1]) * P["shift"])
        mobile = np.interp(grid, logs, np.maximum.accumulate(survey.mobile[::-1]))
        energy = np.interp(grid, logs, np.maximum.accumulate(survey.energies[::-1]))
        settling = -np.diff(mobile) * np.exp(grid[1:] * P["gamma"]) + 1e-12
        settling *= mobile[1:] < P["top"] * mobile[0]
        settling += 1e-12
        falling = -np.diff(energy) + 1e-12
        settling /= settling.sum()
        even = (np.cumsum(settling) > P["cut"]) * 1.0
        falling *= even
        share = (
            settling * even * (1 - P["even"] - P["fall"])
            + P["even"] * even / even.sum()
            + P["fall"] * falling / falling.sum()
            + 1e-9
        )
        return np.cumsum(share) / share.sum(), grid[1:]

    def next(self, board: Board, progress: float) -> tuple[float, float]:
        if P["T0"]:
            return P["T0"] * (P["T1"] / P["T0"]) ** progress, NO_LEVEL
        return float(np.exp(np.interp(progress, *self._timeline))), NO_LEVEL


SCHEDULES: dict[str, type[Schedule]] = {
    "auto": Paced,
    "annealing": Paced,
    "deluge": Paced,
    "extended-deluge": Paced,
    "hill-climbing": Schedule,
}
