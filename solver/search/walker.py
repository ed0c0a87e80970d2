"""One thread's walk: construction, a survey, and then the method's schedule."""

import copy
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import msgspec
import numpy as np

from solver.core.board import Board
from solver.core.settings import Settings
from solver.search.builder import build_start
from solver.search.methods.construction import construct
from solver.search.methods.schedules import Schedule, schedule_type
from solver.search.methods.survey import RUNGS, Survey, begin_survey

BATCH = 4096
CONSTRUCTION_SHARE = 0.4  # of the budget, at most, for bumping
SURVEY_SHARE = 0.04
SURVEY_MOVES_PER_EVENT = 4000
# A schedule gives little until near its end. So a long run first rehearses it in a twentieth of the
# time, and that in a twentieth again, and so has a good timetable to show, or to keep if stopped.
REHEARSAL_SHARE = 0.05
SHORTEST_REHEARSAL = 35  # seconds


@dataclass
class Place:
    """Where a walker has got to. Times are fractions of the budget."""

    survey: Survey
    began: float  # the survey or, once there is one, the schedule
    moves: int = 0
    surveyed: bool = False
    ends: float = 0.0  # the schedule


class Walker:
    done = False  # it can always go on

    def __init__(self, board: Board, settings: Settings, seed: int) -> None:
        self.board = board
        self.settings = settings
        self.random = np.random.default_rng(seed)
        self.place: Place
        self.schedule: Schedule | None = None
        self._schedule_type = schedule_type(settings.method, settings.target)
        self.recent = 0.0  # a running mean of the energy

    @property
    def moves(self) -> int:
        return self.place.moves

    def begin(self, start: np.ndarray | None, clock: Callable[[int], float]) -> None:
        """`clock` turns this walker's moves into the fraction of the budget that is used."""
        if start is not None:
            self.board.load(start)
        if self.settings.start_with:
            build_start(self.board, self.settings, self.random, clock)
        construct(self.board, self.random, hurry=lambda work: clock(work) > CONSTRUCTION_SHARE)
        self.place = Place(begin_survey(self.board), began=clock(0))

    def step(self, fraction: float, most: int) -> None:
        """Make one batch of moves."""
        place = self.place
        if not place.surveyed:
            progress = self._survey_progress(fraction)
            place.survey.note(self.board, progress)
            if progress >= 1 or self.settings.method == "hill-climbing":
                place.surveyed = True
        if place.surveyed:
            if fraction >= place.ends:
                place.began, place.ends, self.schedule = fraction, self._next_end(fraction), None
            progress = max(fraction - place.began, 0) / (place.ends - place.began)
            temperature, level = self._schedule().next(self.board, progress)
        else:
            temperature, level = place.survey.temperature(progress), -math.inf
        count = min(most, BATCH if place.surveyed else BATCH // 4)
        self.board.advance(count, temperature, level)
        place.moves += count
        self.recent += 0.05 * (self.board.energy - self.recent)

    def follow(self, other: "Walker") -> None:
        """Carry on from where another walker is, on its schedule but with one's own rng."""
        self.board.load(other.board.assignment())
        self.share_schedule(other)
        self.recent = other.recent

    def share_schedule(self, other: "Walker") -> None:
        self.place = replace(other.place, moves=self.place.moves)
        self.schedule = copy.copy(other.schedule)

    def rescale(self, ratio: float, fraction: float) -> None:
        """Keep the place in the schedule when the old budget has become `ratio` of a new one.

        The last schedule stretches to the new end, unless there is time for a longer one after it.
        """
        place = self.place
        last, place.began, place.ends = place.ends == 1, place.began * ratio, place.ends * ratio
        if place.ends > 1 or (last and ratio > 1 / 3):
            progress = min((fraction - place.began) / (place.ends - place.began), 0.999)
            place.began, place.ends = (min(fraction, 0.999) - progress) / (1 - progress), 1.0

    def _next_end(self, fraction: float) -> float:
        shortest = SHORTEST_REHEARSAL / (self.settings.seconds or SHORTEST_REHEARSAL)
        end = 1.0
        while end * REHEARSAL_SHARE >= max(shortest, 2 * fraction):
            end *= REHEARSAL_SHARE
        return end

    def _survey_progress(self, fraction: float) -> float:
        """By the budget or by moves, whichever is further on, but never skipping a rung."""
        place = self.place
        by_moves = place.moves / (SURVEY_MOVES_PER_EVENT * len(self.board.slots))
        progress = max(by_moves, (fraction - place.began) / SURVEY_SHARE)
        return min(progress, (len(place.survey.temperatures) + 1.001) / RUNGS)

    def _schedule(self) -> Schedule:
        if self.schedule is None:
            target = self.settings.target
            scaled = None if target is None else target * self.board.scale
            self.schedule = self._schedule_type(self.place.survey, scaled)
        return self.schedule

    def save(self) -> dict:
        return {
            "place": self.place,
            "schedule": self.schedule,
            "layout": self.board.assignment().tolist(),
            "best": self.board.assignment(best=True).tolist(),
        }

    def restore(self, saved: dict) -> None:
        for assignment in (saved["best"], saved["layout"]):
            self.board.load(np.array(assignment, np.int32))
            self.board.remember()
        self.place = msgspec.convert(saved["place"], Place)
        if saved["schedule"] is not None:
            self.schedule = msgspec.convert(saved["schedule"], self._schedule_type)
