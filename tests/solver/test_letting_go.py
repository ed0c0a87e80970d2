"""Every stage lets go when a stop is asked or the time is up. The flags and clocks are made up."""

import threading
import time
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from solver.core.board import UNPLACED
from solver.core.options import CONSTRUCTIONS
from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.kinds import parts_of
from solver.search import batches, halting
from solver.search.methods import construction
from solver.search.methods.construction import construct
from solver.solving import open_search, score
from tests.plain_university import plain_university
from tests.solver.problems import random_problem, with_day_rules, with_office_terms
from tests.solver.teaching import random_classes, random_roster, random_sections

PLACING_IN_TURN = ["auto", *CONSTRUCTIONS]
KINDS = [random_problem, random_classes, random_roster, random_sections]


@pytest.fixture(scope="module")
def university():
    return plain_university(students=600)


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(halting, "GRACE_SECONDS", 0)


@pytest.fixture
def ticking(monkeypatch):
    """Make each look at the clock take a tenth of a second."""
    ticks = count()
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks) / 10)


@pytest.fixture
def hurried(monkeypatch):
    """A list that gets the number of exams in each hasty fill."""
    counts, fill = [], ExamBoard.fill

    def noted(board, events, **how):
        if how.get("hasty"):
            counts.append(len(events))
        return fill(board, events, **how)

    monkeypatch.setattr(ExamBoard, "fill", noted)
    return counts


def raised_after(looks):
    seen = count()
    return lambda: next(seen) >= looks


def assert_whole(problem, search):
    best = search.best()
    assert best.keys() == problem.index.keys()
    result = score(problem, best)
    assert (search.standing[0] == 0, search.standing[1]) == (result.feasible, result.cost)


@pytest.mark.parametrize("method", PLACING_IN_TURN)
def test_a_stop_in_mid_construction_gives_a_whole_timetable(university, no_grace, hurried, method):
    search = open_search(university, Settings(moves=10**9, method=method, threads=1))
    search.advance(3600, raised_after(1))
    assert hurried[0] > len(university.exams) / 2
    assert_whole(university, search)
    assert score(university, search.best()).count("clash") == 0


@pytest.mark.parametrize("method", PLACING_IN_TURN)
def test_so_does_the_end_of_the_time(university, ticking, hurried, method):
    search = open_search(university, Settings(seconds=0.1, method=method, threads=1))
    search.advance(3600)
    assert search.finished
    assert hurried[0] > len(university.exams) / 2
    assert_whole(university, search)


@pytest.mark.parametrize("method", ["evolution", "hyper"])
def test_evolution_that_is_stopped_at_once_gives_one_too(university, no_grace, hurried, method):
    search = open_search(university, Settings(seconds=3600, method=method))
    search.advance(3600, lambda: True)
    assert hurried == [len(university.exams)]
    assert_whole(university, search)


@pytest.mark.parametrize("make", KINDS)
@pytest.mark.parametrize("method", ["auto", "beam"])
def test_every_kind_can_be_finished_in_haste(no_grace, make, method):
    problem = make(1)
    search = open_search(problem, Settings(seconds=3600, method=method, threads=1))
    search.advance(3600, lambda: True)
    assert_whole(problem, search)


@pytest.mark.parametrize("start_with", CONSTRUCTIONS)
def test_a_slow_start_leaves_most_of_the_time_to_the_method(
    university, ticking, hurried, start_with
):
    search = open_search(university, Settings(seconds=20, start_with=start_with, threads=1))
    search.advance(0)
    assert hurried
    assert search.fraction < 0.5
    assert_whole(university, search)


def test_a_budget_of_moves_never_hurries_a_construction(university, ticking, hurried):
    open_search(university, Settings(moves=1, threads=1)).advance(0)
    assert hurried == []


def test_an_ordinary_plan_is_not_hurried_by_a_stop_at_the_very_start(
    university, hurried, monkeypatch
):
    monkeypatch.setattr(time, "monotonic", lambda: 1.0)
    search = open_search(university, Settings(seconds=60, threads=1))
    search.advance(3600, lambda: True)
    assert (hurried, search.moves, search.standing[0]) == ([], 0, 0)


def test_a_stopped_repair_leaves_alone_what_it_has_not_reached(university, no_grace):
    first = open_search(university, Settings(moves=1, threads=1))
    first.advance(0)
    start = first.best()
    start["MATH102"] = start["MATH101"]
    del start["HIST304"]
    search = open_search(university, Settings(seconds=3600, threads=1, minimal=True), start)
    search.advance(3600, lambda: True)
    best = search.best()
    assert best.pop("HIST304")
    assert {code: each.slot for code, each in best.items()} == {
        code: each.slot for code, each in start.items()
    }


def test_the_flag_is_read_on_the_callers_thread_and_stops_them_all(university):
    readers, is_raised = set(), raised_after(2)

    def stop_asked():
        readers.add(threading.current_thread())
        return is_raised()

    search = open_search(university, Settings(moves=10**12, threads=2))
    search.advance(3600, stop_asked)
    assert readers == {threading.current_thread()}
    moves = search.moves
    search.advance(0)
    assert search.moves > moves


@pytest.mark.parametrize(("timed", "expected"), [(True, [256, 25, 25]), (False, [4096] * 3)])
def test_slow_batches_shrink_unless_the_run_must_repeat(monkeypatch, timed, expected):
    class SlowBoard:
        seconds = 0.0

        def advance(self, count, temperature, level):
            self.seconds += count / 256

    board = SlowBoard()
    monkeypatch.setattr(time, "monotonic", lambda: board.seconds)
    pace = batches.Batches(board, timed=timed)
    assert [pace.advance(4096, 1, 0) for _ in range(3)] == expected


def test_quick_batches_grow_to_their_full_size(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)
    board = ExamBoard(random_problem(1))
    board.fill(np.arange(len(board.slots)))
    pace = batches.Batches(board, timed=True)
    assert [pace.advance(1500, 1, 0) for _ in range(5)] == [256, 512, 1024, 1500, 1500]


@pytest.mark.parametrize("seed", range(40))
def test_filling_finds_the_slot_that_pricing_them_all_would(seed):
    problem = with_office_terms(with_day_rules(random_problem(seed), seed), seed)
    board = ExamBoard(problem, seed)
    for exam in range(len(board.slots)):
        distance, cost, *_, excused = board._priced(exam)
        harms = np.column_stack([distance, excused, cost]).tolist()
        least = min(harms[period] for period in np.flatnonzero(board.allowed[exam]))
        placed = board.fill(np.array([exam]), only_clean=True)
        assert placed == (least[:2] == [0, 0])
        if not placed:
            board.fill(np.array([exam]))
        assert harms[board.slots[exam]] == least


@pytest.mark.parametrize("seed", range(10))
def test_the_open_periods_are_kept_in_step(seed):
    board = ExamBoard(with_office_terms(random_problem(seed), seed))
    board.fill(np.arange(len(board.slots)))
    assignment = board.assignment()
    for exam in range(0, len(board.slots), 2):
        board.lift(exam)
    board.put_back(0, assignment[0])
    assert (board.assignment()[0] == assignment[0]).all()
    kept = board.open.copy()
    board.load(board.assignment())
    assert (kept == board.open).all()


def test_haste_gives_up_looking_for_seats_that_are_short_everywhere(monkeypatch):
    monkeypatch.setattr("solver.exams.board.HASTY_BATCH", 10)
    problem = replace(random_problem(1, count=60), rooms=(), rules=(), pins=(), seat_limit=1)
    board, limits = ExamBoard(problem), []
    fill = board._fill
    board._fill = lambda exams, **how: limits.append(how["most"]) or fill(exams, **how)
    assert board.fill(np.arange(60), hasty=True) == 60
    assert limits == [limits[0] >> batch for batch in range(6)]


def test_a_large_board_is_ranked_seldom_and_never_copied_for_each_event(university, monkeypatch):
    monkeypatch.setattr(construction, "RANKING_LOOKS", 20_000)
    board = parts_of(university).board(university)
    for exam in range(len(board.slots)):
        board.place(exam, 0)
    calls = []
    for name in ("assignment", "load"):
        original = getattr(board, name)
        setattr(board, name, lambda *a, call=original, **k: calls.append(1) or call(*a, **k))
    construct(board, np.random.default_rng(0), out_of_time=lambda moves: False)
    assert (board.slots != UNPLACED).all()
    assert (board.standing.distance, len(calls)) == (0, 1)
