"""The compiled board for exams, behind the interface that `solver.core.board.Board` describes."""

from functools import cached_property

import numpy as np

from solver.core.board import Standing
from solver.core.compiled.addresses import by_address
from solver.core.compiled.handles import Handle, new_handle
from solver.core.placements import Timetable
from solver.exams.anchoring import anchored
from solver.exams.board import blocking, homing, moves, placing, saturation, steering
from solver.exams.board.assignments import from_assignment, to_assignment
from solver.exams.board.encode import encode
from solver.exams.board.model import COST, EXCESS, EXCUSED, NOWHERE, Model
from solver.exams.board.state import (
    BEST_COST,
    BEST_DISTANCE,
    CLASH_DISTANCE,
    PERIOD,
    ROOM,
    new_state,
)
from solver.exams.records import ExamProblem

__all__ = ["ExamBoard"]

# A construction tries about this many periods in all, but so many at least for each exam.
TRIES_IN_ALL = 200_000
LEAST_TRIES = 3
HASTE = 10  # in haste it tries this many times fewer, as long as it finds a clean one
HASTY_BATCH = 256  # exams


class ExamBoard:
    """Events are exams and slots are periods, both by position. Rooms are the board's business."""

    drifts = False
    cools_evenly = False
    mends = False

    def __init__(
        self,
        problem: ExamProblem,
        seed: int = 0,
        model: Model | None = None,
        home: Timetable | None = None,
    ) -> None:
        """Make an empty board. With `home`, an exam pays for leaving its place there.

        A given `model` is that of `problem`, in which those costs are then already included.
        """
        self._home = home
        self._home_assignment = to_assignment(problem, home) if home else None
        if home and model is None:
            problem = anchored(problem, home)
        self.problem = problem
        self.model = model or encode(problem, home)
        self.state = new_state(self.model, seed)
        self._model, self._state = by_address(self.model), by_address(self.state)
        self.state.fines[:] = steering.STRICT_FINES
        self.rng = self.state.rng
        self.tally = self.state.totals[:EXCUSED]
        self.hard = np.arange(len(self.tally)) != COST
        self._tries_since_refocus = 0
        self._clash_patience = steering.ClashPatience()
        self.allowed = self.model.times.allowed
        self.degree = np.diff(self.model.pairs.start).astype(np.int64)
        self.slots = self.state.assignment[:, PERIOD]
        self._open = self.allowed.sum(axis=1)
        self._open_is_stale = False
        self._outlook = np.zeros((3, len(problem.periods)), np.int64)
        self.scale = problem.divisor
        self.ties = problem.ties
        is_plain = moves.is_plain(self._model, self._state)
        self._advance = moves.advance_plain if is_plain else moves.advance
        # An exam blocks its own period, those near it and, through a link, possibly every period.
        most_links = int(np.diff(self.model.pairs.link_start).max())
        most_near = 1 + int(self.model.clock.close.sum(axis=1).max())
        rows = len(self.slots) * most_near + most_links * len(problem.periods)
        self._blockers = np.zeros((rows, 2), np.int64)

    def twin(self, seed: int) -> "ExamBoard":
        return ExamBoard(self.problem, seed=seed, model=self.model, home=self._home)

    @property
    def open(self) -> np.ndarray:
        if self._open_is_stale:
            is_free = self.state.shared[:, : self.allowed.shape[1]] == 0
            self._open[:] = np.count_nonzero(self.allowed & is_free, axis=1)
            self._open_is_stale = False
        return self._open

    @property
    def standing(self) -> Standing:
        cost, clashes, breaches, excess = self.tally.tolist()
        return Standing(CLASH_DISTANCE * clashes + breaches + excess, cost)

    @property
    def energy(self) -> float:
        return float(self.state.totals @ self.state.fines)

    @property
    def best_standing(self) -> Standing:
        best = self.state.best.standing
        return Standing(distance=int(best[BEST_DISTANCE]), cost=int(best[BEST_COST]))

    def valid_slots(self) -> np.ndarray:
        saturation.recount(self._model, self._state, self._saturation)
        return self._saturation.counts

    @cached_property
    def _saturation(self) -> saturation.Saturation:
        return saturation.new_saturation(self.model, self.state.assignment)

    def prices(self, event: int) -> np.ndarray:
        return self._priced(event)[:2]

    def _priced(self, event: int) -> np.ndarray:
        """Return (6, P): the distance, then each total, that the exam would add in each period."""
        added = np.zeros((1 + len(self.state.totals), self.allowed.shape[1]), np.int64)
        placing.price(self._model, self._state, event, added)
        return added

    def blockers(self, event: int) -> np.ndarray:
        rows = blocking.blockers(self._model, self._state, event, self._blockers)
        return self._blockers[:rows]

    def neighbours(self, event: int) -> np.ndarray:
        pairs = self.model.pairs
        return pairs.other[pairs.start[event] : pairs.start[event + 1]]

    def place(self, event: int, slot: int) -> None:
        placing.place(self._model, self._state, int(event), int(slot))
        blocking.count_open(self._model, self._state, int(event), int(slot), 1, self._open)

    def fill(self, events: np.ndarray, *, only_clean: bool = False, hasty: bool = False) -> int:
        exams = np.ascontiguousarray(events, np.int64)
        tries = max(TRIES_IN_ALL // len(self.slots), LEAST_TRIES)
        if not hasty:
            return self._fill(
                exams, enough=tries, most=self.allowed.shape[1], only_clean=only_clean
            )
        placed, most = 0, tries
        for batch in np.split(exams, range(HASTY_BATCH, len(exams), HASTY_BATCH)):
            distance = self.standing.distance
            count = self._fill(batch, enough=tries // HASTE, most=most, only_clean=only_clean)
            placed += count
            if count < len(batch):
                break
            # Where seats are short everywhere, every exam would use all of its tries in vain.
            most = tries if self.standing.distance == distance else max(most // 2, 1)
        return placed

    def _fill(self, exams: np.ndarray, *, enough: int, most: int, only_clean: bool) -> int:
        return placing.fill(
            self._model, self._state, exams, self._outlook, self._open, enough, most, only_clean
        )

    def lift(self, event: int) -> None:
        period = int(self.slots[event])
        placing.lift(self._model, self._state, int(event))
        blocking.count_open(self._model, self._state, int(event), period, -1, self._open)

    def put_back(self, event: int, row: np.ndarray) -> None:
        self.state.assignment[event, ROOM:] = row[ROOM:]
        self.place(event, row[PERIOD])

    def advance(self, count: int, temperature: float, level: float) -> int:
        self._open_is_stale = True
        self._clash_patience.set_fine(self.state, count)
        steering.set_shares(self.model, self.state)
        taken = self._advance(self._model, self._state, count, float(temperature), float(level))
        steering.adapt_fine(self.state, temperature, count)
        self._tries_since_refocus += count
        if self._tries_since_refocus > steering.TRIES_PER_EXAM * len(self.slots):
            self._tries_since_refocus = 0
            steering.refocus(self.state)
            if self._home_assignment is not None and temperature < homing.WARMEST:
                self._send_home(self._home_assignment)
        return taken

    def _send_home(self, home: np.ndarray) -> None:
        """Try the old rooms again in periods that have been shuffled, and keep what is better."""
        kept, standing = self.assignment(), self.standing
        periods = homing.shuffled_periods(kept, home)
        if len(periods) == 0:
            return
        rng = np.random.default_rng(self.state.rng.tolist()[0] % 2**32)
        fine = self.state.fines[EXCESS]
        self.state.fines[EXCESS] = steering.STRICT_FINES[EXCESS]
        for period in rng.choice(periods, min(homing.TRIALS, len(self.slots))).tolist():
            self.load(homing.sent_home(kept, home, period, self.model.rooms, rng))
            if self.standing < standing:
                kept, standing = self.assignment(), self.standing
        self.load(kept)
        self.state.fines[EXCESS] = fine
        self.remember()

    def compile(self) -> None:
        self.prices(0)
        self.blockers(0)
        of_no_exams = saturation.new_saturation(self.model, self.state.assignment[:0])
        saturation.recount(self._model, self._state, of_no_exams)
        self.place(0, 0)
        self.lift(0)
        self.fill(np.arange(0))
        self.remember()
        self.advance(0, 0, 0)

    def handle(self) -> Handle:
        return new_handle(
            place_kernel=placing.place,
            lift_kernel=placing.lift,
            model=self.model,
            state=self.state,
            allowed=self.allowed,
            assignment=self.state.assignment,
            tally=self.tally,
            distances=np.array([0, CLASH_DISTANCE, 1, 1], np.int64),
            costs=np.array([1, 0, 0, 0], np.int64),
        )

    def remember(self) -> None:
        placing.remember(self._state)

    def assignment(self, best: bool = False) -> np.ndarray:
        return (self.state.best.assignment if best else self.state.assignment).copy()

    def load(self, assignment: np.ndarray) -> None:
        self._open_is_stale = True
        cells = np.flatnonzero(assignment != self.state.assignment)
        changed = np.flatnonzero(np.bincount(cells // assignment.shape[1]))
        for exam in changed[self.slots[changed] != NOWHERE].tolist():
            placing.lift(self._model, self._state, exam)
        placed = changed[assignment[changed, PERIOD] != NOWHERE]
        # Those with no rooms yet go last, so that they are seated around the others.
        placed = placed[np.argsort(assignment[placed, ROOM] == NOWHERE, kind="stable")]
        for exam, period in zip(placed.tolist(), assignment[placed, PERIOD].tolist(), strict=True):
            self.state.assignment[exam, ROOM:] = assignment[exam, ROOM:]
            placing.place(self._model, self._state, exam, period)

    def encode(self, timetable: Timetable) -> np.ndarray:
        return to_assignment(self.problem, timetable)

    def decode(self, assignment: np.ndarray) -> Timetable:
        return from_assignment(self.problem, assignment)
