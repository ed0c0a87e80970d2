"""A board that holds a given timetable, for trying moves on it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, cast

import numpy as np

from solver.core.board import UNPLACED, Board
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.words import plural_of


class CountingBoard(Board, Protocol):
    """A board whose tally has one entry for each of the scorer's rules."""

    def count(self, violation: str) -> int:
        """Return how many times this rule is broken."""


@dataclass(frozen=True, slots=True)
class Totals:
    """A timetable's distance, cost and count by rule. Unplaced events add nothing."""

    distance: int
    cost: float
    counts: dict[str, int]

    def __sub__(self, other: "Totals") -> "Totals":
        counts = {rule: many - other.counts[rule] for rule, many in self.counts.items()}
        return Totals(self.distance - other.distance, self.cost - other.cost, counts)


class MoveEvaluator:
    """Tries moves on a timetable. Each kind's subclass says why a move is blocked.

    It is slow to make and quick to `hold` another timetable, so keep one for each problem.
    """

    nouns: dict[str, str]  # the word for one violation of each rule that is counted
    allows_clashes = False  # at a cost
    previews_placements = False  # which only suits a kind whose `changes` are quick

    def __init__(self, problem: Problem, board: Board) -> None:
        self.problem = problem
        self.board = board
        self.pinned: set[int] = set()
        self.faithful = True
        self._assignment = self.board.assignment()
        self._held: Timetable | None = None

    def hold(self, timetable: Timetable, pinned: Collection[str] = ()) -> None:
        """Load the timetable on which moves are to be tried.

        `faithful` is false afterwards if the board had to choose a room of its own.
        """
        if timetable != self._held or self.changed_events():
            held, self._held = self._held, None  # in case loading fails half way
            self.take_up(timetable, instead_of=held)
            self._held = dict(timetable)
        self.pinned = {self.problem.index[code] for code in pinned}

    def take_up(self, timetable: Timetable, *, instead_of: Timetable | None) -> None:
        """Put a timetable on the board, in place of the one that was held, if any."""
        self.load(self.board.encode(timetable))
        self._assignment = self.board.assignment()
        self.faithful = self.board.decode(self._assignment) == timetable

    def warm_up(self) -> None:
        """Load the kernels that holding a timetable has not needed."""
        with self.trial():
            self.lift(0)
            self.board.prices(0)
            self.board.blockers(0)

    @property
    def totals(self) -> Totals:
        distance, cost = self.board.standing
        return Totals(distance, cost / self.board.scale, self.counts())

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Put everything back afterwards, since trying a slot can change other events' rooms.

        Trials start from the same rng, and so they repeat. They may be nested.
        """
        go_back = self.way_back()
        self.board.rng[:] = 0
        try:
            yield
        finally:
            go_back()

    def way_back(self) -> Callable[[], None]:
        """Return a function that puts the board back as it is now."""
        assignment = self.board.assignment()

        def go_back() -> None:
            if not np.array_equal(self.board.assignment(), assignment):
                self.load(assignment)

        return go_back

    def changed_events(self) -> set[int]:
        """Return the events that are not as the held timetable has them."""
        differs = (self.board.assignment() != self._assignment).any(axis=1)
        return set(np.flatnonzero(differs).tolist())

    def changes(self) -> Timetable:
        """Return the new placements of the events that differ from the held timetable."""
        assignment = self.board.assignment()
        assignment[(assignment == self._assignment).all(axis=1)] = UNPLACED
        return self.board.decode(assignment)

    def load(self, assignment: np.ndarray) -> None:
        self.board.load(assignment)

    def lift(self, event: int) -> None:
        if self.board.slots[event] != UNPLACED:
            self.board.lift(event)

    def place(self, event: int, slot: int) -> None:
        self.board.place(event, slot)

    def counts(self) -> dict[str, int]:
        """Return how many times each rule in `nouns` is broken.

        A kind whose board is not a `CountingBoard` overrides this.
        """
        board = cast(CountingBoard, self.board)
        return {rule: board.count(rule) for rule in self.nouns}

    def describe(self, rule: str, change: int) -> str:
        """Return words such as "+2 back-to-backs" for a change to the held timetable's count."""
        noun = self.nouns[rule]
        return f"{change:+,} {noun if abs(change) == 1 else plural_of(noun)}"

    def group(self, event: int) -> list[int]:
        """Return the event, and those that must move with it."""
        return [event]

    def slot_beside(self, member: int, event: int, slot: int) -> int | None:
        """Return where a member of its group goes when an event takes a slot, if it can follow."""
        return slot

    def send(self, group: list[int], event: int, slot: int) -> None:
        """Place the event's lifted group around it. Those that cannot follow share its slot."""
        for member in group:
            beside = self.slot_beside(member, event, slot)
            self.place(member, slot if beside is None else beside)

    def may_clash(self, event: int, other: int) -> bool:
        """Return whether two events share people, and only ones whose clashes have a weight."""
        return False

    def candidates(self, event: int) -> Sequence[int]:
        """Return the slots that are worth a preview."""
        return range(len(self.problem.slots))

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        """Say why the group may not stay. It has just been placed, and `added` to the tally."""
        raise NotImplementedError

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Return the placed events that cost this one most, worst first, each with the reason."""
        raise NotImplementedError
