"""What the editor's evaluator needs to know about rosters."""

from collections.abc import Iterator

import numpy as np

from solver.core.soft_rules import nouns_of
from solver.rosters.board import RosterBoard
from solver.rosters.records import RosterProblem
from solver.rosters.rules import HARD_RULES, soft_rules
from solver.search.editing.evaluator import MoveEvaluator


class RosterEvaluator(MoveEvaluator):
    problem: RosterProblem
    board: RosterBoard

    def __init__(self, problem: RosterProblem, board: RosterBoard) -> None:
        self.nouns = nouns_of(soft_rules(problem.weights))
        super().__init__(problem, board)

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        person, post = self.problem.slots[slot], self.problem.events[group[0]]
        if reason := self.problem.bars(person, post):
            yield reason
        for rule in HARD_RULES:
            if added[self.board.tally_index(rule.name)] > 0:
                yield rule.reason

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Return nothing, since a roster's costs do not come from pairs of posts."""
        return []
