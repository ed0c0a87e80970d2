"""The exam board's counts of valid periods are held to its prices."""

import random

import numpy as np
import pytest

from solver.core.board import UNPLACED
from solver.exams.board import ExamBoard
from solver.exams.board.model import EXCUSED
from tests.solver.problems import random_problem, with_day_rules, with_office_terms


def valid_periods(board, exam):
    added = board._priced(exam)
    distance, weighted_clashes = added[0], added[1 + EXCUSED]
    return np.flatnonzero(board.allowed[exam] & (distance <= 0) & (weighted_clashes == 0))


@pytest.mark.parametrize("seed", range(60))
def test_the_counts_follow_placing_and_lifting(seed):
    problem = random_problem(seed, count=12)
    if seed % 3:
        problem = with_office_terms(with_day_rules(problem, seed), seed)
    board, rng = ExamBoard(problem), random.Random(seed)
    for _ in range(25):
        for exam in rng.sample(range(len(board.slots)), rng.choice([1, 3])):
            if board.slots[exam] != UNPLACED:
                board.lift(exam)
            elif len(periods := valid_periods(board, exam)):
                board.place(exam, rng.choice(periods))
        standing = board.standing
        unplaced = np.flatnonzero(board.slots == UNPLACED).tolist()
        counts = board.valid_slots()[unplaced].tolist()
        assert counts == [len(valid_periods(board, exam)) for exam in unplaced]
        assert board.standing == standing
