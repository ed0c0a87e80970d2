"""The compiled boards that this process keeps warm for the drafts being edited."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from solver.kinds import parts_of
from solver.placements import Timetable

if TYPE_CHECKING:
    from solver.editing.bench import Bench

KEPT = 2  # as many as the store keeps problems

_lock = threading.Lock()
_benches: list["Bench"] = []


@contextmanager
def bench_for(problem: Any, timetable: Timetable, pinned: list[str]) -> Iterator["Bench"]:
    with _lock:
        bench = next((each for each in _benches if each.problem is problem), None) or parts_of(
            problem
        ).bench(problem)
        _benches[:] = [bench, *(each for each in _benches if each is not bench)][:KEPT]
        bench.hold(timetable, pinned)
        yield bench
