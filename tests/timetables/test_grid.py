from datetime import datetime

from solver.exams.records import Exam, ExamProblem, Period
from timetabler.kinds.exams.grid import exam_frame


def frame(*starts):
    periods = [Period(f"P{day}-{hour}", datetime(2030, 1, day, hour), 60) for day, hour in starts]
    return exam_frame(ExamProblem((Exam("ART"),), tuple(periods)))


def codes(found):
    return [[[target.code for target in box] for box in row] for _, row in found.rows]


def test_a_short_day_keeps_its_sitting_under_the_right_time():
    found = frame((7, 9), (7, 14), (8, 14))
    assert list(found.columns) == ["09:00", "14:00"]
    assert codes(found) == [[["P7-9"], ["P7-14"]], [[], ["P8-14"]]]


def test_days_with_their_own_times_are_numbered_by_sitting():
    found = frame((7, 9), (7, 14), (8, 10))
    assert list(found.columns) == ["Sitting 1", "Sitting 2"]
    assert codes(found)[1] == [["P8-10"], []]


def test_periods_that_overlap_are_told_apart_by_their_ends():
    times = {"LONG": (9, 180), "SHORT": (9, 60), "LATE": (11, 120)}
    periods = [
        Period(code, datetime(2030, 1, 7, at), length) for code, (at, length) in times.items()
    ]
    problem = ExamProblem((Exam("ART"),), tuple(periods))
    found = exam_frame(problem)
    assert [each.replace("\N{EN DASH}", " to ") for each in found.columns] == [
        "09:00 to 10:00",
        "09:00 to 12:00",
        "11:00 to 13:00",
    ]
    assert codes(found) == [[["SHORT"], ["LONG"], ["LATE"]]]
