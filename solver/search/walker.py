"""One thread's local search: a construction, a survey, and then the rounds that it is given."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import msgspec
import numpy as np

from solver.core.board import PERFECT, UNPLACED, Board, Standing
from solver.core.search import Flag, never
from solver.core.settings import Settings
from solver.search.batches import Batches
from solver.search.builder import build_start
from solver.search.methods.construction import construct
from solver.search.methods.context import BuildContext
from solver.search.methods.opening import Opening, build_papers_start, find_opening
from solver.search.methods.schedules import NO_LEVEL, Schedule, schedule_type
from solver.search.methods.survey import COLDEST, RUNGS, Survey, begin_survey
from solver.search.methods.warm_up import hottest_allowed, warm_up_temperature
from solver.search.rounds import Round
from solver.search.worker import Clock

BATCH = 4096  # moves between looks at the clock and the schedule
SURVEY_BATCH = BATCH // 4
UNMEASURED_SHARE = 0.3  # of the time between two meetings, in which walkers draw apart
CONSTRUCTION_SHARE = 0.4  # of the budget, at most, for bumping
SURVEY_SHARE = 0.03
SURVEY_MOVES_PER_EVENT = 2000
NOTHING_YET = Standing(distance=2**62, cost=0)


@dataclass
class WalkState:
    """How far a walker has got. Times are fractions of the budget.

    Checkpoints store these fields by name.
    """

    survey: Survey
    began: float  # when the warm-up, the survey or the round began
    moves: int = 0
    surveyed: bool = False
    ends: float = 0.0  # when the round ends
    opening: Opening = field(default_factory=Opening)
    skipped: float = 0.0  # as the round has it
    meeting: float = 0.0  # when it next waits for the other walkers
    warming: bool = False  # before the survey
    lowest: Standing = NOTHING_YET  # in this round


class Walker:
    """The `Worker` that improves one timetable by random moves, under a schedule."""

    done = False  # it can always go on

    def __init__(
        self, board: Board, settings: Settings, seed: int, must_hurry: Flag = never
    ) -> None:
        self.board = board
        self.settings = settings
        self.rng = np.random.default_rng(seed)
        self.state: WalkState  # set by `begin` or `restore`
        self.schedule: Schedule | None = None
        self._schedule_type = schedule_type(settings.method, settings.target)
        self._measured_from = self._energy_sum = 0.0
        self._energy_samples = 0
        self._must_hurry = must_hurry
        self._batches = Batches(board, timed=settings.seconds is not None)

    @property
    def moves(self) -> int:
        return self.state.moves

    @property
    def has_mean_energy(self) -> bool:
        return self._energy_samples > 0

    @property
    def mean_energy(self) -> float:
        """Its energy since the last meeting, with the noise of the temperature averaged out."""
        return self._energy_sum / self._energy_samples

    def is_waiting(self, fraction: float) -> bool:
        return self.state.surveyed and fraction >= self.state.meeting

    def begin(self, start: np.ndarray | None, clock: Clock) -> None:
        if start is not None:
            self.board.load(start)
        if self.settings.start_with:
            build_start(self.board, self.settings, self.rng, clock, self._must_hurry)
        options = self.settings.method_options()
        context = BuildContext(self.board, self.rng, options, clock, must_hurry=self._must_hurry)
        build_papers_start(context)
        construct(
            self.board,
            self.rng,
            out_of_time=lambda moves: clock(moves) > CONSTRUCTION_SHARE,
            must_hurry=self._must_hurry,
        )
        opening = find_opening(context)
        survey = begin_survey(self.board, self._must_hurry)
        warming = self.settings.method == "auto"
        self.state = WalkState(survey, began=clock(0), opening=opening, warming=warming)

    def step(self, clock: Clock, moves_left: int) -> None:
        """Make one batch of moves."""
        state = self.state
        fraction = clock(state.moves)
        if fraction >= 1:  # the time ran out after the caller looked, and no schedule would fit
            return
        if state.warming:
            self._warm_up(fraction, moves_left)
            return
        if not state.surveyed:
            self._survey(fraction, moves_left)
            return
        temperature, level = self._current_schedule().next(self.board, self._progress(fraction))
        state.moves += self._batches.advance(min(moves_left, BATCH), temperature, level)
        state.lowest = min(state.lowest, self.board.standing)
        if fraction >= self._measured_from:
            self._energy_sum += self.board.energy
            self._energy_samples += 1

    def _warm_up(self, fraction: float, moves_left: int) -> None:
        state, board = self.state, self.board
        used = fraction - state.began
        hottest = hottest_allowed(board, state.moves, used, state.survey.hottest)
        if hottest is None:
            temperature = warm_up_temperature(board, state.moves, used)
            count = min(moves_left, SURVEY_BATCH)
            state.moves += self._batches.advance(count, temperature, NO_LEVEL)
            return
        state.survey.hottest, state.survey.slots = hottest, board.slots.tolist()
        state.warming, state.began = False, fraction

    def _survey(self, fraction: float, moves_left: int) -> None:
        state = self.state
        progress = self._survey_progress(fraction)
        state.survey.record(self.board, progress)
        if progress >= 1 or self.settings.method == "hill-climbing":
            state.surveyed = True
            return
        temperature = state.survey.temperature(progress)
        state.moves += self._batches.advance(min(moves_left, SURVEY_BATCH), temperature, NO_LEVEL)

    def _progress(self, fraction: float) -> float:
        """Return its place in the schedule, from 0 to 1."""
        state = self.state
        of_round = min(max(fraction - state.began, 0) / (state.ends - state.began), 1)
        return state.skipped + (1 - state.skipped) * of_round

    def begin_round(self, new: Round, fraction: float, start: np.ndarray | None) -> None:
        """Begin a round now, from the assignment `start` or else as the method has it."""
        state = self.state
        state.began, state.ends, state.skipped = fraction, new.ends, new.skipped
        state.lowest = NOTHING_YET
        self.schedule = None
        if start is not None:
            self.board.load(start)
        elif state.opening.start is not None:
            self.board.load(np.array(state.opening.start, np.int32))

    def walk_until(self, meeting: float, fraction: float) -> None:
        """Set the next meeting, and begin to measure the mean energy anew."""
        self.state.meeting = meeting
        self._measured_from = fraction + UNMEASURED_SHARE * (meeting - fraction)
        self._energy_sum, self._energy_samples = 0.0, 0

    def settle(self, fraction: float, progress: Callable[[], float]) -> None:
        """Cool the timetable in hand as `progress` goes from 0 to 1, and then take the walk back.

        `fraction` of the budget is used. The board keeps the best that it meets on the way.
        """
        board = self.board
        times, logs = self._cooling_from(self._temperature(fraction))
        in_hand = board.assignment()
        while (done := progress()) < 1 and board.best_standing != PERFECT:
            self._batches.advance(BATCH, float(np.exp(np.interp(done, times, logs))), NO_LEVEL)
        board.load(in_hand)

    def _temperature(self, fraction: float) -> float:
        """Return about how hot the walk is, without moving its schedule on."""
        state = self.state
        if state.warming:
            return COLDEST
        if not state.surveyed:
            return state.survey.temperature(len(state.survey.temperatures) / RUNGS)
        if state.ends <= state.began:  # between the survey and the first round
            return COLDEST
        schedule = copy.copy(self._current_schedule())
        temperature, level = schedule.next(self.board, self._progress(fraction))
        if level != NO_LEVEL:
            return state.survey.temperature_for(self.board.standing.cost)
        return temperature

    def _cooling_from(self, temperature: float) -> tuple[np.ndarray, np.ndarray]:
        """Return progress from 0 to 1, and the log temperature that is due at each point."""
        first = np.log(max(temperature, COLDEST))
        if self.state.surveyed and temperature > COLDEST:
            times, logs = self.state.survey.timeline
            colder = logs <= first
            if colder.sum() > 1:
                times = times[colder]
                return (times - times[0]) / (times[-1] - times[0]), logs[colder]
        return np.array([0.0, 1.0]), np.array([first, np.log(COLDEST)])

    def offer(self, assignment: np.ndarray) -> None:
        """Keep a whole timetable as the best if it is better, and carry on with the walk."""
        board = self.board
        if (assignment[:, 0] == UNPLACED).any():
            return
        in_hand = board.assignment()
        board.load(assignment)
        board.remember()
        board.load(in_hand)

    def follow(self, other: "Walker") -> None:
        """Take over another walker's timetable and schedule, but not its random numbers."""
        self.board.load(other.board.assignment())
        self.adopt_schedule(other)

    def adopt_schedule(self, other: "Walker") -> None:
        """Take over another walker's survey and schedule."""
        self.state = replace(other.state, moves=self.state.moves)
        self.schedule = copy.copy(other.schedule)

    def _survey_progress(self, fraction: float) -> float:
        """Measure by the budget or by moves, whichever is further on, but never skip a rung."""
        state = self.state
        by_moves = state.moves / (SURVEY_MOVES_PER_EVENT * len(self.board.slots))
        by_budget = (fraction - state.began) / SURVEY_SHARE
        next_rung = (len(state.survey.temperatures) + 1.001) / RUNGS
        return min(max(by_moves, by_budget), next_rung)

    def _current_schedule(self) -> Schedule:
        if self.schedule is None:
            target = self.settings.target
            scaled = None if target is None else target * self.board.scale
            self.schedule = self._schedule_type(
                self.state.survey, scaled, opening=self.state.opening
            )
        return self.schedule

    def save(self) -> dict[str, Any]:
        return {
            "place": self.state,
            "schedule": self.schedule,
            "layout": self.board.assignment().tolist(),
            "best": self.board.assignment(best=True).tolist(),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        for assignment in (saved["best"], saved["layout"]):
            self.board.load(np.array(assignment, np.int32))
            self.board.remember()
        self.state = msgspec.convert(saved["place"], WalkState)
        if saved["schedule"] is not None:
            self.schedule = msgspec.convert(saved["schedule"], self._schedule_type)
