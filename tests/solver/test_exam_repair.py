from contextlib import closing
from string import ascii_lowercase

import pytest

from solver.core.placements import Room
from solver.core.settings import Settings
from solver.core.splits import new_splits
from solver.exams.board import ExamBoard
from solver.exams.records import ExamProblem
from solver.exams.scorer import score
from solver.exams.weights import Weights
from solver.solving import open_search, run_in_steps
from tests.solver.problems import exams, periods, placed

ONE_PERIOD = periods(1, (9,))


def repaired(problem, start):
    settings = Settings(moves=40_000, threads=1, minimal=True)
    with closing(open_search(problem, settings, start)) as search:
        list(run_in_steps(search))
        timetable = search.best()
    assert score(problem, timetable).feasible
    return timetable


@pytest.mark.parametrize("size", [3, 14])
def test_an_exam_that_outgrows_its_room_moves_whole(size):
    """Even to a room whose penalty is more than a split would cost in a fresh timetable."""
    rooms = (
        Room("R", size - 1, building="East"),
        Room("S", 1, building="West"),
        Room("T", size, penalty=2 * Weights().split),
    )
    problem = ExamProblem(exams(A=ascii_lowercase[:size]), ONE_PERIOD, rooms)
    assert repaired(problem, placed(A=f"P1 R:{size - 1}")) == placed(A=f"P1 T:{size}")


def test_another_period_is_better_than_a_split():
    rooms = Room("R", 2), Room("S", 2), Room("T", 3, unavailable=("P1",))
    problem = ExamProblem(exams(A="abc"), periods(2, (9,)), rooms)
    assert repaired(problem, placed(A="P1 R:2")) == placed(A="P2 T:3")


def test_an_exam_that_was_split_is_left_alone():
    problem = ExamProblem(exams(A="abc"), ONE_PERIOD, (Room("R", 2), Room("S", 3)))
    start = placed(A="P1 R:2 S:1")
    assert repaired(problem, start) == start
    assert new_splits(start, start, problem.rooms) == {}


def test_a_split_that_cannot_be_avoided_is_told():
    rooms = Room("R", 2, building="East"), Room("S", 1, building="West")
    start = placed(A="P1 R:2")
    timetable = repaired(ExamProblem(exams(A="abc"), ONE_PERIOD, rooms), start)
    assert new_splits(start, timetable, rooms) == {
        "A": "A is now split 2 + 1 over R and S, in different buildings."
    }


def test_a_shuffled_period_is_sent_home_at_once():
    papers = exams(A="abc", B="def", C="gh", D="ij", E="kl")
    problem = ExamProblem(papers, ONE_PERIOD, (Room("R", 6), Room("S", 6)), most_rooms=1)
    home = placed(A="P1 R:3", B="P1 R:3", C="P1 S:2", D="P1 S:2", E="P1 S:2")
    shuffled = placed(A="P1 S:3", B="P1 S:3", C="P1 R:2", D="P1 R:2", E="P1 R:2")
    board = ExamBoard(problem, home=home).twin(1)
    board.load(board.encode(shuffled))
    board._send_home(board.encode(home))
    assert board.decode(board.assignment(best=True)) == home
