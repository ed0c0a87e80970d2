"""What the editor's evaluator needs to know about exams."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from solver.core.board import UNPLACED
from solver.core.words import counted, some
from solver.exams.board import ExamBoard
from solver.exams.board.model import BREACHES, EXCESS
from solver.exams.records import ExamProblem
from solver.exams.rules import rule_type
from solver.search.editing.evaluator import MoveEvaluator

# The kinds of pair that two exams of one student can make. All but the last are counted.
CLASH, BACK_TO_BACK, SAME_DAY, OVERNIGHT, FAR_APART = range(5)


def _pair_kinds(problem: ExamProblem) -> np.ndarray:
    """Return (P, P) the kind of pair that exams in each two periods make."""
    day = np.array([period.start.toordinal() for period in problem.periods])
    order = np.arange(len(day))
    gap = abs(order[:, None] - order)
    nights = abs(day[:, None] - day)
    conditions = {
        CLASH: gap == 0,
        BACK_TO_BACK: (gap == 1) & (nights == 0),
        SAME_DAY: (gap > 1) & (nights == 0),
        OVERNIGHT: (gap == 1) & (nights == 1),
    }
    return np.select(list(conditions.values()), list(conditions), default=FAR_APART)


def _count_by_kind(kinds: np.ndarray, students: np.ndarray) -> np.ndarray:
    """Add up students by their kind of pair, in two arrays of one shape. Return (4)."""
    totals = np.bincount(kinds.ravel(), weights=students.ravel(), minlength=FAR_APART)
    return totals[:FAR_APART].astype(np.int64)


class ExamEvaluator(MoveEvaluator):
    """Evaluates moves of exams. It counts students' pairs by kind, which the board does not."""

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
        self._kinds = _pair_kinds(problem)
        self._pairs = np.zeros(len(self.nouns), np.int64)

    def load(self, assignment: np.ndarray) -> None:
        super().load(assignment)
        placed = self.board.slots != UNPLACED
        kinds = self._kinds[self.board.slots[placed]]
        shared = self.board.state.shared[placed, : len(self.problem.periods)]
        self._pairs = _count_by_kind(kinds, shared) // 2  # each pair is seen from both its exams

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
        """Return the exam and the unpinned ones that rules hold in its period, largest first."""
        slots, index = self.board.slots, self.problem.index
        together = [
            {index[code] for code in rule.exams}
            for rule in self.problem.rules
            if rule.hard and rule_type(rule.kind).shares_period
        ]
        found, waiting = {event}, [event]
        while waiting:
            exam = waiting.pop()
            tied = {other for exams in together if exam in exams for other in exams}
            joining = {
                other for other in tied - found - self.pinned if slots[other] == slots[event]
            }
            found |= joining
            waiting += joining
        return sorted(found, key=lambda each: (-self.problem.exams[each].size, each))

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        problem, period = self.problem, self.problem.periods[slot]
        if clash := self._clash_reason(group, slot):
            yield clash
        too_long = sum(problem.exams[exam].minutes > period.minutes for exam in group)
        if too_long:
            yield f"only {period.minutes} minutes long"
        away = [who for exam in group for who in problem.absent.get((exam, period.code), ())]
        if away:
            yield f"{some(away, most=2)} cannot attend"
        if added[BREACHES] > too_long + len(away):
            yield self._rule_broken(group, period.code)
        if added[EXCESS]:
            yield f"{counted(added[EXCESS], 'seat')} short"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        others, students = self._neighbours(event)
        here, theirs = self.board.slots[event], self.board.slots[others]
        price = students * self.board.model.pairs.price[here, theirs].astype(float)
        harm = np.where(theirs == here, np.inf, price)
        harm[(theirs == UNPLACED) | (here == UNPLACED)] = 0
        order = (at for at in np.argsort(-harm, kind="stable") if harm[at])
        return [(int(others[at]), f"shares {counted(students[at], 'student')}") for at in order]

    def _clash_reason(self, group: list[int], slot: int) -> str:
        """Say which exams in the period the group clashes with, or return "" for none."""
        clashing: Counter[str] = Counter()
        for exam in group:
            others, students = self._neighbours(exam)
            there = self.board.slots[others] == slot
            for other, count in zip(others[there].tolist(), students[there].tolist(), strict=True):
                clashing[self.problem.exams[other].code] += count
        if not clashing:
            return ""
        what = counted(clashing.total(), "clash") if clashing.total() else "staff clash"
        worst_first = [code for code, _ in clashing.most_common()]
        return f"{what} with {some(worst_first, most=2)}"

    def _rule_broken(self, group: list[int], period: str) -> str:
        """Say which pin or hard rule is the likeliest to keep the group out of the period."""
        problem = self.problem
        codes = {problem.exams[exam].code for exam in group}
        for pin in problem.pins:
            if pin.event in codes and pin.slot != period:
                return f"pinned to {pin.slot}"
        rules = [rule for rule in problem.rules if rule.hard and codes & set(rule.exams)]
        on_periods = (rule for rule in rules if rule_type(rule.kind).values_refer_to == "periods")
        if any(period not in rule.values for rule in on_periods):
            return "a rule keeps it out of this period"
        if problem.arrangements and not rules:
            return "too close to another exam, or no suitable room is free"
        linking = (rule for rule in rules if rule_type(rule.kind).least_exams > 1)
        if others := sorted({code for rule in linking for code in rule.exams} - codes):
            return f"breaks a rule on rooms, or with {some(others, most=2)}"
        return "no suitable room is free"

    def _neighbours(self, exam: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the exams that share people with this one, and how many students each shares."""
        pairs = self.board.model.pairs
        edges = slice(pairs.start[exam], pairs.start[exam + 1])
        return pairs.other[edges], pairs.students[edges]

    def _pairs_in(self, exam: int, slot: int) -> np.ndarray:
        """Return (4) the pairs of each kind that the exam's students have with it in the period."""
        shared = self.board.state.shared[exam, : len(self.problem.periods)]
        return _count_by_kind(self._kinds[slot], shared)
