"""What a search method may ask of any kind of plan."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, Self

import numpy as np

from solver.core.placements import Timetable

if TYPE_CHECKING:  # numba is slow to import, and only a search needs it
    from solver.core.compiled.handles import Handle

UNPLACED = -1


class Standing(NamedTuple):
    """How good a timetable is. Lower is better, and a feasible one is at distance 0."""

    distance: int
    cost: int


PERFECT = Standing(distance=0, cost=0)


class Board(Protocol):
    """One search's mutable state. Events and slots are numbered from 0.

    An assignment is an integer array with a row for each event and its slot in column 0.
    The distance measures how badly hard rules are broken. Shapes are given in brackets, where
    `kinds` is the number of kinds of violation.
    """

    allowed: np.ndarray  # (events, slots) where each event may go, the others apart
    degree: np.ndarray  # (events) how many events each can clash with
    slots: np.ndarray  # (events) a live view of each event's slot, or UNPLACED
    tally: np.ndarray  # (kinds) a live count of each kind of violation
    hard: np.ndarray  # (kinds) which of them make a timetable infeasible
    rng: np.ndarray  # the state of its random numbers
    drifts: bool  # many of its moves cost nothing, and so events move on however cold it is
    cools_evenly: bool  # its costs are of so many sizes that events settle at every temperature
    mends: bool  # its moves mend broken hard rules sooner than bumping would
    scale: int  # the board's cost is this many times the scorer's

    @property
    def ties(self) -> Mapping[int, Sequence[int]]:
        """The other events that hard rules hold in step with each, where there are any."""

    @property
    def open(self) -> np.ndarray:
        """(events) each unplaced event's allowed slots that look clear, at a quick glance."""

    @property
    def standing(self) -> Standing:
        """The distance and cost of the events that are placed."""

    @property
    def best_standing(self) -> Standing:
        """The distance and cost of the best state that has been kept."""

    @property
    def energy(self) -> float:
        """What `advance` minimises: the cost, plus fines for being infeasible."""

    def compile(self) -> None:
        """Call each kernel once. The board is good only for `twin` and `encode` afterwards."""

    def handle(self) -> "Handle":
        """Return the board as shared kernels see it, compiling what that needs on the first call.

        Moves made through a handle leave `open` out of date until the next `load`.
        """

    def twin(self, seed: int) -> Self:
        """Return an empty board for the same problem, with its own random numbers."""

    def valid_slots(self) -> np.ndarray:
        """(events) as `open`, but never counting a slot that lacks seats. It may be slower."""

    def prices(self, event: int) -> np.ndarray:
        """(2, slots) the distance and the cost that an unplaced event would add, where allowed."""

    def blockers(self, event: int) -> np.ndarray:
        """(rows, 2) each allowed slot of an unplaced event, with each event that is in its way."""

    def neighbours(self, event: int) -> np.ndarray:
        """Return the events whose prices this one most affects."""

    def place(self, event: int, slot: int) -> None:
        """Put an unplaced event in a slot, and choose its rooms."""

    def fill(self, events: np.ndarray, *, only_clean: bool = False, hasty: bool = False) -> int:
        """Put unplaced events, in turn, where each does least harm. Return how many were placed.

        A clean slot adds no distance, and no weighted clash or the like. With `only_clean` it ends
        at the first event that has none. A large board may not try every clean slot, and a `hasty`
        one tries few slots of any sort.
        """

    def lift(self, event: int) -> None:
        """Take a placed event out of its slot."""

    def put_back(self, event: int, row: np.ndarray) -> None:
        """Give a lifted event the slot and the rooms that are in this row of an assignment."""

    def advance(self, count: int, temperature: float, level: float) -> int:
        """Try random moves on a full board, keep the best state met, and count those accepted."""

    def remember(self) -> None:
        """Keep the state of a full board if it is the best so far."""

    def assignment(self, best: bool = False) -> np.ndarray:
        """Return a copy of the current assignment, or of the best one."""

    def load(self, assignment: np.ndarray) -> None:
        """Replace the state with this assignment."""

    def encode(self, timetable: Timetable) -> np.ndarray:
        """Return the assignment for as much of a timetable as fits the problem."""

    def decode(self, assignment: np.ndarray) -> Timetable:
        """Return the timetable of an assignment's placed events."""
