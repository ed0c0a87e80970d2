"""One thread's local search: a construction, a survey, and then the method's schedule."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import msgspec
import numpy as np

from solver.core.board import PERFECT, UNPLACED, Board
from solver.core.search import Flag, never
from solver.core.settings import Settings
from solver.search.batches import Batches
from solver.search.builder import build_start
from solver.search.methods.construction import construct
from solver.search.methods.context import BuildContext
from solver.search.methods.opening import Opening, build_papers_start, find_opening
from solver.search.methods.schedules import NO_LEVEL, Schedule, schedule_type
from solver.search.methods.survey import COLDEST, RUNGS, Survey, begin_survey
from solver.search.worker import Clock

BATCH = 4096  # moves between looks at the clock and the schedule
SURVEY_BATCH = BATCH // 4
ENERGY_SMOOTHING = 0.05  # the weight of the latest batch in the running mean of the energy
CONSTRUCTION_SHARE = 0.4  # of the budget, at most, for bumping
SURVEY_SHARE = 0.04
SURVEY_MOVES_PER_EVENT = 4000
# A schedule gives little until near its end. So a long run first rehearses it in a twentieth of the
# time, and that in a twentieth again, and so has a good timetable to show, or to keep if stopped.
REHEARSAL_SHARE = 0.05
SHORTEST_REHEARSAL = 35  # seconds
ALL_BUT_OVER = 0.9  # of a schedule


@dataclass
class WalkState:
    """How far a walker has got. Times are fractions of the budget.

    Checkpoints store these fields by name.
    """

    survey: Survey
    began: float  # when the survey began or, once it is over, the schedule
    moves: int = 0
    surveyed: bool = False
    ends: float = 0.0  # when the schedule ends
    opening: Opening = field(default_factory=Opening)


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
        self.mean_energy = 0.0
        self._must_hurry = must_hurry
        self._batches = Batches(board, timed=settings.seconds is not None)

    @property
    def moves(self) -> int:
        return self.state.moves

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
        self.state = WalkState(survey, began=clock(0), opening=opening)

    def step(self, clock: Clock, moves_left: int) -> None:
        """Make one batch of moves."""
        state = self.state
        fraction = clock(state.moves)
        if fraction >= 1:  # the time ran out after the caller looked, and no schedule would fit
            return
        if not state.surveyed:
            progress = self._survey_progress(fraction)
            state.survey.record(self.board, progress)
            if progress < 1 and self.settings.method != "hill-climbing":
                temperature = state.survey.temperature(progress)
                self._move(min(moves_left, SURVEY_BATCH), temperature, NO_LEVEL)
                return
            state.surveyed = True
        if fraction >= state.ends:
            state.began = fraction
            state.ends = self._next_end(fraction)
            self.schedule = None
            if state.opening.start is not None:
                self.board.load(np.array(state.opening.start, np.int32))
        progress = max(fraction - state.began, 0) / (state.ends - state.began)
        temperature, level = self._current_schedule().next(self.board, progress)
        self._move(min(moves_left, BATCH), temperature, level)

    def _move(self, count: int, temperature: float, level: float) -> None:
        self.state.moves += self._batches.advance(count, temperature, level)
        self.mean_energy += ENERGY_SMOOTHING * (self.board.energy - self.mean_energy)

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
        if not state.surveyed:
            return state.survey.temperature(len(state.survey.temperatures) / RUNGS)
        progress = min(max(fraction - state.began, 0) / (state.ends - state.began), 1)
        temperature, level = copy.copy(self._current_schedule()).next(self.board, progress)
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
        self.mean_energy = other.mean_energy

    def adopt_schedule(self, other: "Walker") -> None:
        """Take over another walker's survey and schedule."""
        self.state = replace(other.state, moves=self.state.moves)
        self.schedule = copy.copy(other.schedule)

    def rescale(self, ratio: float, fraction: float) -> None:
        """Keep the place in the schedule when the old budget has become `ratio` of a new one.

        The last schedule stretches to the new end, unless there is time for a longer one after it
        or it is all but over, when stretching would spend the new time in the cold.
        """
        state = self.state
        was_last = state.ends == 1
        state.began *= ratio
        state.ends *= ratio
        is_over = fraction >= ALL_BUT_OVER * state.ends
        if state.ends > 1 or (was_last and ratio > 1 / 3 and not is_over):
            progress = min((fraction - state.began) / (state.ends - state.began), 0.999)
            state.began = (min(fraction, 0.999) - progress) / (1 - progress)
            state.ends = 1.0

    def _next_end(self, fraction: float) -> float:
        """Return when a schedule that begins now should end: with a rehearsal, or the budget."""
        shortest = SHORTEST_REHEARSAL / (self.settings.seconds or SHORTEST_REHEARSAL)
        end = 1.0
        while end * REHEARSAL_SHARE >= max(shortest, 2 * fraction):
            end *= REHEARSAL_SHARE
        return end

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


def synchronise(walkers: list[Walker], first_time: bool) -> None:
    """Put the walkers on one schedule or, if they are, make the worse half follow the better."""
    ranked = sorted(walkers, key=lambda walker: walker.mean_energy)
    leader = ranked[0]
    if not leader.state.surveyed:
        return
    if first_time or any(walker.state.began != leader.state.began for walker in ranked):
        for walker in ranked[1:]:
            walker.adopt_schedule(leader)
        return
    better_half = ranked[: len(ranked) // 2]
    for better, worse in zip(better_half, reversed(ranked), strict=False):
        worse.follow(better)
