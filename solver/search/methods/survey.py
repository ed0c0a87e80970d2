"""A quick descent from hot to cold, which shows at what temperatures a problem takes shape.

No fixed temperature suits all problems, so every time-predefined method starts with a survey and
takes its own temperatures and target from it.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.core.board import Board
from solver.core.search import Flag, never

RUNGS = 24  # temperatures on the ladder, each a fixed fraction of the one before
COLDEST = 0.15  # costs are whole numbers, so below this a worsening is all but never accepted
SAMPLED_EVENTS = 12  # events whose prices set the hottest rung
STAKE = 0.8  # the power of its temperature that gives the weight of an event's freezing
SKIPPED_SHARE = 0.04  # of the weight of settling, at the hot end
EVEN_SHARE = 0.15  # of the time, spread evenly over the ladder
EVEN_SHARE_IF_DRIFTING = 0.3
EVEN_SHARE_IF_ASKED = 0.85


@dataclass
class Survey:
    """What each rung of the ladder of temperatures showed, from the hottest down.

    Checkpoints store these fields by name.
    """

    hottest: float
    temperatures: list[float] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    mobile: list[float] = field(default_factory=list)  # the share of events not yet frozen
    slots: list[int] = field(default_factory=list)  # as the last rung left them
    last_moved: list[int] = field(default_factory=list)  # each event's last rung of moving, or -1
    drifts: bool = False  # see `Board.drifts`
    cools_evenly: bool = False  # see `Board.cools_evenly`

    def temperature(self, progress: float) -> float:
        """Return the survey's own temperature at this progress, from 0 to 1."""
        return self.hottest * (COLDEST / self.hottest) ** progress

    def record(self, board: Board, progress: float) -> None:
        """Record the rung that has just been completed, if one has."""
        if int(progress * RUNGS) <= len(self.temperatures):
            return
        self.temperatures.append(self.temperature(progress - 0.5 / RUNGS))
        self.costs.append(float(board.standing.cost))
        rungs = np.arange(len(self.temperatures))
        last_moved = np.where(board.slots != self.slots, rungs[-1], self.last_moved or -1)
        self.mobile = np.mean(last_moved >= rungs[:, None], axis=1).tolist()
        self.last_moved = last_moved.tolist()
        self.slots = board.slots.tolist()

    @cached_property
    def _cost_curve(self) -> tuple[np.ndarray, np.ndarray]:
        """Log temperatures from cold to hot, and the costs there with their noise taken out."""
        return np.log(self.temperatures[::-1]), np.maximum.accumulate(self.costs[::-1])

    def surplus(self, temperature: float) -> float:
        """Return how much the cost still fell after this temperature."""
        logs, costs = self._cost_curve
        return float(np.interp(np.log(temperature), logs, costs) - costs[0])

    def temperature_for(self, cost: float) -> float:
        """Return the temperature at which the survey passed this cost."""
        logs, costs = self._cost_curve
        return float(np.exp(np.interp(cost, costs, logs)))

    @cached_property
    def timeline(self) -> tuple[np.ndarray, np.ndarray]:
        """Progress from 0 to 1, and the log temperature that is due at each point.

        An event that freezes in a poor slot wastes a cost of the order of the temperature at which
        it froze. So time goes to each temperature by its size and by how many events it freezes.
        Where events drift, that cannot be seen, and time goes by how steeply the cost falls.
        """
        grid = np.linspace(np.log(self.hottest), np.log(COLDEST), 200)
        measure = self._settling_by_cost if self.drifts else self._settling_by_mobility
        settling = measure(grid) + 1e-12  # so that the sum is never 0
        settling /= settling.sum()
        used = np.cumsum(settling) > SKIPPED_SHARE
        even = EVEN_SHARE_IF_DRIFTING if self.drifts else EVEN_SHARE
        if self.cools_evenly:
            even = EVEN_SHARE_IF_ASKED
        share = (1 - even) * settling[used] + even / used.sum()
        return np.cumsum(share) / share.sum(), grid[1:][used]

    def _settling_by_mobility(self, grid: np.ndarray) -> np.ndarray:
        """Weigh each step of the grid by its temperature and the share of events that freeze."""
        logs, _ = self._cost_curve
        mobility = np.maximum.accumulate(self.mobile[::-1])
        return -np.diff(np.interp(grid, logs, mobility)) * np.exp(STAKE * grid[1:])

    def _settling_by_cost(self, grid: np.ndarray) -> np.ndarray:
        """Weigh each step of the grid by the fall in cost over its temperature, smoothed."""
        logs, costs = self._cost_curve
        fall = -np.diff(np.interp(grid, logs, costs))
        return np.convolve(fall / np.exp(grid[1:]), np.hanning(41), "same")

    @property
    def start_temperature(self) -> float:
        """The highest temperature that is worth the time."""
        _, logs = self.timeline
        return float(np.exp(logs[0]))


def begin_survey(board: Board, must_hurry: Flag = never) -> Survey:
    """Return a survey that starts hot enough to move the events whose slots matter most."""
    assignment = board.assignment()
    spread = 1.0
    for event in np.argsort(-board.degree, kind="stable")[:SAMPLED_EVENTS].tolist():
        board.lift(event)
        _, costs = board.prices(event)
        spread = max(spread, float(costs.std()), float(costs[board.allowed[event]].std()))
        board.put_back(event, assignment[event])
        if must_hurry():
            break
    return Survey(
        hottest=2 * spread,
        slots=board.slots.tolist(),
        drifts=board.drifts,
        cools_evenly=board.cools_evenly,
    )
