"""The scorer's terms on rooms, each with values worked out by hand."""

import pytest

from solver.core.placements import Pin, Room
from solver.exams.records import Arrangement, Rule
from tests.solver.exam_cases import OVERLAPPING, broken, costs, scored, sized, weights
from tests.solver.problems import placed

HALL, LAB, HUT = Room("HALL", 10, "Main"), Room("LAB", 4, "Main"), Room("HUT", 4, "Annexe")
ROOMS = HALL, LAB, HUT
PAIR = sized("A", 3), sized("B", 3)
LONG_AND_SHORT = sized("A", 6, minutes=180), sized("B", 4, minutes=60)


def test_rooms_may_be_unshared():
    timetable = placed(A="P1 HALL:3", B="P1 HALL:3")
    assert broken(scored(timetable, PAIR, rooms=ROOMS)) == []
    assert broken(scored(timetable, PAIR, rooms=ROOMS, share_rooms=False)) == [("room_shared", 2)]


@pytest.mark.parametrize(
    ("spaced_seats", "others", "expected"),
    [
        (0, 4, []),  # 3 students fill 6 of the 10 seats
        (0, 5, [("room_overfull", 1)]),
        (4, 2, []),  # they fill 7.5, and so 8
        (4, 3, [("room_overfull", 1)]),
    ],
)
def test_spaced_students_fill_their_share_of_a_room(spaced_seats, others, expected):
    exams = sized("A", 3, seating="spaced"), sized("B", others)
    rooms = (Room("HALL", 10, spaced_seats=spaced_seats),)
    assert (
        broken(scored(placed(A="P1 HALL:3", B=f"P1 HALL:{others}"), exams, rooms=rooms)) == expected
    )


def test_every_other_seat_of_five_is_three():
    exams, rooms = [sized("A", 3, seating="spaced")], (Room("R", 5),)
    assert broken(scored(placed(A="P1 R:3"), exams, rooms=rooms)) == []


def test_an_online_exam_has_a_period_and_no_room():
    online = [sized("A", 3, seating="none")]
    assert broken(scored(placed(A="P1"), online, rooms=ROOMS)) == []
    assert broken(scored(placed(A="P1"), online, seat_limit=1)) == []
    assert broken(scored(placed(A="P1 HALL:3"), online, rooms=ROOMS)) == [("needs_no_room", 1)]


def test_an_online_exam_needs_no_side_room():
    online, separate = [sized("A", 3, seating="none")], (Arrangement("A0", room="separate"),)
    assert broken(scored(placed(A="P1"), online, rooms=ROOMS, arrangements=separate)) == []


@pytest.mark.parametrize(
    ("own", "plan", "expected"),
    [(0, 2, [("too_many_rooms", 1)]), (3, 1, []), (2, 4, [("too_many_rooms", 1)])],
)
def test_an_exam_may_have_its_own_most_rooms(own, plan, expected):
    timetable, exams = placed(A="P1 HALL:1 LAB:1 HUT:1"), [sized("A", 3, most_rooms=own)]
    assert broken(scored(timetable, exams, rooms=ROOMS, most_rooms=plan)) == expected


@pytest.mark.parametrize(
    ("wish", "expected"),
    [
        ({"split": 1, "split_squared": 10}, {"split": 2 + 40}),
        ({"split_buildings": 7}, {"split_buildings": 7}),
        ({"small_part": 5, "small_part_students": 3}, {"small_part": 10}),  # B is not split
        ({"room_opened": 3}, {"room_opened": 12}),  # three in P1, and one in P2
    ],
)
def test_the_wishes_on_rooms(wish, expected):
    exams = sized("A", 6), sized("B", 1), sized("C", 1)
    timetable = placed(A="P1 HALL:3 LAB:2 HUT:1", B="P1 HALL:1", C="P2 HALL:1")
    assert costs(scored(timetable, exams, rooms=ROOMS, weights=weights(**wish))) == expected


@pytest.mark.parametrize(
    ("features", "parts", "expected"),
    [
        ((), {}, [("reserved", 1)]),
        (("pc",), {}, []),
        ((), {"rules": (Rule("rooms", ("A",), ("PC",), weight=1),)}, []),
        ((), {"pins": (Pin("A", "P1", ("PC",)),)}, []),
    ],
)
def test_a_reserved_room_must_be_asked_for(features, parts, expected):
    rooms, exams = (
        (Room("PC", 5, features=("pc",), reserved=True),),
        [sized("A", 3, features=features)],
    )
    assert broken(scored(placed(A="P1 PC:3"), exams, rooms=rooms, **parts)) == expected


@pytest.mark.parametrize(
    ("b", "expected"),
    [("P2 HALL:3", []), ("P2 HALL:2 LAB:1", []), ("P2 LAB:3", [("same_room", 1)])],
)
def test_the_same_room_may_be_one_of_several(b, expected):
    rules = (Rule("same_room", ("A", "B")),)
    assert broken(scored(placed(A="P1 HALL:3", B=b), PAIR, rooms=ROOMS, rules=rules)) == expected


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"rooms": (HALL,)}, []),
        ({"rooms": (Room("HALL", 9),)}, [("room_overfull", 1)]),
        ({"rooms": (HALL,), "share_rooms": False}, [("room_in_use", 1)]),
        ({"rooms": (HALL,), "rules": (Rule("own_room", ("A",)),)}, [("room_in_use", 1)]),
        ({"rooms": (HALL,), "turnaround": 1}, [("room_in_use", 1)]),
        # A is still going on when the room closes.
        ({"rooms": (Room("HALL", 10, unavailable=("P2",)),)}, [("room_unavailable", 1)] * 2),
    ],
)
def test_exams_of_overlapping_periods_meet_in_a_room(parts, expected):
    timetable = placed(A="P1 HALL:6", B="P2 HALL:4")
    assert broken(scored(timetable, LONG_AND_SHORT, OVERLAPPING, **parts)) == expected


def test_a_seat_limit_counts_exams_that_are_still_going_on():
    result = scored(placed(A="P1", B="P2"), LONG_AND_SHORT, OVERLAPPING, seat_limit=8)
    assert broken(result) == [("period_overfull", 2)]


@pytest.mark.parametrize(("turnaround", "expected"), [(15, []), (16, [("room_in_use", 1)])])
def test_a_turnaround_runs_from_the_end_of_the_exam(turnaround, expected):
    timetable = placed(A="P1 HALL:3", B="P2 HALL:3")
    assert broken(scored(timetable, PAIR, rooms=ROOMS, turnaround=turnaround)) == expected


@pytest.mark.parametrize(
    ("percent", "later", "expected"),
    [(25, 8, []), (25, 9, [("held_over", 1)]), (25, 10, [("held_over", 2)]), (12, 10, [])],
)
def test_extra_time_holds_seats_into_the_next_sitting(percent, later, expected):
    result = scored(
        placed(A="P1 HALL:3", B=f"P2 HALL:{later}"),
        [sized("A", 3), sized("B", later)],
        rooms=ROOMS,
        arrangements=(Arrangement("A0", percent), Arrangement("A1", percent)),
    )
    assert broken(result) == expected
    assert all(each.private for each in result.violations)
