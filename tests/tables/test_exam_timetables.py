import csv
from datetime import datetime

import pytest

from solver.core.placements import Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from timetabler.kinds.exams.timetable_csv import read_timetable, write_timetable
from timetabler.tables.table import TableError

PERIODS = (Period("P1", datetime(2027, 1, 11, 9), 120), Period("P2", datetime(2027, 1, 12, 9), 120))
PROBLEM = ExamProblem(
    (Exam("A", ("1", "2", "3"), title="Art, I"), Exam("B", ("1",))),
    PERIODS,
    (Room("R", 2), Room("S", 2)),
)


def test_there_is_a_row_for_each_room_in_time_order():
    timetable = {"A": Placement("P2", (("R", 2), ("S", 1))), "B": Placement("P1")}
    text = write_timetable(PROBLEM, timetable)
    assert text.splitlines() == [
        "exam,period,room,seats,date,start,title",
        "B,P1,,1,2027-01-11,09:00,",
        'A,P2,R,2,2027-01-12,09:00,"Art, I"',
        'A,P2,S,1,2027-01-12,09:00,"Art, I"',
    ]
    assert read_timetable(PROBLEM, text.encode(), "t.csv") == timetable


@pytest.mark.parametrize("code", ["=1+1", "+A", "-A", "@SUM(A1)", "'=A", "''-A", "'A", 'É "1", 2'])
def test_awkward_codes_are_never_formulas_and_still_round_trip(code):
    period = Period(code, datetime(2027, 1, 11, 9), 120)
    problem = ExamProblem((Exam(code, ("1",), title=code),), (period,), (Room(code, 1),))
    timetable = {code: Placement(code, ((code, 1),))}
    text = write_timetable(problem, timetable)
    assert not [cell for row in csv.reader(text.splitlines()) for cell in row if cell[0] in "=+-@"]
    assert read_timetable(problem, text.encode(), "t.csv") == timetable


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Q,P1,R,1", "no exam Q"),
        ("B,P9,R,1", "no period P9"),
        ("B,P1,T,1", "no room T"),
        ("B,P1,R,", "seats cell is blank"),
        ("A,P2,S,1", "already in the period P1"),
        ("A,P1,R,1", "room R twice"),
    ],
)
def test_a_fault_is_named_with_its_line(row, cause):
    with pytest.raises(TableError, match=f"t.csv, line 3: .*{cause}"):
        read_timetable(PROBLEM, f"exam,period,room,seats\nA,P1,R,2\n{row}".encode(), "t.csv")
