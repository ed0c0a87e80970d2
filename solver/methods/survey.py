"""A quick descent from hot to cold, which shows at what temperatures a problem takes shape.

No fixed temperature suits all problems, so every time-predefined method starts with a survey and
takes its own temperatures and target from it.
"""

from dataclasses import dataclass, field

import numpy as np

from solver.board import Board

RUNGS = 24
COLDEST = 0.15  # costs are whole numbers, so nothing is accepted below this but by luck
SAMPLE = 12


@dataclass
class Survey:
    """What each rung of the ladder of temperatures showed, from the hottest down."""

    hottest: float
    temperatures: list[float] = field(default_factory=list)
    energies: list[float] = field(default_factory=list)
    mobile: list[float] = field(default_factory=list)  # the share of events that changed slot
    slots: list[int] = field(default_factory=list)  # as the last rung left them

    def temperature(self, progress: float) -> float:
        return self.hottest * (COLDEST / self.hottest) ** progress

    def note(self, board: Board, progress: float) -> None:
        """Record the rung that has just been completed, if one has."""
        if int(progress * RUNGS) <= len(self.temperatures):
            return
        self.temperatures.append(self.temperature(progress - 0.5 / RUNGS))
        self.energies.append(float(board.standing.cost))
        self.mobile.append(float(np.mean(board.slots != self.slots)))
        self.slots = board.slots.tolist()

    def surplus(self, temperature: float) -> float:
        """How much the cost may still be expected to fall, once this temperature is reached."""
        energies = np.maximum.accumulate(self.energies[::-1])
        logs = np.log(self.temperatures[::-1])
        return float(np.interp(np.log(temperature), logs, energies - energies[0]))


def begin_survey(board: Board) -> Survey:
    """Start hot enough to move the events whose choice of slot matters most."""
    layout, spread = board.layout(), 1.0
    for event in np.argsort(-board.degree, kind="stable")[:SAMPLE].tolist():
        board.lift(event)
        spread = max(spread, float(board.prices(event)[1].std()))
        board.load(layout)
    return Survey(hottest=2 * spread, slots=board.slots.tolist())
