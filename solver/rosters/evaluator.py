"""What the editor's evaluator needs to know about rosters."""

from collections.abc import Iterator

import numpy as np

from solver.core.board import Board
from solver.core.compiled.generic import OWN
from solver.rosters.board.placing import LAPSES
from solver.rosters.records import RosterProblem
from solver.search.editing.evaluator import MoveEvaluator

REASONS = {
    "overlap": "on duty then already",
    "consecutive": "on duty the day before or after",
    "over_week": "over the week's limit",
    "short": "leaves it short",
    "no_senior": "leaves no senior",
    "fixed": "takes a fixed duty away",
}


class RosterEvaluator(MoveEvaluator):
    nouns = {
        "wanted": "missed wanted day",
        "unwanted": "unwanted day",
        "colleague": "missed colleague",
        "uneven": "unfair duty",
    }

    def __init__(self, problem: RosterProblem, board: Board) -> None:
        if not problem.weights.uneven:
            self.nouns = {rule: noun for rule, noun in self.nouns.items() if rule != "uneven"}
        super().__init__(problem, board)

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        if reason := self.problem.bars(self.problem.slots[slot], self.problem.events[group[0]]):
            yield reason
        for rule, many in zip(LAPSES, added[OWN:].tolist(), strict=True):
            if many > 0 and rule in REASONS:
                yield REASONS[rule]

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        return []
