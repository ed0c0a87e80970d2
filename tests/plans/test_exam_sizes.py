"""An exam's size is the seats that it needs, when that is above its enrolments."""

from dataclasses import replace
from datetime import datetime

import pytest

import solver
from solver.core.placements import Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from solver.kinds import parts_of
from timetabler.kinds.exams.display import DISPLAY
from timetabler.kinds.exams.grid import exam_bookings
from timetabler.kinds.exams.merging import resolve_exams
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.storage import STORAGE
from timetabler.tables.folders import read_folder, write_folder
from timetabler.timetables.tiles import season_of

PROBLEM = ExamProblem(
    exams=(Exam("ART", ("ann", "bo"), seats=25), Exam("LAW", ("bo", "cy", "di"), seats=2)),
    periods=tuple(Period(f"P{day}", datetime(2027, 1, day, 9), 120) for day in (11, 12)),
    rooms=(Room("HUT", 5), Room("HALL", 30)),
)
TIMETABLE = {"ART": Placement("P11", (("HALL", 25),)), "LAW": Placement("P12", (("HUT", 3),))}


def test_the_search_seats_the_larger_of_size_and_enrolments():
    result = solver.solve(PROBLEM, moves=5000, threads=1)
    assert dict(result.timetable["ART"].seats) == {"HALL": 25}
    assert sum(dict(result.timetable["LAW"].seats).values()) == 3


@pytest.mark.parametrize("seats", [2, 25])
def test_a_room_for_only_the_enrolled_breaks_a_hard_rule(seats):
    assert solver.score(PROBLEM, TIMETABLE).feasible
    small = TIMETABLE | {"ART": Placement("P11", (("HUT", seats),))}
    assert not solver.score(PROBLEM, small).feasible


def test_the_check_finds_a_size_that_no_room_holds():
    problem = replace(PROBLEM, rooms=(Room("HUT", 5),))
    assert "25" in parts_of(problem).diagnose(problem).findings[0].cause


def test_merged_codes_keep_the_seats_of_their_unnamed_students():
    (merged,) = resolve_exams(PROBLEM, no_exam=(), merged_into={"ART": "LAW"}).exams
    assert merged.size == 4 + 23


def test_sizes_are_in_the_grid_and_in_files(tmp_path):
    _, boxes = season_of(DISPLAY, PROBLEM, TIMETABLE).blocks[0][0]
    assert (boxes[0][0].says, boxes[0][0].note) == ("1 exam", "25 students")
    assert "ART,P11,,25" in SCHEMA.write_timetable(PROBLEM, {"ART": Placement("P11")})
    write_folder(PROBLEM, tmp_path)
    (tmp_path / "enrolments.csv").write_text("student,exam\nann,ART\nbo,LAW\n")
    assert [exam.size for exam in read_folder(SCHEMA, tmp_path).exams] == [25, 2]


def test_reports_count_the_larger_of_size_and_enrolments():
    assert [booking.headcount for booking in exam_bookings(PROBLEM, TIMETABLE)] == [25, 3]


def test_sizes_are_stored_and_shown(owner, empty_plan):
    STORAGE.store_problem(empty_plan, PROBLEM)
    assert STORAGE.problem(empty_plan).exams == PROBLEM.exams
    assert "Needs 25 seats" in owner.get(f"/plans/{empty_plan.pk}/exams/").text
    assert "needs 25 seats" in owner.get(empty_plan.exams.first().get_absolute_url()).text
