"""Settling a search that is stopped early, and taking up what another search has found."""

import time
import zlib
from itertools import count

import msgspec
import pytest

from solver.core.settings import Settings
from solver.solving import open_search, score, settling_seconds
from tests.plain_university import plain_university

MOVES = 2_000_000


@pytest.fixture(scope="module")
def university():
    return plain_university(students=600)


@pytest.fixture
def ticking(monkeypatch):
    """Make each look at the clock take a hundredth of a second, however fast the machine is."""
    ticks = count()
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks) / 100)


def begun(problem, fraction, start=None, **settings):
    search = open_search(problem, Settings(**{"moves": MOVES, "threads": 1} | settings), start)
    search.advance(0)
    while search.fraction < fraction and not search.finished:
        search.advance(0)
    return search


def walks(search):
    saved = msgspec.msgpack.decode(zlib.decompress(search.checkpoint()))
    return [(each["place"], each["schedule"], each["layout"]) for each in saved["walkers"]]


@pytest.mark.parametrize(
    ("method", "fraction", "threads"), [("auto", 0, 1), ("auto", 0.06, 2), ("deluge", 0.005, 1)]
)
def test_settling_improves_the_best_and_leaves_the_walk(
    university, ticking, method, fraction, threads
):
    search = begun(university, fraction, method=method, threads=threads)
    standing, moves, before = search.standing, search.moves, walks(search)
    search.settle(0.8)
    assert search.standing < standing
    assert search.standing == (0, score(university, search.best()).cost)
    assert (search.moves, walks(search)) == (moves, before)


def test_settling_uses_none_of_the_time(university, ticking):
    search = begun(university, 0.1, moves=None, seconds=2)
    elapsed = search.elapsed
    search.settle(0.5)
    search.advance(0)
    assert elapsed < search.elapsed < elapsed + 0.3


def test_a_better_offer_becomes_the_best_and_a_worse_one_does_not(university):
    good, early = begun(university, 1, moves=100_000), begun(university, 0, seed=1, threads=2)
    best, poor, before = good.best(), early.best(), walks(early)
    assert good.standing < early.standing
    good.offer(poor)
    early.offer(best)
    assert (good.best(), early.best(), early.standing) == (best, best, good.standing)
    assert walks(early) == before


def test_a_timetable_with_an_exam_missing_is_not_taken_for_a_cheap_one(university):
    search = begun(university, 0)
    best = search.best()
    search.offer(dict(list(best.items())[:3]))
    assert search.best() == best


def test_a_method_that_builds_timetables_neither_settles_nor_takes_offers(university):
    search = begun(university, 0, method="squeaky-wheel", moves=100)
    best = search.best()
    search.settle(60)
    search.offer(begun(university, 1, moves=100_000).best())
    assert search.best() == best


def test_short_runs_and_huge_plans_settle_for_less(university, monkeypatch):
    assert [settling_seconds(university, elapsed) for elapsed in (1, 60)] == [1, 2.5]
    monkeypatch.setattr("solver.solving.ORDINARY_EVENTS", len(university.exams) / 5)
    assert settling_seconds(university, 60) == pytest.approx(0.5)
