"""The papers' own first timetables, first temperature and target."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.core.options import read_options, resolve_options
from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.exams.records import ExamProblem, Rule
from solver.exams.weights import NO_WISHES
from solver.kinds import parts_of
from solver.search.methods.context import BuildContext
from solver.search.methods.opening import Opening, build_papers_start, find_opening
from solver.search.methods.schedules import Annealing, Deluge, ExtendedDeluge
from solver.search.methods.survey import COLDEST, Survey
from solver.search.team import Team
from solver.search.walker import Walker
from solver.solving import open_search, score
from tests.solver.problems import exams, periods, placed, random_problem
from tests.solver.teaching import random_classes, random_roster, random_sections

SURVEY = Survey(1000, [1000, 100, 10, 1], [9500, 9000, 1000, 1000], [0.9, 0.9, 0.1, 0.1])
# A pays 10 outside P1 and B pays 30 outside P2, and they have a student in common.
WISHES = ExamProblem(
    exams(A="s", B="s"),
    periods(1, (6, 8, 10)),
    rules=(Rule("periods", ("A",), ("P1",), 10), Rule("periods", ("B",), ("P2",), 30)),
    weights=NO_WISHES,
)
PAPERS = {
    "annealing": "start=best-of-20 first_temperature=uphill",
    "deluge": "start=best-of-20 aim=climb",
    "extended-deluge": "start=squeaky-wheel",
}


class Stuck:
    """A board that stays at a start of 2,000, after a survey that reached 1,000."""

    energy = 2000.0

    class best_standing:
        cost = 1000


def context_for(problem, method, timetable=None, **options):
    board = ExamBoard(problem)
    if timetable:
        board.load(board.encode(placed(**timetable)))
    return BuildContext(board, np.random.default_rng(1), resolve_options(method, options))


def test_the_start_is_the_best_of_twenty_with_random_slots():
    context = context_for(WISHES, "annealing", start="best-of-20")
    costs, keep = [], context.board.remember
    context.board.remember = lambda: (costs.append(context.board.standing.cost), keep())
    build_papers_start(context)
    assert (len(costs), set(costs), context.board.standing) == (20, {0, 10, 30, 40}, (0, 0))


def test_the_squeaky_wheel_stops_at_the_first_feasible_timetable():
    """B is left out while A, of higher degree, takes its only period first."""
    problem = ExamProblem(
        exams(A="st", B="s", C="t"),
        periods(1, (6, 8)),
        rules=(Rule("periods", ("B",), ("P1",)),),
        weights=NO_WISHES,
    )
    context = context_for(problem, "extended-deluge", start="squeaky-wheel")
    feasible, keep = [], context.board.remember
    context.board.remember = lambda: (feasible.append(context.board.standing[0] == 0), keep())
    build_papers_start(context)
    assert (feasible[0], feasible[-1], sum(feasible)) == (False, True, 1)


def test_a_given_timetable_takes_the_place_of_the_papers_start():
    context = context_for(WISHES, "deluge", {"A": "P3", "B": "P1"}, start="best-of-20")
    build_papers_start(context)
    assert [row[0] for row in find_opening(context).start] == [2, 0]


def test_the_first_temperature_accepts_the_mean_uphill_move_nine_times_in_ten():
    context = context_for(WISHES, "annealing", {"A": "P1", "B": "P2"}, first_temperature="uphill")
    opening = find_opening(context)
    first, _ = Annealing(SURVEY, None, opening=opening).next(Stuck, 0)
    assert math.exp(-(10 + 30) / 2 / first) == pytest.approx(0.9)


def test_the_first_temperature_is_the_coldest_where_no_move_is_uphill():
    problem = replace(WISHES, rules=())
    context = context_for(problem, "annealing", {"A": "P1", "B": "P2"}, first_temperature="uphill")
    assert find_opening(context).temperature == COLDEST


def test_the_aim_is_a_share_of_what_hill_climbing_reaches():
    """Both want P1, so the best is for A to pay 10."""
    problem = replace(WISHES, rules=(WISHES.rules[0], Rule("periods", ("B",), ("P1",), 30)))
    context = context_for(problem, "deluge", {"A": "P2", "B": "P3"}, aim="climb")
    assert (find_opening(context).target, context.board.standing.cost) == (8, 40)


@pytest.mark.parametrize(("given", "last"), [(None, 40), (1020, 1020)])
def test_the_level_falls_straight_from_the_start_to_the_aim_or_a_given_target(given, last):
    deluge = Deluge(SURVEY, given, opening=Opening(start=[], target=40))
    levels = [deluge.next(Stuck, at / 100)[1] for at in range(98)]
    assert (levels[0], levels[-1]) == pytest.approx((2000, last), abs=25)
    assert np.diff(levels) == pytest.approx((last - 2000) / 98)


def test_the_extended_deluge_begins_a_tenth_above_its_start():
    deluge = ExtendedDeluge(SURVEY, None, opening=Opening(start=[]))
    assert deluge.next(Stuck, 0)[1] == pytest.approx(2200, abs=3.1)


def test_the_schedule_begins_from_the_start_and_not_where_the_survey_ended():
    problem = random_classes(1)
    settings = Settings(moves=100_000, method="deluge", options={"start": "best-of-20"})
    walker = Walker(parts_of(problem).board(problem), settings, seed=0)
    walker.begin(None, lambda moves: moves / 100_000)
    start, seen, advance = walker.board.slots.tolist(), [], walker.board.advance
    walker.board.advance = lambda *move: (seen.append(walker.board.slots.tolist()), advance(*move))
    while not walker.state.surveyed:
        walker.step(lambda moves: moves / 100_000, moves_left=1000)
    Team([walker], settings, seed=0).meet(walker.moves / 100_000)
    walker.step(lambda moves: moves / 100_000, moves_left=1000)
    assert (seen[-2] != start, seen[-1]) == (True, start)


@pytest.mark.parametrize(
    "problem",
    [random_problem(2, count=12), random_classes(1), random_sections(1, 10), random_roster(1)],
    ids=["exams", "classes", "sections", "roster"],
)
@pytest.mark.parametrize("method", PAPERS)
def test_the_papers_ways_work_on_every_kind_and_resume(method, problem):
    settings = Settings(
        moves=60_000, method=method, options=read_options(PAPERS[method]), threads=1
    )
    first = open_search(problem, settings)
    while first.fraction < 0.5 and not first.finished:
        first.advance(0)
    second = open_search(problem, settings, checkpoint=first.checkpoint())
    assert second._workers[0].state.opening == first._workers[0].state.opening != Opening()
    while not second.finished:
        second.advance(1)
    scored = score(problem, second.best())
    assert (not scored.feasible, scored.cost) == (second.standing[0] > 0, second.standing[1])
    assert second.standing <= first.standing
