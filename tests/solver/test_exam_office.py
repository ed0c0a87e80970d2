"""A search meets what an exams office asks for, on plans whose best timetable is known."""

from dataclasses import replace
from datetime import timedelta

import pytest

from solver import Arrangement, Exam, ExamProblem, Journey, Period, Pin, Room, Rule, solve
from solver.exams.board import ExamBoard
from solver.exams.weights import NO_WISHES
from tests.solver.problems import MONDAY, exams, periods, placed

ONE_PERIOD = periods(1, hours=(9,))


def solved(problem, seed=0):
    result = solve(problem, moves=60_000, seed=seed, threads=1)
    assert [each.message for each in result.score.violations if each.hard] == []
    return result


def wishing(**weights):
    return replace(NO_WISHES, **weights)


def period(code, hour, minutes):
    return Period(code, MONDAY + timedelta(hours=hour), minutes)


def test_a_college_with_small_rooms_seats_900():
    rooms = tuple(Room(f"R{at}", 40) for at in range(26))
    big = Exam("BIG", seats=900, most_rooms=30)
    problem = ExamProblem((big, Exam("SMALL", seats=100)), ONE_PERIOD, rooms, share_rooms=False)
    assert len(solved(problem).timetable["BIG"].seats) == 23


def test_a_spaced_exam_takes_the_larger_room_and_an_online_one_none():
    rooms = (Room("SMALL", 40, spaced_seats=20), Room("LARGE", 60, spaced_seats=35))
    held = (
        Exam("SPACED", seats=35, seating="spaced"),
        Exam("PLAIN", seats=40),
        Exam("ONLINE", seats=500, seating="none"),
    )
    timetable = solved(ExamProblem(held, ONE_PERIOD, rooms)).timetable
    assert timetable == placed(SPACED="P1 LARGE:35", PLAIN="P1 SMALL:40", ONLINE="P1")


def test_a_split_stays_in_one_building_and_has_no_tiny_part():
    rooms = (Room("A1", 30, "A"), Room("B1", 50, "B"), Room("A2", 30, "A"), Room("C1", 20, "C"))
    weights = wishing(split=1, split_buildings=100, small_part=100, small_part_students=25)
    result = solved(ExamProblem((Exam("E", seats=52),), ONE_PERIOD, rooms, weights=weights))
    assert dict(result.timetable["E"].seats).keys() == {"A1", "A2"}
    assert result.score.cost == 1


def test_small_exams_gather_in_one_room_when_opening_one_costs():
    rooms = (*(Room(f"R{at}", 10) for at in range(6)), Room("HALL", 60))
    held = tuple(Exam(f"E{at}", seats=10) for at in range(6))
    problem = ExamProblem(held, periods(1), rooms, weights=wishing(room_opened=50))
    assert solved(problem).score.cost == 50


def test_a_reserved_room_is_left_to_the_exam_that_needs_it():
    rooms = (Room("LAB", 20, features=("pc",), reserved=True), Room("HALL", 100, penalty=9))
    held = (Exam("CODE", seats=5, features=("pc",)), Exam("ESSAY", seats=5))
    timetable = solved(ExamProblem(held, ONE_PERIOD, rooms)).timetable
    assert timetable == placed(CODE="P1 LAB:5", ESSAY="P1 HALL:5")


def test_a_repair_takes_an_exam_out_of_a_room_that_has_become_reserved():
    rooms = (Room("LAB", 20, reserved=True), Room("HALL", 100))
    problem = ExamProblem((Exam("ESSAY", seats=5),), ONE_PERIOD, rooms)
    home = placed(ESSAY="P1 LAB:5")
    board = ExamBoard(problem, home=home)
    board.load(board.encode(home))
    assert board.standing.distance == 1


@pytest.mark.parametrize("hard", [False, True])
def test_exams_in_a_row_are_held_near_each_other(hard):
    rooms = (Room("N", 5, "North"), Room("S1", 9, "South"), Room("S2", 30, "South"))
    problem = ExamProblem(
        (Exam("A", ("x",), seats=5), Exam("B", ("x",), seats=30)),
        (period("P1", 9, 120), period("P2", 11.5, 120)),
        rooms,
        journeys=(Journey("North", "South", 45),),
        weights=wishing(far_back_to_back=0 if hard else 25),
        time_to_travel=hard,
    )
    assert solved(problem).timetable["A"].room in ("S1", "S2")


def test_only_the_short_exam_may_come_before_an_overlapping_period():
    slots = (period("LONG", 9, 180), period("SHORT", 11.5, 60), period("LATE", 14, 180))
    held = (Exam("A", ("x",), 180), Exam("B", ("x",), 120), Exam("C", ("x",), 60))
    assert solved(ExamProblem(held, slots)).timetable == placed(A="LATE", B="LONG", C="SHORT")


def test_extra_time_is_kept_from_running_into_a_full_sitting():
    slots = (period("P1", 9, 120), period("P2", 11, 120))
    held = (Exam("SLOW", ("x",)), Exam("FULL", seats=10))
    problem = ExamProblem(held, slots, (Room("R", 10),), arrangements=(Arrangement("x", 25),))
    for seed in range(3):
        assert solved(problem, seed).timetable == placed(FULL="P1 R:10", SLOW="P2 R:1")


def test_exams_under_a_same_room_rule_change_rooms_together():
    rooms = (Room("POOR", 10, penalty=5), Room("GOOD", 50))
    rules = (Rule("same_room", ("A", "B", "C")),)
    problem = ExamProblem(
        exams(A="x", B="x", C="x"), periods(1), rooms, rules, weights=wishing(room_penalty=1)
    )
    start = placed(A="P1 POOR:1", B="P2 POOR:1", C="P3 POOR:1")
    result = solve(problem, moves=20_000, threads=1, start=start)
    assert result.score.feasible
    assert {each.room for each in result.timetable.values()} == {"GOOD"}


def test_a_clash_that_cannot_be_avoided_falls_on_the_fewest_students():
    held = exams(A="abcdex", B="abcfgx", C="defgx")
    problem = ExamProblem(held, periods(2, hours=(9,)), weights=wishing(clash=100))
    assert solved(problem).score.count("clash") == 3


@pytest.mark.parametrize("seed", range(3))
def test_a_weighted_clash_is_not_made_just_because_it_is_cheaper(seed):
    weights = wishing(clash=1, back_to_back=1000)
    result = solved(ExamProblem(exams(A="x", B="x"), periods(1, (9, 13)), weights=weights), seed)
    assert (result.score.count("clash"), result.score.cost) == (0, 1000)


def test_a_weighted_clash_is_excused_for_a_student_with_extra_time_too():
    slots = (period("LONG", 9, 180), period("SHORT", 11.5, 60))
    held = (Exam("A", ("x",), 180), Exam("B", ("x",), 60))
    pins, extra = (Pin("B", "SHORT"),), (Arrangement("x", 25),)
    problem = ExamProblem(held, slots, pins=pins, arrangements=extra, weights=wishing(clash=70))
    assert solved(problem).score.cost == 70


def test_a_search_gets_rid_of_cheap_clashes_that_it_can_avoid():
    weights = wishing(clash=1, back_to_back=1000)
    board = ExamBoard(ExamProblem(exams(A="x", B="x"), periods(1, (9, 13)), weights=weights))
    board.load(board.encode(placed(A="P1", B="P1")))
    board.advance(200, 0, 0)
    assert board.standing == (0, 1000)
