"""A quick descent from hot to cold, which shows at what temperatures a problem takes shape.

No fixed temperature suits all problems, so every time-predefined method starts with a survey and
takes its own temperatures and target from it.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.core.board import Board

RUNGS = 24
COLDEST = 0.15  # costs are whole numbers, so below this a worsening is all but never accepted
SAMPLE = 12  # events whose prices set the hottest rung
LEAD = 1.5  # an event is best placed a little above the temperature at which it stops moving
FLUID = 0.9  # of the hottest rung's mobility; above it nothing is being decided
IGNORED = 0.03  # of the weight of settling, at the hot end
EVEN = 0.3  # of the time, spread evenly over the ladder


@dataclass
class Survey:
    """What each rung of the ladder of temperatures showed, from the hottest down."""

    hottest: float
    temperatures: list[float] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    mobile: list[float] = field(default_factory=list)  # the share of events that changed slot
    slots: list[int] = field(default_factory=list)  # as the last rung left them
    drifts: bool = False  # as the board says

    def temperature(self, progress: float) -> float:
        return self.hottest * (COLDEST / self.hottest) ** progress

    def note(self, board: Board, progress: float) -> None:
        """Record the rung that has just been completed, if one has."""
        if int(progress * RUNGS) <= len(self.temperatures):
            return
        self.temperatures.append(self.temperature(progress - 0.5 / RUNGS))
        self.costs.append(float(board.standing.cost))
        self.mobile.append(float(np.mean(board.slots != self.slots)))
        self.slots = board.slots.tolist()

    @cached_property
    def _rising(self) -> tuple[np.ndarray, np.ndarray]:
        """Log temperatures from cold to hot, and the costs there with their noise taken out."""
        return np.log(self.temperatures[::-1]), np.maximum.accumulate(self.costs[::-1])

    def surplus(self, temperature: float) -> float:
        """How much the cost still fell after this temperature."""
        logs, costs = self._rising
        return float(np.interp(np.log(temperature), logs, costs) - costs[0])

    def temperature_for(self, cost: float) -> float:
        logs, costs = self._rising
        return float(np.exp(np.interp(cost, costs, logs)))

    @cached_property
    def timeline(self) -> tuple[np.ndarray, np.ndarray]:
        """Progress from 0 to 1, and the log temperature that is due at each point.

        An event that freezes in a poor slot wastes a cost of the order of the temperature at which
        it froze. So time goes to each temperature by its size and by how many events it freezes.
        Where events drift, that cannot be seen, and time goes by how steeply the cost falls.
        """
        grid = np.linspace(np.log(self.hottest), np.log(COLDEST), 200)
        mobility = np.maximum.accumulate(self.mobile[::-1])
        mobile = np.interp(grid, self._rising[0] + np.log(LEAD), mobility)
        settling = -np.diff(mobile) * np.exp(grid[1:]) * (mobile[1:] < FLUID * mobile[0]) + 1e-12
        if self.drifts:
            costs = np.interp(grid, *self._rising)
            settling = (
                np.convolve(-np.diff(costs) / np.exp(grid[1:]), np.hanning(41), "same") + 1e-12
            )
        settling /= settling.sum()
        used = np.cumsum(settling) > IGNORED
        share = (1 - EVEN) * settling[used] + EVEN / used.sum()
        return np.cumsum(share) / share.sum(), grid[1:][used]

    @property
    def opening(self) -> float:
        """The highest temperature that is worth the time."""
        return float(np.exp(self.timeline[1][0]))


def begin_survey(board: Board) -> Survey:
    """Start hot enough to move the events whose choice of slot matters most."""
    assignment, spread = board.assignment(), 1.0
    for event in np.argsort(-board.degree, kind="stable")[:SAMPLE].tolist():
        board.lift(event)
        spread = max(spread, float(board.prices(event)[1].std()))
        board.load(assignment)
    return Survey(hottest=2 * spread, slots=board.slots.tolist(), drifts=board.drifts)
