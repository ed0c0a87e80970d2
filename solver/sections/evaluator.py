"""What the editor's evaluator needs to know about sections."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.core.board import UNPLACED
from solver.core.soft_rules import nouns_of
from solver.core.words import counted, some
from solver.search.editing.exact_undo import ExactUndoEvaluator
from solver.sections.board import SectionBoard
from solver.sections.board.placing import UNROOMED
from solver.sections.problem import SectionProblem
from solver.sections.records import SEVERITIES, SOFT_RULES


class SectionEvaluator(ExactUndoEvaluator):
    problem: SectionProblem
    board: SectionBoard
    nouns = nouns_of(SOFT_RULES)

    def candidates(self, event: int) -> Sequence[int]:
        return np.flatnonzero(self.board.allowed[event]).tolist()

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        problem, slots = self.problem, self.board.slots
        for instructor in problem.events[group[0]].instructors:
            clashing = [
                problem.events[other].code
                for other in problem.taught[instructor]
                if other not in group
                and slots[other] != UNPLACED
                and self.board.model.coincide[slot, slots[other]]
            ]
            if clashing:
                yield f"clashes with {some(clashing, 2)} for {instructor}"
        if added[UNROOMED] > 0:
            yield "none of its rooms is free"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Return the linked sections that overlap this one or are far from it, dearest first."""
        model, slots = self.board.model, self.board.slots
        ranked = []
        for other, severity, _, overlap_price, hour_price, _ in self.board.edges_of(event).tolist():
            patterns = (slots[event], slots[other])
            if UNPLACED in patterns:
                continue
            hours = int(model.idle_hours[patterns])
            if model.overlap[patterns]:
                ranked.append((-overlap_price, other, f"is a {SEVERITIES[severity]} conflict"))
            elif hour_price and hours:
                ranked.append((-hour_price * hours, other, f"is {counted(hours, 'hour')} away"))
        return [(other, reason) for _, other, reason in sorted(ranked)]
