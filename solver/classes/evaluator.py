"""What the editor's evaluator needs to know about classes."""

from collections.abc import Iterator

import numpy as np

from solver.classes.board import ClassBoard
from solver.classes.board.placing import UNROOMED
from solver.classes.records import SOFT_RULES, ClassProblem
from solver.core.board import UNPLACED
from solver.core.soft_rules import nouns_of
from solver.core.words import listed, some
from solver.search.editing.exact_undo import ExactUndoEvaluator


class ClassEvaluator(ExactUndoEvaluator):
    problem: ClassProblem
    board: ClassBoard
    nouns = nouns_of(SOFT_RULES)

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        problem, event = self.problem, group[0]
        neighbours = self.board.neighbours(event)
        clashing = neighbours[self.board.slots[neighbours] == slot].tolist()
        if clashing:
            codes = [problem.events[other].code for other in clashing]
            yield f"clashes with {some(codes, 2)}"
        if absent := problem.absent_teachers.get((event, problem.slots[slot].code)):
            yield f"{listed(absent)} cannot teach"
        if added[UNROOMED] > 0:
            yield "no suitable room is free"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Return the neighbours within two slots of the class on its day, nearest first."""
        problem, slots = self.problem, self.board.slots
        if slots[event] == UNPLACED:
            return []
        day, hour = problem.day_and_hour[slots[event]]
        ranked = []
        for other in self.board.neighbours(event).tolist():
            if slots[other] == UNPLACED:
                continue
            other_day, other_hour = problem.day_and_hour[slots[other]]
            gap = abs(other_hour - hour)
            if other_day == day and gap <= 2:
                people = problem.shared_people[min(event, other), max(event, other)]
                ranked.append((gap, -len(people), other, f"shares {some(people, 2)}"))
        return [(other, reason) for _, _, other, reason in sorted(ranked)]
