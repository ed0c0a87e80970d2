"""Seating an exam in rooms that the user chose, and carrying its seats over to changed data."""

from dataclasses import replace
from datetime import datetime

import pytest

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Room
from solver.exams.editing.seating import carry_over, seat
from solver.exams.records import Exam, ExamProblem, Period

PERIODS = (
    Period("LONG", datetime(2030, 1, 7, 9), 180),
    Period("SHORT", datetime(2030, 1, 7, 11), 60),
)
ROOMS = (Room("HALL", 100, spaced_seats=25), Room("LAB", 60))


def problem_with(*exams, rooms=ROOMS):
    return ExamProblem(exams, PERIODS, rooms)


def test_a_spaced_exam_fills_each_room_only_to_its_spaced_seats():
    problem = problem_with(Exam("ART", seats=50, seating="spaced"))
    seated = seat(problem, {}, {"ART": ("LONG", ["HALL", "LAB"])})
    assert seated["ART"].seats == (("LAB", 30), ("HALL", 20))


@pytest.mark.parametrize(
    ("minutes", "expected"), [(120, (("HALL", 70),)), (180, (("LAB", 60), ("HALL", 10)))]
)
def test_seats_are_shared_with_another_period_only_while_the_exams_overlap(minutes, expected):
    problem = problem_with(
        Exam("ART", seats=70, minutes=minutes), Exam("BIO", seats=70, minutes=60)
    )
    for first, second in (("ART", "LONG"), ("BIO", "SHORT")), (("BIO", "SHORT"), ("ART", "LONG")):
        timetable = {first[0]: Placement(first[1], (("HALL", 70),))}
        seated = seat(problem, timetable, {second[0]: (second[1], ["HALL", "LAB"])})
        assert seated[second[0]].seats == expected


def test_an_exam_may_have_as_many_rooms_as_its_own_limit():
    rooms = tuple(Room(f"R{number}", 40) for number in range(30))
    codes = [room.code for room in rooms]
    problem = problem_with(Exam("BIG", seats=900, most_rooms=25), rooms=rooms)
    seated = seat(problem, {}, {"BIG": ("LONG", codes[:25])})
    assert len(seated["BIG"].seats) == 23
    assert carry_over(problem, seated) == seated
    with pytest.raises(ProblemError, match="Choose 1 to 25"):
        seat(problem, {}, {"BIG": ("LONG", codes)})


def test_an_exam_that_needs_no_room_is_given_none_and_keeps_none():
    problem = problem_with(Exam("WEB", seats=5, seating="none"))
    with pytest.raises(ProblemError, match="needs no room"):
        seat(problem, {}, {"WEB": ("LONG", ["LAB"])})
    assert carry_over(problem, {"WEB": Placement("LONG", (("LAB", 5),))}) == {
        "WEB": Placement("LONG")
    }


def test_late_students_of_a_spaced_exam_go_where_there_are_spaced_seats():
    exam = Exam("ART", seats=45, seating="spaced")
    timetable = {"ART": Placement("LONG", (("HALL", 25), ("LAB", 20)))}
    carried = carry_over(problem_with(replace(exam, seats=50)), timetable)
    assert carried["ART"].seats == (("HALL", 25), ("LAB", 25))
