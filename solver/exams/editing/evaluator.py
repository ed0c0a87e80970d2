"""What the editor's evaluator needs to know about exams."""

from collections.abc import Iterator

import numpy as np

from solver.core.board import UNPLACED
from solver.core.words import counted, some
from solver.exams.board import ExamBoard
from solver.exams.board.model import BREACHES, EXCESS
from solver.exams.records import ExamProblem
from solver.exams.rules import rule_type
from solver.search.editing.evaluator import MoveEvaluator


class ExamEvaluator(MoveEvaluator):
    """The board does not count pairs of a student's exams by their kind, so this does."""

    problem: ExamProblem
    board: ExamBoard
    nouns = {
        "clash": "clash",
        "back_to_back": "back-to-back",
        "same_day": "same-day pair",
        "overnight": "overnight pair",
    }

    def __init__(self, problem: ExamProblem, board: ExamBoard) -> None:
        super().__init__(problem, board)
        day = np.array([period.start.toordinal() for period in problem.periods])
        order = np.arange(len(day))
        gap, nights = abs(order[:, None] - order), abs(day[:, None] - day)
        kinds = [gap == 0, (gap == 1) & (nights == 0), nights == 0, (gap == 1) & (nights == 1)]
        self._kind = np.select(kinds, [0, 1, 2, 3], 4)  # 4 is a pair of no interest
        self._pairs = np.zeros(4, np.int64)

    def load(self, assignment: np.ndarray) -> None:
        super().load(assignment)
        placed, periods = self.board.slots != UNPLACED, len(self._kind)
        kinds, shared = (
            self._kind[self.board.slots[placed]],
            self.board.state.shared[placed, :periods],
        )
        self._pairs = np.bincount(kinds.ravel(), shared.ravel(), 5)[:4].astype(np.int64) // 2

    def lift(self, event: int) -> None:
        if (slot := self.board.slots[event]) != UNPLACED:
            self._pairs -= self._pairs_in(event, slot)
        super().lift(event)

    def place(self, event: int, slot: int) -> None:
        self._pairs += self._pairs_in(event, slot)
        super().place(event, slot)

    def counts(self) -> dict[str, int]:
        return dict(zip(self.nouns, self._pairs.tolist(), strict=True))

    def group(self, event: int) -> list[int]:
        """The exam, and the unpinned ones that hard rules now hold in its period: largest first."""
        slots, index, found = self.board.slots, self.problem.index, {event}
        rules = [
            {index[code] for code in rule.exams}
            for rule in self.problem.rules
            if rule.hard and rule_type(rule.kind).shares_period
        ]
        while joined := {
            other
            for members in rules
            if members & found
            for other in members - found - self.pinned
            if slots[other] == slots[event]
        }:
            found |= joined
        return sorted(found, key=lambda each: (-self.problem.exams[each].size, each))

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        problem, period = self.problem, self.problem.periods[slot]
        clashing: dict[str, int] = {}
        for exam in group:
            others, students = self._neighbours(exam)
            there = self.board.slots[others] == slot
            for other, many in zip(others[there].tolist(), students[there].tolist(), strict=True):
                code = problem.exams[other].code
                clashing[code] = clashing.get(code, 0) + many
        if clashing:
            who = counted(many, "clash") if (many := sum(clashing.values())) else "staff clash"
            yield f"{who} with {some(sorted(clashing, key=lambda code: -clashing[code]), 2)}"
        if too_long := sum(problem.exams[exam].minutes > period.minutes for exam in group):
            yield f"only {period.minutes} minutes long"
        if away := [who for exam in group for who in problem.absent.get((exam, period.code), ())]:
            yield f"{some(away, 2)} cannot attend"
        if added[BREACHES] > too_long + len(away):
            yield self._rule_broken(group, period.code)
        if added[EXCESS]:
            yield f"{counted(added[EXCESS], 'seat')} short"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        others, students = self._neighbours(event)
        here, theirs = self.board.slots[event], self.board.slots[others]
        price = students * self.board.model.pairs.price[here, theirs].astype(float)
        harm = np.where(theirs == here, np.inf, price)
        harm[(theirs < 0) | (here < 0)] = 0
        order = (at for at in np.argsort(-harm, kind="stable") if harm[at])
        return [(int(others[at]), f"shares {counted(students[at], 'student')}") for at in order]

    def _rule_broken(self, group: list[int], period: str) -> str:
        problem = self.problem
        codes = {problem.exams[exam].code for exam in group}
        if pin := next((p for p in problem.pins if p.exam in codes and p.period != period), None):
            return f"pinned to {pin.period}"
        rules = [rule for rule in problem.rules if rule.weight is None and codes & set(rule.exams)]
        if any(
            rule_type(rule.kind).values_refer_to == "periods" and period not in rule.values
            for rule in rules
        ):
            return "a rule keeps it out of this period"
        if problem.arrangements and not rules:
            return "too close to another exam, or no suitable room is free"
        linking = (rule for rule in rules if rule_type(rule.kind).least_exams > 1)
        if others := sorted({code for rule in linking for code in rule.exams} - codes):
            return f"breaks a rule on rooms, or with {some(others, 2)}"
        return "no suitable room is free"

    def _neighbours(self, exam: int) -> tuple[np.ndarray, np.ndarray]:
        """The exams that share people with this one, and how many students each shares."""
        pairs = self.board.model.pairs
        edges = slice(pairs.start[exam], pairs.start[exam + 1])
        return pairs.other[edges], pairs.students[edges]

    def _pairs_in(self, exam: int, slot: int) -> np.ndarray:
        shared = self.board.state.shared[exam, : len(self._kind)]
        return np.bincount(self._kind[slot], shared, 5)[:4].astype(np.int64)
