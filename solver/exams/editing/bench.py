"""A board that holds a given timetable, for trying moves on it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from solver.board import UNPLACED
from solver.exams.board import ExamBoard
from solver.exams.records import ExamProblem, Timetable


@dataclass(frozen=True, slots=True)
class Totals:
    """The pairs count one for each student and pair of their exams. Unplaced exams add nothing."""

    distance: int
    cost: float
    clashes: int
    back_to_back: int
    same_day: int
    overnight: int

    def __sub__(self, other: "Totals") -> "Totals":
        return Totals(*(getattr(self, name) - getattr(other, name) for name in self.__slots__))


class Bench:
    """Slow to make and quick to `hold` another timetable, so keep one for each problem."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.board = ExamBoard(problem)
        self.pinned: set[int] = set()
        self.faithful = True
        self._layout = self.board.layout()
        pairs = self.board.model.pairs
        self._owner = np.repeat(np.arange(len(problem.exams)), np.diff(pairs.start))
        order = np.arange(len(pairs.day))
        gap, nights = abs(order[:, None] - order), abs(pairs.day[:, None] - pairs.day)
        kinds = [gap == 0, (gap == 1) & (nights == 0), nights == 0, (gap == 1) & (nights == 1)]
        # The last row and column stand for UNPLACED, and 4 for a pair of no interest.
        self._kind = np.pad(np.select(kinds, [0, 1, 2, 3], 4), (0, 1), constant_values=4)
        self._pairs = np.zeros(4, np.int64)

    def hold(self, timetable: Timetable, pinned: Collection[str] = ()) -> None:
        """`faithful` is false afterwards if the board had to seat an exam that had no rooms."""
        self.board.load(self.board.encode(timetable))
        self._layout = self.board.layout()
        self.faithful = self.board.decode(self._layout) == timetable
        self.pinned = {self.problem.index[code] for code in pinned}
        pairs, slots = self.board.model.pairs, self.board.slots
        kinds = self._kind[slots[self._owner], slots[pairs.other]]
        self._pairs = np.bincount(kinds, pairs.students, 5)[:4].astype(np.int64) // 2

    @property
    def totals(self) -> Totals:
        distance, cost = self.board.standing
        return Totals(distance, cost / self.board.scale, *self._pairs.tolist())

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Put everything back afterwards. Trials start from the same dice, and so they repeat."""
        layout, pairs = self.board.layout(), self._pairs.copy()
        self.board.state.dice[:] = 0
        try:
            yield
        finally:
            self.board.load(layout)
            self._pairs = pairs

    def lift(self, exam: int) -> None:
        if (slot := self.board.slots[exam]) != UNPLACED:
            self._pairs -= self._pairs_in(exam, slot)
            self.board.lift(exam)

    def place(self, exam: int, slot: int) -> None:
        self._pairs += self._pairs_in(exam, slot)
        self.board.place(exam, slot)

    def changes(self) -> Timetable:
        """The new placements of the exams that differ from the held timetable."""
        layout = self.board.layout()
        layout[(layout == self._layout).all(axis=1)] = UNPLACED
        return self.board.decode(layout)

    def group(self, exam: int) -> list[int]:
        """The exam, and the unpinned ones that hard rules now hold in its period: largest first."""
        slots, index, found = self.board.slots, self.problem.index, {exam}
        rules = [
            {index[code] for code in rule.exams}
            for rule in self.problem.rules
            if rule.kind == "same_period" and rule.weight is None
        ]
        while joined := {
            other
            for members in rules
            if members & found
            for other in members - found - self.pinned
            if slots[other] == slots[exam]
        }:
            found |= joined
        return sorted(found, key=lambda each: (-self.problem.exams[each].size, each))

    def neighbours(self, exam: int) -> tuple[np.ndarray, np.ndarray]:
        """The exams that share people with this one, and how many students each shares."""
        pairs = self.board.model.pairs
        edges = slice(pairs.start[exam], pairs.start[exam + 1])
        return pairs.other[edges], pairs.students[edges]

    def _pairs_in(self, exam: int, slot: int) -> np.ndarray:
        shared = self.board.state.shared[exam, : len(self.problem.periods)]
        return np.bincount(self._kind[slot, :-1], shared, 5)[:4].astype(np.int64)
