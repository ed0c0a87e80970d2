from datetime import datetime

from solver.core.placements import Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from timetabler.kinds.exams.grid import exam_frame, exam_grid
from timetabler.timetables.grid import narrow


def grid(*starts, exams=1):
    periods = [Period(f"P{day}-{hour}", datetime(2030, 1, day, hour), 60) for day, hour in starts]
    listed = [Exam(f"E{n:02}", (f"s{n}",), title=f"Paper {n}") for n in range(exams)]
    timetable = {exam.code: Placement(periods[0].code) for exam in listed}
    return exam_grid(ExamProblem(tuple(listed), tuple(periods)), timetable)


def codes(row):
    return [cell and cell.code for cell in row.cells]


def test_a_short_day_keeps_its_sitting_under_the_right_time():
    found = grid((7, 9), (7, 14), (8, 14))
    assert found.columns == ("09:00", "14:00")
    assert [codes(row) for row in found.rows] == [["P7-9", "P7-14"], [None, "P8-14"]]


def test_days_with_their_own_times_are_numbered_by_sitting():
    found = grid((7, 9), (7, 14), (8, 10))
    assert found.columns == ("Sitting 1", "Sitting 2")
    assert codes(found.rows[1]) == ["P8-10", None]


def test_a_full_cell_folds_but_never_hides_a_broken_exam():
    broken = {f"E{n}" for n in range(20, 30)}
    shown, folded = narrow(grid((7, 9), exams=30), "", broken).rows[0].cells[0].parts
    assert ({entry.event for entry in shown}, len(folded)) == (broken, 20)


def test_search_finds_words_and_students_and_drops_empty_days():
    whole = grid((7, 9), (8, 9), exams=30)
    for query in ("PAPER 17", "s17"):
        (row,) = narrow(whole, query, ()).rows
        assert [entry.event for entry in row.cells[0].entries] == ["E17"]


def test_periods_that_overlap_are_told_apart_by_their_ends():
    times = {"LONG": (9, 180), "SHORT": (9, 60), "LATE": (11, 120)}
    periods = [
        Period(code, datetime(2030, 1, 7, at), length) for code, (at, length) in times.items()
    ]
    problem = ExamProblem((Exam("ART"),), tuple(periods))
    found = exam_grid(problem, {})
    assert [each.replace("\N{EN DASH}", " to ") for each in found.columns] == [
        "09:00 to 10:00",
        "09:00 to 12:00",
        "11:00 to 13:00",
    ]
    assert codes(found.rows[0]) == ["SHORT", "LONG", "LATE"]
    assert [target.column for target in exam_frame(problem).targets] == list(found.columns)


def test_many_rooms_are_counted_but_still_found_and_none_reads_no_room():
    rooms = tuple(Room(f"R{number}", 40) for number in range(25))
    exams = (Exam("BIG", seats=1000), Exam("WEB", seats=5, seating="none"))
    problem = ExamProblem(exams, (Period("P1", datetime(2030, 1, 7, 9), 120),), rooms)
    seats = tuple((room.code, 40) for room in rooms)
    found = exam_grid(problem, {"BIG": Placement("P1", seats), "WEB": Placement("P1")})
    big, web = found.rows[0].cells[0].entries
    assert (big.short_place, web.place) == ("25 rooms", "No room")
    assert narrow(found, "R24", ()).rows[0].cells[0].entries == (big,)
