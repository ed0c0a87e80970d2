"""What the editor's evaluator needs to know about classes."""

from collections.abc import Iterator

import numpy as np

from solver.classes.board.placing import UNROOMED
from solver.core.words import listed, some
from solver.search.editing.evaluator import MoveEvaluator


class ClassEvaluator(MoveEvaluator):
    nouns = {
        "last_slot": "last-slot class",
        "three_in_a_row": "long run",
        "single_class": "single-class day",
    }

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        problem, near = self.problem, self.board.neighbours(group[0])
        if clashing := near[self.board.slots[near] == slot].tolist():
            yield f"clashes with {some((problem.events[each].code for each in clashing), 2)}"
        if away := problem.forbidden.get((group[0], problem.slots[slot].code)):
            yield f"{listed(away)} cannot teach"
        if added[UNROOMED] > 0:
            yield "no suitable room is free"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Those within two slots of it on its day."""
        slots, grid, found = self.board.slots, self.problem.grid, []
        for other in self.board.neighbours(event).tolist() if slots[event] >= 0 else ():
            gap, people = abs(slots[other] - slots[event]), self._shared(event, other)
            if slots[other] >= 0 and gap <= 2 and grid[slots[other]][0] == grid[slots[event]][0]:
                found.append((gap, -len(people), other, f"shares {some(people, 2)}"))
        return [each[2:] for each in sorted(found)]

    def _shared(self, a: int, b: int) -> list[str]:
        return self.problem.apart[min(a, b), max(a, b)]
