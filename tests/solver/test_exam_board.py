"""The board's running totals are held to the plain scorer."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver.core.board import UNPLACED
from solver.core.placements import Room
from solver.exams.board import ExamBoard
from solver.exams.board.state import CLASH_DISTANCE
from solver.exams.records import Exam, ExamProblem, Rule
from solver.exams.scorer import score
from solver.search.methods.construction import construct
from tests.plain_university import plain_university
from tests.solver.problems import (
    exams,
    periods,
    placed,
    random_problem,
    with_day_rules,
    with_office_terms,
)

SEEDS = range(60)
DAY_SEEDS = range(100, 124)  # these problems also have rules on days
OFFICE_SEEDS = range(200, 320)  # and these have overlapping periods, travel and so on


def scored(board, assignment):
    """The scorer's distance and cost. The board does not count exams that are yet to be placed."""
    result = score(board.problem, board.decode(assignment))
    distance = sum(
        found.size * (CLASH_DISTANCE if found.rule in ("clash", "staff_clash") else 1)
        for found in result.violations
        if found.hard and found.rule != "unplaced"
    )
    return distance, result.cost


def scattered(seed):
    problem = random_problem(seed)
    if seed in DAY_SEEDS:
        problem = with_day_rules(problem, seed)
    if seed in OFFICE_SEEDS:
        problem = with_office_terms(with_day_rules(problem, seed), seed)
    board, rng = ExamBoard(problem, seed), random.Random(seed)
    for event in range(len(board.slots)):
        board.place(event, rng.randrange(board.allowed.shape[1]))
    board.remember()
    return board, rng


@pytest.mark.parametrize("seed", [*SEEDS, *DAY_SEEDS, *OFFICE_SEEDS])
def test_running_totals_equal_the_scorers_after_any_moves(seed):
    board, _ = scattered(seed)
    first = board.standing
    for temperature, level in [(1e12, 0), (300, 0), (0, board.standing.cost), (10, 0), (0, 0)] * 2:
        board.advance(400, temperature, level)
        assert board.standing == scored(board, board.assignment())
        assert board.best_standing == scored(board, board.assignment(best=True))
        assert board.best_standing <= min(first, board.standing)


@pytest.mark.parametrize("good", [15, 16, 63, 70])
def test_an_exam_finds_the_only_good_period_among_many(good):
    calendar = [replace(period, penalty=9) for period in periods(40)]
    calendar[good] = replace(calendar[good], penalty=0)
    board = ExamBoard(ExamProblem(exams(A="x"), tuple(calendar)))
    board.place(0, 0)
    board.advance(400, 0, 0)
    assert board.slots.tolist() == [good]


def test_totals_hold_when_the_prices_span_several_blocks_of_periods():
    board = ExamBoard(ExamProblem(plain_university(students=300).exams, periods(40)))
    construct(board, np.random.default_rng(0), lambda moves: False)
    assert board.advance(20_000, 50, 0) > 100
    assert board.standing == scored(board, board.assignment())


def test_exams_trade_places_when_neither_could_find_seats_alone():
    first, second = periods(1)[:2]
    big, small = Exam("BIG", ("a", "b", "c")), Exam("SMALL", ("d", "e"))
    wish = Rule("periods", ("BIG",), (second.code,), weight=5)
    problem = ExamProblem((big, small), (first, second), rooms=(Room("R", 3),), rules=(wish,))
    board = ExamBoard(problem)
    board.place(0, 0)
    board.place(1, 1)
    board.advance(400, 0, 0)
    assert (board.slots.tolist(), board.standing.distance) == ([1, 0], 0)


def test_totals_hold_when_the_bitsets_span_several_blocks():
    problem = replace(random_problem(6, count=600), periods=periods(5))
    board = ExamBoard(problem, 1)
    construct(board, np.random.default_rng(1), out_of_time=lambda moves: True)
    assert board.advance(20_000, 200, 0) > 100
    assert board.standing == scored(board, board.assignment())


@pytest.mark.parametrize("seed", [*SEEDS[:24], *DAY_SEEDS, *OFFICE_SEEDS[:40]])
def test_a_price_is_what_placing_then_adds(seed):
    board, rng = scattered(seed)
    for event in rng.sample(range(len(board.slots)), 2):
        board.lift(event)
        before = scored(board, board.assignment())
        prices = board.prices(event)
        board.blockers(event)
        assert board.standing == before
        for slot in range(prices.shape[1]):
            board.place(event, slot)
            assert tuple(prices[:, slot] + before) == scored(board, board.assignment())
            board.lift(event)


@pytest.mark.parametrize("seed", [*SEEDS[:24], *OFFICE_SEEDS[:24]])
def test_a_timetable_survives_the_trip_to_another_board(seed):
    board, _ = scattered(seed)
    board.advance(500, 100, 0)
    other = board.twin(0)
    other.load(other.encode(board.decode(board.assignment())))
    assert other.decode(other.assignment()) == board.decode(board.assignment())
    assert other.standing == board.standing


@pytest.mark.parametrize("seed", [*SEEDS[:12], *OFFICE_SEEDS[:40]])
def test_refused_moves_leave_no_trace_in_the_tallies(seed):
    board, _ = scattered(seed)
    for temperature in (300, 10):
        board.advance(500, temperature, 0)
    fresh = board.twin(0)
    fresh.load(board.assignment())
    tallies = ("room_use", "open_seats", "left_over", "seated_in", "room_link_cost")
    for name in (*tallies, "day_count", "day_cost", "overloads", "overload_cost"):
        assert getattr(board.state, name).tolist() == getattr(fresh.state, name).tolist(), name


def rooms_chosen(rooms, *sizes):
    """Place exams of these sizes in one period, and return the rooms of each."""
    students = {f"E{at}": [f"{at}-{n}" for n in range(size)] for at, size in enumerate(sizes)}
    board = ExamBoard(ExamProblem(exams(**students), periods(1), rooms, share_rooms=False))
    for event in range(len(sizes)):
        board.place(event, 0)
    return [dict(each.seats) for each in board.decode(board.assignment()).values()]


def test_an_exam_takes_the_smallest_empty_room_that_holds_it():
    rooms = tuple(Room(f"R{seats}", seats) for seats in range(1, 30))
    assert rooms_chosen(rooms, *[5] * 20) == [{f"R{seats}": 5} for seats in range(5, 25)]


def test_an_exam_is_split_only_if_that_is_cheaper_than_the_room_that_holds_it():
    small = (Room("A", 2), Room("B", 4), Room("C", 6))
    assert rooms_chosen((*small, Room("HALL", 20, penalty=50)), 9) == [{"HALL": 9}]
    assert rooms_chosen((*small, Room("HALL", 20, penalty=500)), 9) == [{"C": 6, "B": 3}]


def test_blockers_name_the_exams_that_share_students_or_fill_the_room():
    problem = ExamProblem(exams(A="ab", B="b", C="cde"), periods(1), (Room("HALL", 4),))
    board = ExamBoard(problem)
    board.load(board.encode(placed(B="P1 HALL:1", C="P3 HALL:3")))
    assert board.slots[0] == UNPLACED
    assert board.blockers(0).tolist() == [[0, 1], [2, 2]]
