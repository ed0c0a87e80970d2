"""The compiled boards that this process keeps warm for the drafts being edited."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.kinds import parts_of
from solver.search.editing.evaluator import MoveEvaluator
from timetabler.keeping import Kept
from timetabler.timetables.store import EVENTS_KEPT


@dataclass(frozen=True)
class _Lent:
    evaluator: MoveEvaluator
    lock: threading.Lock = field(default_factory=threading.Lock)


_evaluators = Kept[_Lent](
    most=8, room=EVENTS_KEPT, size=lambda lent: len(lent.evaluator.problem.events)
)


@contextmanager
def evaluator_for(
    problem: Problem, timetable: Timetable, *, pinned: list[str]
) -> Iterator[MoveEvaluator]:
    """Lend an evaluator that holds this timetable. Other threads wait until it is given back."""
    # A key of the problem itself would hash every enrolment. Its id lasts as long as the entry.
    lent = _evaluators.get(id(problem), lambda: _Lent(parts_of(problem).evaluator(problem)))
    with lent.lock:
        lent.evaluator.hold(timetable, pinned)
        yield lent.evaluator
