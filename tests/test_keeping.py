"""The memory of what is slow to work out."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from timetabler.keeping import Kept


def test_small_values_leave_a_large_one_in_and_large_ones_push_each_other_out():
    kept = Kept(most=4, room=12, size=len)
    for key, value in enumerate(["x" * 9, "a", "b", "c"]):
        kept.put(key, value)
    assert kept.get(0, lambda: "again") == "x" * 9
    kept.put("second", "y" * 20)
    assert kept.get(0, lambda: "again") == "x" * 9
    assert kept.get(3, lambda: "again") == "again"
    assert kept.get("second", lambda: "again") == "again"


def test_threads_that_want_one_value_work_it_out_once():
    kept, calls, all_asking = Kept(most=1), [], threading.Barrier(4)

    def ask(_):
        all_asking.wait()
        return kept.get("key", lambda: calls.append(sum(range(200_000))) or object())

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(ask, range(4)))) == len(calls) == 1


def test_a_failure_is_not_kept():
    kept = Kept(most=1)
    with pytest.raises(ZeroDivisionError):
        kept.get("key", lambda: 1 / 0)
    assert kept.get("key", lambda: 1) == 1
