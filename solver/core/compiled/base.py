"""The Python face of a board that is built on the generic kernels."""

import copy
from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from solver.core.board import UNPLACED, Standing
from solver.core.compiled import generic
from solver.core.compiled.chance import new_rng
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT, Common, Core
from solver.core.placements import MOST_WEIGHT, Placement, Timetable

OUT_OF_REACH = 1000  # the distance that `prices` gives a slot that is not allowed
FINE_STEP = 1.03
MOST_FINE = 100.0 * MOST_WEIGHT


def ragged(lists: Iterable[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    """Where each list starts, and all of them end to end."""
    rows = list(lists)
    items = np.array([item for row in rows for item in row], np.int32)
    return np.cumsum([0, *map(len, rows)]).astype(np.int32), items


class CompiledBoard:
    """A kind gives its `lapses`, each with a distance, and the methods that raise here."""

    lapses: dict[str, int]
    scale = 1
    drifts = False

    def __init__(self, problem: Any, home: Timetable | None = None) -> None:
        self.problem = problem
        self.allowed = self.permitted()
        self.allowed[~self.allowed.any(axis=1)] = True
        for pin in problem.pins:
            self.allowed[problem.index[pin.exam]] = False
            self.allowed[problem.index[pin.exam], problem.slot_index[pin.period]] = True
        self.hard = np.array([2, 0, *self.lapses.values()]) > 0
        costs = self.costs()
        self.common = Common(
            self.allowed,
            *ragged(np.flatnonzero(row).tolist() for row in self.allowed),
            self.encode(home or {}),
            np.array([2, 0, *self.lapses.values()], np.int64),
            np.array([0, MOST_WEIGHT, *(costs.get(name, 0) for name in self.lapses)], np.int64),
        )
        self.ties: dict[int, list[int]] = {}
        self.model, self.degree = self.encode_problem()
        self._reset(0)

    def permitted(self) -> np.ndarray:
        """(events, slots) where each event may go, pins apart."""
        raise NotImplementedError

    def costs(self) -> dict[str, int]:
        raise NotImplementedError

    def encode_problem(self) -> tuple[Any, np.ndarray]:
        """The model, and each event's degree."""
        raise NotImplementedError

    def new_state(self, core: Core) -> Any:
        raise NotImplementedError

    def neighbours(self, event: int) -> np.ndarray:
        raise NotImplementedError

    def walk(self, count: int, temperature: float, level: float) -> int:
        """Half of the moves go to the events that break hard rules, while there are any."""
        picks = np.arange(len(self.slots))
        if self.standing.distance or not count:
            offenders = np.flatnonzero((self.blame()[:, self.hard] > 0).any(axis=1))
            picks = np.concatenate([picks, np.resize(offenders, len(picks) * bool(len(offenders)))])
        return generic.wander(self.model, self.state, picks, count, temperature, level)

    def _reset(self, seed: int) -> None:
        events, slots = self.allowed.shape
        self.core = Core(
            assignment=np.full((events, 2), NOWHERE, np.int32),
            tally=np.zeros(len(self.hard), np.int64),
            best_assignment=np.full((events, 2), NOWHERE, np.int32),
            best=np.array([np.iinfo(np.int64).max, 0]),
            fine=np.array([MOST_FINE]),
            found=np.zeros(events + 1, np.int32),
            rng=new_rng(seed),
        )
        self.state, self.rng = self.new_state(self.core), self.core.rng
        self.slots, self.tally = self.core.assignment[:, SLOT], self.core.tally
        self._open = np.zeros(events, np.int64)
        self._blockers = np.zeros((4 * (events + slots), 2), np.int64)

    def twin(self, seed: int) -> Self:
        twin = copy.copy(self)
        twin._reset(seed)
        return twin

    @property
    def standing(self) -> Standing:
        return Standing(
            int(self.tally @ self.common.distances), int(self.tally @ self.common.costs)
        )

    @property
    def best_standing(self) -> Standing:
        return Standing(*self.core.best.tolist())

    @property
    def energy(self) -> float:
        distance, cost = self.standing
        return float(cost + self.core.fine[0] * distance)

    @property
    def open(self) -> np.ndarray:
        generic.count_open(self.model, self.state, self._open)
        return self._open

    def count(self, lapse: str) -> int:
        return int(self.tally[generic.OWN + list(self.lapses).index(lapse)])

    def compile(self) -> None:
        self.prices(0)
        self.blockers(0)
        self.load(np.full_like(self.core.assignment, NOWHERE))
        self.place(int(self.open[:1].argmin()), 0)
        self.remember()
        self.walk(0, 0.0, 0.0)

    def prices(self, event: int) -> np.ndarray:
        return self._priced(event)[:2]

    def effects(self, event: int) -> np.ndarray:
        return self._priced(event)[2:]

    def _priced(self, event: int) -> np.ndarray:
        added = np.zeros((2 + len(self.tally), self.allowed.shape[1]), np.int64)
        added[0] = OUT_OF_REACH
        generic.price(self.model, self.state, int(event), added)
        return added

    def blockers(self, event: int) -> np.ndarray:
        return self._blockers[
            : generic.blockers(self.model, self.state, int(event), self._blockers)
        ]

    def blame(self) -> np.ndarray:
        lapses = np.zeros((len(self.slots), len(self.tally)), np.int64)
        generic.blame(self.model, self.state, lapses)
        return lapses

    def place(self, event: int, slot: int) -> None:
        generic.change(self.model, self.state, int(event), int(slot), 1)

    def lift(self, event: int) -> None:
        generic.change(self.model, self.state, int(event), int(self.slots[event]), -1)

    def advance(self, count: int, temperature: float, level: float) -> int:
        """The fine rises while the board is infeasible, and falls while it is not."""
        taken, fine = self.walk(count, float(temperature), float(level)), self.core.fine
        if self.standing.distance:
            fine[0] = min(fine[0] * FINE_STEP, MOST_FINE)
        else:
            fine[0] = max(min(fine[0] / FINE_STEP, 1000 * max(temperature, 1)), 1)
        return taken

    def remember(self) -> None:
        generic.remember(self.common, self.core)

    def assignment(self, best: bool = False) -> np.ndarray:
        return (self.core.best_assignment if best else self.core.assignment).copy()

    def load(self, assignment: np.ndarray) -> None:
        generic.load(self.model, self.state, np.ascontiguousarray(assignment, np.int32))

    def encode(self, timetable: Timetable) -> np.ndarray:
        problem = self.problem
        assignment = np.full((len(problem.events), 2), NOWHERE, np.int32)
        for code, at in timetable.items():
            if code in problem.index and at.period in problem.slot_index:
                room = problem.room_index.get(at.room, NOWHERE)
                assignment[problem.index[code]] = problem.slot_index[at.period], room
        return assignment

    def decode(self, assignment: np.ndarray) -> Timetable:
        problem, rooms = self.problem, list(self.problem.room_index)
        rows = zip(problem.events, self._homeward(assignment).tolist(), strict=True)
        return {
            event.code: Placement(
                problem.slots[slot].code, () if room == NOWHERE else ((rooms[room], event.size),)
            )
            for event, (slot, room) in rows
            if slot != UNPLACED
        }

    def _homeward(self, assignment: np.ndarray) -> np.ndarray:
        """Rooms cost nothing, so a search shuffles them. Give back those that still serve."""
        home = self.common.home
        if (home[:, ROOM] == NOWHERE).all():
            return assignment
        board, stayed = self.twin(0), assignment[:, SLOT] == home[:, SLOT]
        board.load(assignment)
        standing, wished = board.standing, assignment.copy()
        wished[:, ROOM] = np.where(stayed & self.suits(home), home[:, ROOM], NOWHERE)
        board.load(wished)
        if board.standing <= standing:
            return board.assignment()
        for event in np.flatnonzero(
            (wished[:, ROOM] != NOWHERE) & (wished != assignment).any(axis=1)
        ):
            one = assignment.copy()
            one[event] = wished[event]
            board.load(one)
            if board.standing <= standing and (board.assignment() == one).all():
                assignment = one
        return assignment

    def suits(self, assignment: np.ndarray) -> np.ndarray:
        """(events) whether each may use its room in this assignment."""
        raise NotImplementedError
