"""The compiled boards that this process keeps warm for the drafts being edited."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from solver.core.placements import Timetable
from solver.kinds import parts_of

if TYPE_CHECKING:
    from solver.search.editing.evaluator import MoveEvaluator

KEPT = 2  # as many as the store keeps problems

_lock = threading.Lock()
_evaluators: list["MoveEvaluator"] = []


@contextmanager
def evaluator_for(
    problem: Any, timetable: Timetable, pinned: list[str]
) -> Iterator["MoveEvaluator"]:
    with _lock:
        evaluator = next(
            (each for each in _evaluators if each.problem is problem), None
        ) or parts_of(problem).evaluator(problem)
        _evaluators[:] = [evaluator, *(each for each in _evaluators if each is not evaluator)][
            :KEPT
        ]
        evaluator.hold(timetable, pinned)
        yield evaluator
