from dataclasses import replace
from itertools import combinations

import pytest

from solver.core.errors import ProblemError
from solver.core.options import BUILDERS, METHODS
from solver.core.placements import Pin, Room
from solver.core.settings import Settings
from solver.exams.records import Exam, ExamProblem, Rule
from solver.exams.scorer import score
from solver.solving import open_search
from tests.plain_university import plain_university
from tests.solver.problems import exams, periods, random_problem

WALKS = [method for method in METHODS if method not in (*BUILDERS, "exact")]


@pytest.fixture(scope="module")
def university():
    return plain_university(students=600)


def finish(problem, pause=60.0, start=None, **settings):
    search = open_search(problem, Settings(**{"moves": 150_000, "threads": 1} | settings), start)
    while not search.finished:
        search.advance(pause)
    return search


@pytest.mark.parametrize("method", WALKS)
def test_every_method_spends_its_budget_and_improves_on_construction(university, method):
    search = finish(university, method=method)
    result = score(university, search.best())
    assert (search.moves, result.hard) == (150_000, 0)
    assert search.standing == (0, result.cost)
    assert result.cost < finish(university, moves=1).standing[1]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_budget_of_moves_repeats_however_the_run_is_paused(university, threads):
    first = finish(university, seed=4, threads=threads).best()
    assert finish(university, pause=0, seed=4, threads=threads).best() == first
    assert finish(university, seed=5, threads=threads).best() != first


@pytest.mark.parametrize("method", ["auto", "deluge", "extended-deluge"])
def test_a_checkpoint_keeps_the_best_and_the_place(university, method):
    settings = Settings(moves=200_000, threads=2, method=method)
    search = open_search(university, settings)
    while search.fraction < 0.5:
        search.advance(0)
    resumed = open_search(university, settings, checkpoint=search.checkpoint())
    assert (resumed.moves, resumed.standing) == (search.moves, search.standing)
    while not resumed.finished:
        resumed.advance(60)
    assert resumed.moves == 200_000
    assert resumed.standing <= search.standing


def test_a_start_is_never_made_worse(university):
    good = finish(university, moves=400_000)
    assert finish(university, start=good.best(), moves=5000).standing <= good.standing


def test_a_perfect_timetable_ends_the_run():
    problem = ExamProblem(exams(A="x", B="y"), periods(9))
    problem = replace(problem, weights=replace(problem.weights, large_late=0))
    search = finish(problem, seconds=3600, moves=None)
    assert search.standing == (0, 0)


def test_pins_hold_and_a_large_exam_is_split():
    big = Exam("BIG", tuple(f"s{at}" for at in range(25)))
    rooms = tuple(Room(f"R{at}", 7) for at in range(5))
    problem = ExamProblem((big, *exams(A="x")), periods(), rooms, pins=(Pin("A", "P5", ("R2",)),))
    best = finish(problem, moves=20_000).best()
    assert score(problem, best).hard == 0
    assert len(best["BIG"].seats) == 4
    assert (best["A"].period, best["A"].seats) == ("P5", (("R2", 1),))


def test_a_rule_that_forces_a_clash_is_broken_instead():
    rules = (Rule("same_period", ("A", "B", "C")),)
    problem = ExamProblem(exams(A="x", B="x", C="y", D="xy"), periods(), rules=rules)
    result = score(problem, finish(problem, moves=20_000).best())
    assert [found.rule for found in result.violations if found.hard] == ["same_period"]


@pytest.mark.parametrize("seed", range(12))
def test_an_impossible_problem_still_gets_a_whole_timetable(seed):
    problem = random_problem(seed)
    search = finish(problem, moves=30_000, method=WALKS[seed % len(WALKS)])
    result = score(problem, search.best())
    assert result.count("unplaced") == 0
    assert (search.standing[0] == 0, search.standing[1]) == (result.feasible, result.cost)


@pytest.mark.parametrize(
    "wrong",
    [
        {},
        {"seconds": 1, "moves": 1},
        {"seconds": 0},
        {"seconds": float("nan")},
        {"moves": 1, "method": "x"},
    ],
)
def test_wrong_settings_are_refused(wrong):
    with pytest.raises(ProblemError):
        Settings(**wrong)


def test_a_minimal_search_mends_a_late_clash_and_leaves_the_rest(university):
    start = finish(university).best()
    ruled = {code for rule in university.rules for code in rule.exams}
    a, b = next(
        (a, b)
        for a, b in combinations([each for each in university.exams if each.code not in ruled], 2)
        if a.students and start[a.code].period == start[b.code].period
    )
    late = replace(b, students=(*b.students, a.students[0]))
    changed = replace(university, exams=tuple(late if e is b else e for e in university.exams))
    best = finish(changed, start=start, minimal=True).best()
    assert (score(changed, start).feasible, score(changed, best).feasible) == (False, True)
    assert sum(best[code].period != start[code].period for code in start) == 1
