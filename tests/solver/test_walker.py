import numpy as np
import pytest

from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.search.methods.schedules import Annealing, Deluge, ExtendedDeluge
from solver.search.methods.survey import COLDEST, Survey
from solver.search.walker import Walker
from tests.solver.problems import random_problem

# Everything freezes between 100 and 10, while the cost falls from 9,000 to 1,000.
SURVEY = Survey(1000, [1000, 100, 10, 1], [9500, 9000, 1000, 1000], [0.9, 0.9, 0.1, 0.1])


class Stuck:
    """A board that never improves."""

    energy = 1000.0

    class best_standing:
        cost = 1000


@pytest.mark.parametrize(
    ("seconds", "ends"), [(600, [1]), (3600, [0.05, 1]), (86400, [0.0025, 0.05, 1])]
)
def test_a_long_run_rehearses_its_schedule(seconds, ends):
    walker = Walker(ExamBoard(random_problem(1)), Settings(seconds=seconds), seed=0)
    walker.begin(None, lambda moves: moves / 10_000)
    walker.state.survey, walker.state.surveyed = SURVEY, True
    seen = []
    for fraction in np.geomspace(1e-4, 0.99, 50):
        walker.step(lambda moves, now=fraction: now, moves_left=10)
        seen.append(round(walker.state.ends, 6))
    assert list(dict.fromkeys(seen)) == ends


def test_a_step_after_the_time_has_run_out_makes_no_move():
    walker = Walker(ExamBoard(random_problem(1)), Settings(seconds=1), seed=0)
    walker.begin(None, lambda moves: 0)
    walker.state.survey, walker.state.surveyed = SURVEY, True
    walker.step(lambda moves: 1.0, moves_left=10)
    assert walker.moves == 0


def test_most_time_goes_to_where_the_survey_saw_events_freeze():
    temperatures = np.exp(np.interp(np.linspace(0, 1, 101), *SURVEY.timeline))
    assert np.mean((temperatures > 15) & (temperatures < 150)) > 0.7
    assert temperatures[-1] == pytest.approx(COLDEST)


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
