"""The base class of the boards that are built on the generic kernels.

`solver.core.board.Board` says what each public method does.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, Self, TypeVar, cast

import numpy as np

from solver.core.board import UNPLACED, Standing
from solver.core.compiled import generic
from solver.core.compiled.chance import new_rng
from solver.core.compiled.generic import (
    DISTANCE,
    FIRST_OWN,
    NOWHERE,
    ROOM,
    SLOT,
    Common,
    Core,
)
from solver.core.compiled.handles import Handle, new_handle
from solver.core.one_room import OneRoomProblem
from solver.core.placements import MOST_WEIGHT, Placement, Timetable

OUT_OF_REACH = 1000  # the distance that `prices` gives a slot that is not allowed
BARRED_DISTANCE = 2  # the distance of an event that is in such a slot all the same
# To fill a whole board in haste, so many slots are tried in all, or more to find clean ones.
HASTY_TRIES = 100_000
MOST_HASTY_TRIES = 2_000_000
FINE_STEP = 1.03
MOST_FINE = 100.0 * MOST_WEIGHT

ProblemT = TypeVar("ProblemT", bound=OneRoomProblem)
ArraysT = TypeVar("ArraysT")
ModelT = TypeVar("ModelT", bound=generic.Model)
StateT = TypeVar("StateT", bound=generic.State)


def ragged(lists: Iterable[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    """Flatten lists into `starts` and `items`, with list i at `items[starts[i]:starts[i + 1]]`."""
    rows = list(lists)
    starts = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    items = np.array([item for row in rows for item in row], np.int32)
    return starts, items


def true_columns(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions at which each row is true, flattened as by `ragged`."""
    starts = np.cumsum([0, *np.count_nonzero(matrix, axis=1)]).astype(np.int32)
    columns = np.arange(matrix.shape[1], dtype=np.int32)
    return starts, np.broadcast_to(columns, matrix.shape)[matrix]


class CompiledBoard(ABC, Generic[ProblemT, ModelT, StateT]):
    """A board whose event has a slot and at most one room. A kind fills in the abstract methods."""

    # The kind's own violations, in the order of its tally, and what each adds to the distance
    # from feasible. Those that add nothing are soft, and have a cost instead.
    distances: dict[str, int]
    scale = 1
    drifts = False
    cools_evenly = False
    mends = False

    def __init__(self, problem: ProblemT, home: Timetable | None = None) -> None:
        self.problem = problem
        self.allowed = self._allowed_with_pins()
        self.common = self._encode_common(home or {})
        self.hard = self.common.distances > 0
        self.ties: Mapping[int, Sequence[int]] = {}
        self.model = self.encode_problem()
        self.kernel_model = self.for_kernels(self.model)
        self.degree = self.degrees()
        self._reset(seed=0)

    @abstractmethod
    def allowed_slots(self) -> np.ndarray:
        """Return (events, slots) where each event may go, leaving pins aside."""

    @abstractmethod
    def cost_of(self, violation: str) -> int:
        """Return the cost of one soft violation of this name."""

    @abstractmethod
    def encode_problem(self) -> ModelT:
        """Return the problem as the arrays that the kind's kernels read."""

    @abstractmethod
    def degrees(self) -> np.ndarray:
        """Return (events) how many events each can clash with."""

    @abstractmethod
    def new_state(self, core: Core) -> StateT:
        """Return the state of an empty board."""

    @abstractmethod
    def neighbours(self, event: int) -> np.ndarray:
        """Return the events whose prices this one most affects."""

    def may_use_room(self, assignment: np.ndarray) -> np.ndarray:
        """Return (events) whether each may use the room that the assignment gives it."""
        return np.ones(len(assignment), np.bool_)

    def for_kernels(self, arrays: ArraysT) -> ArraysT:
        """Return the model or the state as kernels take it. A large one is better by address."""
        return arrays

    def walk(self, count: int, temperature: float, level: float) -> int:
        """Try `count` moves, and return how many were accepted. A kind may have quicker moves.

        Half of the moves go to the events that break hard rules, while there are any.
        """
        events = np.arange(len(self.slots))
        if self.standing.distance:
            offenders = np.flatnonzero((self.blame()[:, self.hard] > 0).any(axis=1))
            if len(offenders):
                events = np.concatenate([events, np.resize(offenders, len(events))])
        return generic.random_walk(
            self.kernel_model, self.kernel_state, events, count, temperature, level
        )

    def compile_walk(self) -> None:
        """Call each kernel that `walk` may need."""
        self.blame()
        generic.random_walk(
            self.kernel_model, self.kernel_state, np.arange(len(self.slots)), 0, 0.0, 0.0
        )

    def _allowed_with_pins(self) -> np.ndarray:
        problem = self.problem
        allowed = self.allowed_slots()
        # An event must go somewhere, even if no slot suits it. The scorer reports it there.
        allowed[~allowed.any(axis=1)] = True
        for pin in problem.pins:
            event = problem.index[pin.event]
            allowed[event] = False
            allowed[event, problem.slot_index[pin.slot]] = True
        return allowed

    def _encode_common(self, home: Timetable) -> Common:
        distances, costs = [BARRED_DISTANCE, 0], [0, MOST_WEIGHT]  # of BARRED and MOVED
        for violation, distance in self.distances.items():
            distances.append(distance)
            costs.append(0 if distance else self.cost_of(violation))
        option_start, options = true_columns(self.allowed)
        return Common(
            allowed=self.allowed,
            option_start=option_start,
            options=options,
            home=self.encode(home),
            distances=np.array(distances, np.int64),
            costs=np.array(costs, np.int64),
        )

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
        self.state = self.new_state(self.core)
        self.kernel_state = self.for_kernels(self.state)
        self.rng = self.core.rng
        self.slots = self.core.assignment[:, SLOT]
        self.tally = self.core.tally
        self._open = np.zeros(events, np.int64)
        self._blockers = np.zeros((4 * (events + slots), 2), np.int64)

    def twin(self, seed: int) -> Self:
        twin = copy.copy(self)
        twin._reset(seed)
        return twin

    @property
    def standing(self) -> Standing:
        return Standing(
            distance=int(self.tally @ self.common.distances),
            cost=int(self.tally @ self.common.costs),
        )

    @property
    def best_standing(self) -> Standing:
        distance, cost = self.core.best.tolist()
        return Standing(distance, cost)

    @property
    def energy(self) -> float:
        distance, cost = self.standing
        return float(cost + self.core.fine[0] * distance)

    @property
    def open(self) -> np.ndarray:
        generic.count_open(self.kernel_model, self.kernel_state, self._open)
        return self._open

    def valid_slots(self) -> np.ndarray:
        return self.open

    def count(self, violation: str) -> int:
        """Return how many violations of this name the board has now."""
        return int(self.tally[self.tally_index(violation)])

    def tally_index(self, violation: str) -> int:
        """Return the position in the tally of one of the kind's own violations."""
        return FIRST_OWN + list(self.distances).index(violation)

    def compile(self) -> None:
        self.prices(0)
        self.blockers(0)
        self.load(np.full_like(self.core.assignment, NOWHERE))
        _ = self.open
        self.fill(np.arange(0))
        self.place(0, 0)
        self.remember()
        self.compile_walk()
        self.lift(0)

    def handle(self) -> Handle:
        return new_handle(
            place_kernel=generic.place_by_address,
            lift_kernel=generic.lift_by_address,
            model=cast(tuple, self.model),
            state=cast(tuple, self.state),
            allowed=self.allowed,
            assignment=self.core.assignment,
            tally=self.tally,
            distances=self.common.distances,
            costs=self.common.costs,
        )

    def prices(self, event: int) -> np.ndarray:
        added = np.zeros((2, self.allowed.shape[1]), np.int64)
        added[DISTANCE] = OUT_OF_REACH
        generic.price(self.kernel_model, self.kernel_state, int(event), added)
        return added

    def blockers(self, event: int) -> np.ndarray:
        used = generic.blockers(self.kernel_model, self.kernel_state, int(event), self._blockers)
        return self._blockers[:used]

    def blame(self) -> np.ndarray:
        """(events, kinds) what lifting each event would take off the tally."""
        violations = np.zeros((len(self.slots), len(self.tally)), np.int64)
        generic.blame(self.kernel_model, self.kernel_state, violations)
        return violations

    def place(self, event: int, slot: int) -> None:
        generic.place_event(self.kernel_model, self.kernel_state, int(event), int(slot))

    def fill(self, events: np.ndarray, *, only_clean: bool = False, hasty: bool = False) -> int:
        enough = most = self.allowed.shape[1]
        if hasty:
            enough, most = HASTY_TRIES // len(self.slots) + 1, MOST_HASTY_TRIES // len(self.slots)
        in_turn = np.ascontiguousarray(events, np.int64)
        return generic.fill(self.kernel_model, self.kernel_state, in_turn, enough, most, only_clean)

    def lift(self, event: int) -> None:
        generic.lift_event(self.kernel_model, self.kernel_state, int(event))

    def put_back(self, event: int, row: np.ndarray) -> None:
        self.core.assignment[event, ROOM] = row[ROOM]
        self.place(event, row[SLOT])

    def advance(self, count: int, temperature: float, level: float) -> int:
        accepted = self.walk(count, float(temperature), float(level))
        self.adjust_fine(temperature)
        return accepted

    def adjust_fine(self, temperature: float) -> None:
        """Raise the fine while the board is infeasible, and lower it while it is not."""
        fine = self.core.fine
        if self.standing.distance:
            fine[0] = min(fine[0] * FINE_STEP, MOST_FINE)
        else:
            ceiling = 1000 * max(temperature, 1)
            fine[0] = max(min(fine[0] / FINE_STEP, ceiling), 1)

    def remember(self) -> None:
        generic.remember(self.common, self.core)

    def assignment(self, best: bool = False) -> np.ndarray:
        return (self.core.best_assignment if best else self.core.assignment).copy()

    def load(self, assignment: np.ndarray) -> None:
        generic.load(
            self.kernel_model, self.kernel_state, np.ascontiguousarray(assignment, np.int32)
        )

    def encode(self, timetable: Timetable) -> np.ndarray:
        problem = self.problem
        assignment = np.full((len(problem.events), 2), NOWHERE, np.int32)
        for code, placement in timetable.items():
            if code in problem.index and placement.slot in problem.slot_index:
                event = problem.index[code]
                assignment[event, SLOT] = problem.slot_index[placement.slot]
                assignment[event, ROOM] = problem.room_index.get(placement.room, NOWHERE)
        return assignment

    def decode(self, assignment: np.ndarray) -> Timetable:
        problem = self.problem
        rows = self._with_home_rooms(assignment).tolist()
        timetable = {}
        for event, (slot, room) in zip(problem.events, rows, strict=True):
            if slot == UNPLACED:
                continue
            seats = () if room == NOWHERE else ((problem.rooms[room].code, event.size),)
            timetable[event.code] = Placement(problem.slots[slot].code, seats)
        return timetable

    def _with_home_rooms(self, assignment: np.ndarray) -> np.ndarray:
        """Give events that kept their home slot their home room too, where that is no worse.

        Rooms cost nothing, so a search shuffles them.
        """
        home = self.common.home
        if (home[:, ROOM] == NOWHERE).all():
            return assignment
        board = self.twin(seed=0)
        board.load(assignment)
        standing = board.standing

        stayed = assignment[:, SLOT] == home[:, SLOT]
        restored = assignment.copy()
        restored[:, ROOM] = np.where(stayed & self.may_use_room(home), home[:, ROOM], NOWHERE)
        board.load(restored)
        if board.standing <= standing:
            return board.assignment()

        # They cannot all go back, so try them one at a time.
        displaced = (restored[:, ROOM] != NOWHERE) & (restored != assignment).any(axis=1)
        for event in np.flatnonzero(displaced):
            trial = assignment.copy()
            trial[event] = restored[event]
            board.load(trial)
            if board.standing <= standing and (board.assignment() == trial).all():
                assignment = trial
        return assignment
