"""What the editor's evaluator needs to know about sections."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator
from solver.sections.board.placing import UNROOMED
from solver.sections.records import SEVERITIES


class SectionEvaluator(MoveEvaluator):
    nouns = {
        "heavy": "heavy conflict",
        "medium": "medium conflict",
        "light": "light conflict",
        "proximity": "waiting hour",
    }

    def candidates(self, event: int) -> Sequence[int]:
        return np.flatnonzero(self.board.allowed[event]).tolist()

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        if added[UNROOMED] > 0:
            yield "none of its rooms is free"

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        model, slots, found = self.board.model, self.board.slots, []
        edges = model.edges[model.edge_start[event] : model.edge_start[event + 1]]
        for other, severity, _, overlap_price, hour_price in edges.tolist():
            if min(pair := (slots[event], slots[other])) < 0:
                continue
            if model.overlap[pair]:
                found.append((-overlap_price, other, f"is a {SEVERITIES[severity]} conflict"))
            elif hour_price and (hours := int(model.idle[pair])):
                found.append((-hour_price * hours, other, f"is {counted(hours, 'hour')} away"))
        return [each[1:] for each in sorted(found)]
