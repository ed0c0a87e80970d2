import random
from collections import defaultdict
from datetime import datetime

import solver
from solver.core.placements import Placement, Room
from solver.core.score import headcount_of
from solver.exams.records import Exam, ExamProblem, Period
from tests.plain_university import plain_university
from timetabler.kinds.exams.display import DISPLAY
from timetabler.kinds.exams.strain import BackToBacks
from timetabler.timetables.tiles import season_of


def season(*starts, exams=1, rooms=(), **options):
    periods = [Period(f"P{day}-{hour}", datetime(2030, 1, day, hour), 60) for day, hour in starts]
    listed = [Exam(f"E{n:02}", (f"s{n}",), title=f"Paper {n}") for n in range(exams)]
    timetable = {exam.code: Placement(periods[0].code) for exam in listed}
    problem = ExamProblem(tuple(listed), tuple(periods), rooms)
    return season_of(DISPLAY, problem, timetable, **options)


def codes(found):
    (rows,) = found.blocks
    return [[box[0].target.code if box else None for box in boxes] for _, boxes in rows]


def tiles(found):
    return [tile for rows in found.blocks for _, boxes in rows for box in boxes for tile in box]


def test_a_short_day_keeps_its_sitting_under_the_right_time():
    found = season((7, 9), (7, 14), (8, 14))
    assert found.columns == ["09:00", "14:00"]
    assert codes(found) == [["P7-9", "P7-14"], [None, "P8-14"]]


def test_days_with_their_own_times_are_numbered_by_sitting_and_say_their_times():
    found = season((7, 9), (7, 14), (8, 10))
    assert found.columns == ["Sitting 1", "Sitting 2"]
    assert codes(found)[1] == ["P8-10", None]
    assert [tile.target.heading for tile in tiles(found)] == ["09:00", "14:00", "10:00"]


def test_a_tile_shows_its_load_against_the_seats():
    full, empty = tiles(season((7, 9), (8, 9), exams=30, rooms=(Room("HALL", 120),)))
    assert (full.says, full.note, full.percent) == ("30 exams", "30 students", 25)
    assert (empty.state, empty.percent) == ("vacant", 0)


def test_a_tile_says_how_many_of_its_exams_break_a_rule():
    (tile,) = tiles(season((7, 9), exams=30, broken={"E20", "E21"}))
    assert (tile.state, tile.says, tile.note) == ("broken", "✕ 2 break a rule", "30 exams")


def test_a_long_season_is_set_in_blocks_side_by_side():
    found = season(*[(day, 9) for day in range(1, 32)])
    assert [len(rows) for rows in found.blocks] == [16, 15]


def test_periods_that_overlap_are_told_apart_by_their_ends():
    times = {"LONG": (9, 180), "SHORT": (9, 60), "LATE": (11, 120)}
    periods = [
        Period(code, datetime(2030, 1, 7, at), length) for code, (at, length) in times.items()
    ]
    found = season_of(DISPLAY, ExamProblem((Exam("ART"),), tuple(periods)), {})
    assert [each.replace("\N{EN DASH}", " to ") for each in found.columns] == [
        "09:00 to 10:00",
        "09:00 to 12:00",
        "11:00 to 13:00",
    ]
    assert codes(found) == [["SHORT", "LONG", "LATE"]]


def test_the_tiles_count_the_back_to_backs_that_the_scorer_finds():
    problem, rng = plain_university(students=200), random.Random(1)
    timetable = {exam.code: Placement(rng.choice(problem.periods).code) for exam in problem.exams}
    by_later_period = defaultdict(list)
    for violation in solver.score(problem, timetable).violations:
        if violation.rule == "back_to_back":
            by_later_period[timetable[violation.events[1]].slot].append(violation)
    assert by_later_period
    assert BackToBacks(problem)(timetable) == {
        period: f"{headcount_of(found)} back-to-back" for period, found in by_later_period.items()
    }
