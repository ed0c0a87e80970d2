"""The compiled boards that this process keeps warm for the drafts being edited."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.kinds import parts_of
from solver.search.editing.evaluator import MoveEvaluator

KEPT = 2  # as many as the store keeps problems

_lock = threading.Lock()
_evaluators: list[MoveEvaluator] = []  # the most recently used comes first


@contextmanager
def evaluator_for(
    problem: Problem, timetable: Timetable, *, pinned: list[str]
) -> Iterator[MoveEvaluator]:
    """Lend an evaluator that holds this timetable. Other threads wait until it is given back."""
    with _lock:
        evaluator = _take_evaluator(problem)
        _evaluators.insert(0, evaluator)
        del _evaluators[KEPT:]
        evaluator.hold(timetable, pinned)
        yield evaluator


def _take_evaluator(problem: Problem) -> MoveEvaluator:
    # A cache keyed by the problem would have to hash every enrolment, so this goes by identity.
    for evaluator in _evaluators:
        if evaluator.problem is problem:
            _evaluators.remove(evaluator)
            return evaluator
    return parts_of(problem).evaluator(problem)
