from types import SimpleNamespace

import numpy as np
import pytest

from solver.core.board import Standing
from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.search.methods.schedules import Annealing, Deluge, ExtendedDeluge
from solver.search.methods.survey import COLDEST, RUNGS, Survey
from solver.search.walker import Walker
from tests.plain_university import plain_university
from tests.solver.problems import random_problem

# Everything freezes between 100 and 10, while the cost falls from 9,000 to 1,000.
SURVEY = Survey(1000, [1000, 100, 10, 1], [9500, 9000, 1000, 1000], [0.9, 0.9, 0.1, 0.1])


class Stuck:
    """A board that never improves."""

    energy = 1000.0

    class best_standing:
        cost = 1000


def test_a_step_after_the_time_has_run_out_makes_no_move():
    walker = Walker(ExamBoard(random_problem(1)), Settings(seconds=1), seed=0)
    walker.begin(None, lambda moves: 0)
    walker.state.survey, walker.state.surveyed = SURVEY, True
    walker.step(lambda moves: 1.0, moves_left=10)
    assert walker.moves == 0


def test_most_time_goes_to_where_the_survey_saw_events_freeze():
    temperatures = np.exp(np.interp(np.linspace(0, 1, 101), *SURVEY.timeline))
    assert np.mean((temperatures > 10) & (temperatures < 100)) > 0.7
    assert temperatures[-1] == pytest.approx(COLDEST)


def test_an_event_is_frozen_only_once_it_has_moved_for_the_last_time():
    board = SimpleNamespace(standing=Standing(0, 5))
    survey = Survey(hottest=100, slots=[0, 0, 0, 0])
    for rung, slots in enumerate([[1, 1, 1, 0], [1, 1, 2, 0], [2, 1, 2, 0]]):
        board.slots = np.array(slots)
        survey.record(board, (rung + 1.001) / RUNGS)
    assert survey.mobile == [0.75, 0.5, 0.25]


@pytest.mark.parametrize(("moves_for_each", "is_limited"), [(500, True), (50_000, False)])
def test_a_search_with_few_moves_does_not_melt_its_first_timetable(moves_for_each, is_limited):
    problem = plain_university(students=600)
    budget = moves_for_each * len(problem.exams)
    walker = Walker(ExamBoard(problem), Settings(moves=budget), seed=0)
    walker.begin(None, lambda moves: moves / budget)
    unlimited = walker.state.survey.hottest
    while walker.state.warming:
        walker.step(lambda moves: moves / budget, moves_left=100)
    assert (walker.state.survey.hottest < unlimited / 10) == is_limited


def test_annealing_cools_geometrically_to_the_targets_temperature():
    first, middle, last = (Annealing(SURVEY, 5000).next(Stuck, at)[0] for at in (0, 0.5, 1))
    assert (middle / first, last) == pytest.approx((last / middle, 1000**0.5))


def test_the_deluge_falls_in_a_straight_line_to_a_given_target():
    deluge = Deluge(SURVEY, target=40)
    levels = [deluge.next(Stuck, at / 100)[1] for at in range(98)]
    assert np.diff(levels[2:]) == pytest.approx(-960 / 97)
    assert levels[-1] == pytest.approx(40 + 960 / 97)


def test_the_extended_deluge_reheats_when_it_stalls():
    deluge = ExtendedDeluge(SURVEY, None)
    levels = np.array([deluge.next(Stuck, at / 1000)[1] for at in range(1000)])
    reheats = np.flatnonzero(np.diff(levels) > 0) + 1
    assert len(reheats) > 2 and reheats[0] > 500
    assert levels[reheats + 1].max() <= 1103
