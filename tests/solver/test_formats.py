import pytest

from solver.core.errors import ProblemError
from solver.exams.formats import itc2007, toronto
from solver.exams.records import Rule
from solver.exams.scorer import score

ITC = """[Exams:3]
60, 1, 2
90, 2
60, 3
[Periods:2]
15:04:2005, 09:30:00, 90, 0
15:04:2005, 14:00:00, 90, 4
[Rooms:1]
3, 1
[PeriodHardConstraints]
1, AFTER, 0
0, EXAM_COINCIDENCE, 1
2, EXCLUSION, 2
[RoomHardConstraints]
1, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 70
PERIODSPREAD, 1
FRONTLOAD,1,1,500
"""


def test_toronto_costs_are_per_student_and_skip_blank_lines():
    problem = toronto.read("0001 0002\n\n0002 0003\n", "t.stu", periods=4)
    timetable = toronto.read_solution(problem, "1 0\n2 1\n3 3\n", "t.sol")
    assert score(problem, timetable).cost == (16 + 8) / 2
    assert toronto.write_solution(problem, timetable) == "0001 0\n0002 1\n0003 3\n"


@pytest.mark.parametrize(("first", "cost"), [(0, 3), (2, 1), (14, 1), (15, 0)])
def test_the_seat_limited_week_has_one_saturday_period_and_no_sunday(first, cost):
    problem = toronto.read("1 2\n", "t.stu", periods=20, seats=9)
    timetable = toronto.read_solution(problem, f"1 {first}\n2 {first + 1}\n", "t.sol")
    assert score(problem, timetable).cost == cost


def test_itc2007_drops_the_rules_that_the_competition_ignores():
    problem = itc2007.read(ITC, "t.exam")
    assert problem.rules == (Rule("before", ("0", "1")), Rule("own_room", ("1",)))
    timetable = itc2007.read_solution(problem, "0, 0\n1, 0\n0, 0\n", "t.sol")
    result = score(problem, timetable)
    assert (result.hard, result.cost) == (0, 70 + 1 + 4 + 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("90, 2", "ninety, 2", "line 3: the length is 'ninety'"),
        ("[Exams:3]", "[Exams:4]", "line 1: 4 are announced, but 3 follow"),
        ("1, AFTER, 0", "1, AFTER, 7", "line 11: the exam is '7'"),
        ("14:00:00", "2pm", "line 7"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, message):
    with pytest.raises(ProblemError, match=f"t.exam, {message}"):
        itc2007.read(ITC.replace(old, new), "t.exam")


def test_itc2007_periods_count_by_their_order_even_if_their_times_overlap():
    text = """[Exams:2]
200, 1
200, 1
[Periods:2]
05:06:2007, 14:00:00, 210, 0
05:06:2007, 17:00:00, 210, 0
[Rooms:1]
10, 0
[PeriodHardConstraints]
[RoomHardConstraints]
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 1
NONMIXEDDURATIONS, 0
FRONTLOAD, 0, 0, 0
"""
    problem = itc2007.read(text, "overlap.exam")
    result = score(problem, itc2007.read_solution(problem, "0, 0\n1, 0\n", "overlap.sol"))
    assert (result.hard, result.cost) == (0, 8)
