"""A timetable that gives dates or days and times, where Timetabler's own gives codes."""

import random
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import pytest

from solver.core.placements import Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from solver.teaching import Meeting
from timetabler.cli.main import main
from timetabler.kinds.classes.schema import SCHEMA as CLASSES
from timetabler.kinds.exams.room_shares import share_rooms
from timetabler.kinds.exams.timetable_csv import read_timetable
from timetabler.kinds.sections import timetable_csv as sections
from timetabler.kinds.teaching import timetable_csv as teaching
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import TableError

CASE = Path(__file__).parents[1] / "cases" / "timetable-by-date"
EXAMS = ExamProblem(
    (Exam("A", ("1", "2", "3")), Exam("B", ("4",))),
    (
        Period("P1", datetime(2027, 2, 1, 9), 120),
        Period("P2", datetime(2027, 2, 1, 14), 120),
        Period("P3", datetime(2027, 2, 3, 9), 120),
    ),
    (Room("Main Hall", 2), Room("S", 2)),
)


def pattern(code, days, minutes):
    return Pattern(code, tuple(Meeting(day, time(9), minutes) for day in days))


SECTIONS = SectionProblem(
    (Section("G1", patterns=("short", "long")),),
    (pattern("short", [0, 2], 50), pattern("long", [0, 2], 75), pattern("mon", [0], 50)),
    (),
)


def test_the_case_checks_without_a_violation(capsys):
    assert main(["check", str(CASE / "plan"), str(CASE / "published.csv")]) == 0
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("Exam,Date,Start\nB,01/02/2027,2 pm", "P2"),
        ("Exam,Date,Start\nB,02/01/2027,14:00", "P2"),
        ("Module code,Date,Time\nb,Mon 1 Feb 2027,14:00-16:00", "P2"),
        ("Exam,Date\nB,2027-02-01 14:00", "P2"),
        ("Exam,Date\nB,2027-02-03", "P3"),
        ("Exam,Session,Date,Start\nB,Morning,2027-02-01,09:00", "P1"),
    ],
)
def test_an_exam_is_matched_by_date_and_start(text, period):
    assert read_timetable(EXAMS, text.encode(), "t.csv") == {"B": Placement(period)}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,2027-02-02,09:00", "no period on 2027-02-02"),
        ("B,2027-02-01,10:00", "no period starts at 10:00"),
        ("B,2027-02-01,", "Say which"),
        ("B,soon,09:00", "write a date"),
    ],
)
def test_a_time_that_is_no_period_is_named(row, cause):
    with pytest.raises(TableError, match=f"line 2: .*{cause}"):
        read_timetable(EXAMS, f"Exam,Date,Start\n{row}".encode(), "t.csv")


def test_an_earlier_timetable_keeps_the_rows_that_still_fit():
    reading = Reading("t.csv")
    data = b"Exam,Date,Start\nA,2027-02-02,09:00\nB,2027-02-03,09:00"
    assert read_timetable(EXAMS, data, "t.csv", True, reading) == {"B": Placement("P3")}
    assert [each.line for each in reading.warnings] == [2]


def test_a_date_that_disagrees_with_its_period_is_pointed_out():
    reading = Reading("t.csv")
    data = b"exam,period,date,start\nB,P1,2027-02-03,09:00"
    assert read_timetable(EXAMS, data, "t.csv", reading=reading) == {"B": Placement("P1")}
    assert "those of P3" in reading.warnings[0].message


def test_rooms_without_seats_are_shared_so_that_all_fit():
    data = b'Exam,Date,Start,Rooms\nA,2027-02-03,9:00,"Main Hall, S"\nB,2027-02-03,9:00,main hall'
    assert read_timetable(EXAMS, data, "t.csv") == {
        "A": Placement("P3", (("Main Hall", 1), ("S", 2))),
        "B": Placement("P3", (("Main Hall", 1),)),
    }


@pytest.mark.parametrize("seed", range(30))
def test_seats_are_found_wherever_some_would_fit(seed):
    rng = random.Random(seed)
    truth = {
        exam: {room: rng.randint(1, 9) for room in rng.sample("RSTU", rng.randint(1, 3))}
        for exam in "ABCDEF"
    }

    def taken(seats):
        return {room: sum(each.get(room, 0) for each in seats.values()) for room in "RSTU"}

    sizes = {exam: sum(rooms.values()) for exam, rooms in truth.items()}
    named = {exam: dict.fromkeys(rooms) for exam, rooms in truth.items()}
    found = share_rooms(named, sizes=sizes, capacity=taken(truth))
    assert taken(found) == taken(truth)
    assert {exam: sum(rooms.values()) for exam, rooms in found.items()} == sizes
    assert min(count for rooms in found.values() for count in rooms.values()) >= 1


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Section,Days,Start,End\nG1,MW,9:00 am,10:15", "long"),
        ("Section,Days,Time\nG1,Mon Wed,09:00-09:50", "short"),
        ("Section,Day,Start,End\nG1,Mon,09:00,09:50\nG1,Wed,09:00,09:50", "short"),
        ("Section,Day,Start\nG1,Monday,09:00", "mon"),
        ("Section,When\nG1,Mon Wed 09:00-10:15", "long"),
    ],
)
def test_a_section_is_matched_by_days_and_times(text, code):
    assert sections.read_timetable(SECTIONS, text.encode(), "t.csv") == {"G1": Placement(code)}


@pytest.mark.parametrize(
    ("row", "cause"), [("G1,MW,09:00", "short or long"), ("G1,F,09:00", "meets on Fri 09:00")]
)
def test_times_that_fit_no_one_pattern_are_named(row, cause):
    with pytest.raises(TableError, match=f"line 2: .*{cause}"):
        sections.read_timetable(SECTIONS, f"Section,Days,Start\n{row}".encode(), "t.csv")


def test_a_sections_own_patterns_settle_a_tie():
    problem = replace(SECTIONS, events=(Section("G1", patterns=("long",)),))
    data = b"Section,Days,Start\nG1,MW,09:00"
    assert sections.read_timetable(problem, data, "t.csv") == {"G1": Placement("long")}


def test_a_class_is_matched_by_day_and_start():
    problem = CLASSES.sample()
    event, slot, room = problem.events[0], problem.slots[7], problem.rooms[0]
    day, start = slot.label.split()
    data = f"Class,Day,Time,Venue\n{event.code},{day},{start},{room.code}".encode()
    assert teaching.read_timetable(problem, data, "t.csv") == {
        event.code: Placement(slot.code, ((room.code, event.size),))
    }
