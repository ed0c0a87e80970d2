"""Dividing a split exam among its rooms by surname."""

from dataclasses import replace

from solver.core.placements import Room
from solver.exams.records import ExamProblem
from solver.exams.seats import allocate
from tests.solver.problems import exams, periods, placed

PROBLEM = ExamProblem(
    exams(A="abcdef"), periods(), (Room("R", 4), Room("S", 4)), split_by_surname=True
)
SPLIT = placed(A="P1 R:3 S:3")
RANKS = {student: rank for rank, student in enumerate("fxedcyba")}


def rooms(seating):
    seats = seating["A"].seats
    return ["".join(sorted(who for who in seats if seats[who].room == room)) for room in "RS"]


def test_rooms_go_by_surname_only_with_the_setting_and_names():
    assert rooms(allocate(PROBLEM, SPLIT, {}, RANKS)) == ["def", "abc"]
    assert rooms(allocate(PROBLEM, SPLIT, {})) == ["abc", "def"]
    by_code = replace(PROBLEM, split_by_surname=False)
    assert allocate(by_code, SPLIT, {}, RANKS) == allocate(by_code, SPLIT, {})


def test_students_without_a_name_come_last():
    assert rooms(allocate(PROBLEM, SPLIT, {}, {"f": 0, "d": 1})) == ["adf", "bce"]


def test_the_seats_do_not_record_the_order_of_names():
    seats = allocate(PROBLEM, SPLIT, {}, RANKS)["A"].seats
    assert [(who, seats[who].number) for who in seats if who > "c"] == [
        ("d", 1),
        ("e", 2),
        ("f", 3),
    ]


def test_seats_outlast_corrected_and_erased_names():
    first = allocate(PROBLEM, SPLIT, {}, RANKS)
    assert allocate(PROBLEM, SPLIT, first, {"a": 0, "f": 1}) == first
    assert allocate(PROBLEM, SPLIT, first) == first


def test_a_late_student_joins_their_range_while_it_has_a_seat():
    first = allocate(PROBLEM, SPLIT, {}, RANKS)
    grown = replace(PROBLEM, exams=exams(A="abcdefx"))
    second = allocate(grown, placed(A="P1 R:3 S:4"), first, RANKS)
    assert rooms(second) == ["defx", "abc"]
    assert first["A"].seats.items() <= second["A"].seats.items()

    grown = replace(PROBLEM, exams=exams(A="abcdefxz"))
    third = allocate(grown, placed(A="P1 R:4 S:4"), second, RANKS | {"z": 1})
    assert rooms(third) == ["defx", "abcz"]
    assert second["A"].seats.items() <= third["A"].seats.items()


def test_changing_the_setting_divides_the_exam_anew():
    by_code = replace(PROBLEM, split_by_surname=False)
    second = allocate(PROBLEM, SPLIT, allocate(by_code, SPLIT, {}), RANKS)
    assert rooms(second) == ["def", "abc"]
    assert rooms(allocate(by_code, SPLIT, second, RANKS)) == ["abc", "def"]
