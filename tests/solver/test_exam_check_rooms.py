"""What the check says of unshared, spaced and reserved rooms, and of rules on rooms."""

import pytest

from solver.core.placements import Pin, Room
from solver.exams.records import Arrangement, Exam, Rule
from tests.solver.exam_cases import CLOSE, OVERLAPPING, findings, obstacle, sized, timed

HALL, LAB = Room("HALL", 10), Room("LAB", 4, features=("pc",))
COLLEGE = tuple(Room(f"R{at}", 40) for at in range(35))
PAIR = sized("A", 3), sized("B", 3)
SAME_ROOM, SAME_PERIOD = Rule("same_room", ("A", "B")), Rule("same_period", ("A", "B"))
IN_TURN = Pin("A", "P1", ("HALL",)), Pin("B", "P2", ("HALL",))


def singles(codes, **parts):
    return [sized(code, 1, **parts) for code in codes]


def test_unshared_rooms_run_out():
    found = obstacle(singles("ABCD"), rooms=(HALL,), share_rooms=False)
    assert "at least 4 room-sittings" in found.cause
    assert found.cause.endswith("(HALL) offer them only 3.")
    assert "share_rooms" in found.remedy
    assert findings(singles("ABCD"), rooms=(HALL,)) == []


def test_unshared_large_rooms_run_out():
    exams = [*(sized(code, 5) for code in "ABCD"), sized("E", 1)]
    found = obstacle(exams, rooms=(HALL, LAB), share_rooms=False, most_rooms=1)
    assert found.events == tuple("ABCD")
    assert "(HALL)" in found.cause


def test_a_group_has_more_exams_than_there_are_unshared_rooms():
    rules = (Rule("same_period", tuple("ABC")),)
    found = obstacle(singles("ABC"), rooms=(HALL, LAB), rules=rules, share_rooms=False)
    assert "no period has the 3 suitable rooms" in found.cause
    assert "share_rooms" in found.remedy


def test_an_exam_without_a_room_needs_no_seat():
    exams = [*singles("ABC"), sized("ONLINE", 500, seating="none", features=("webcam",))]
    assert findings(exams, rooms=(HALL,), share_rooms=False) == []
    assert findings(exams, seat_limit=1) == []


def test_spacing_makes_an_exam_too_large():
    found = obstacle([sized("A", 6, seating="spaced", title="Torts")], rooms=(HALL,))
    assert found.cause.endswith("is 5 seats (HALL). Seating is spaced for Torts (A).")
    assert "spaced_seats" in found.remedy
    roomy = Room("HALL", 10, spaced_seats=6)
    assert findings([sized("A", 6, seating="spaced")], rooms=(roomy,)) == []


def test_spacing_uses_up_the_seats():
    found = obstacle([sized(code, 4, seating="spaced") for code in "ABCD"], rooms=(HALL,))
    assert "need 32 seats in all, but the periods have 30. Seating is spaced" in found.cause


@pytest.mark.parametrize(
    ("exam", "remedy"),
    [
        (sized("A", 900), "(most_rooms) to 23, for the plan or for this exam alone"),
        (sized("A", 900, most_rooms=22), "the exam's own most_rooms to 23"),
        (sized("A", 600, seating="spaced"), "(most_rooms) to 30"),
        (sized("A", 1201), "two sittings (set its sittings to 2)"),
        (sized("A", 1201, sitting_of="A"), "two sittings are not enough"),
    ],
)
def test_the_number_of_rooms_that_would_do_is_given(exam, remedy):
    assert remedy in obstacle([exam], rooms=COLLEGE).remedy


def test_an_exam_may_have_more_rooms_than_the_plan_allows():
    assert findings([sized("A", 900, most_rooms=23)], rooms=COLLEGE) == []


def test_a_reserved_room_is_only_for_those_who_ask():
    rooms = Room("HALL", 10, reserved=True), LAB
    exams, asks = [sized("A", 5), sized("B", 5)], Rule("rooms", ("B",), ("HALL",))
    found = obstacle(exams, rooms=rooms, rules=(asks,))
    assert found.events == ("A",)
    assert "HALL is reserved" in found.cause
    assert "stop reserving it" in found.remedy


def test_the_unreserved_rooms_run_out():
    rooms = Room("HALL", 10, reserved=True), LAB
    exams, asks = [sized(code, 4) for code in "ABCDE"], Rule("rooms", ("E",), ("HALL",))
    found = obstacle(exams, rooms=rooms, rules=(asks,))
    assert "need 16 seats in all, but the rooms open to them (LAB) have 12" in found.cause
    assert "HALL is reserved" in found.cause


def test_exams_kept_to_some_periods_outnumber_their_seats():
    early = Rule("periods", tuple("ABC"), ("P1", "P2"))
    found = obstacle([sized(code, 7) for code in "ABC"], rooms=(HALL,), rules=(early,))
    assert "21 seats are needed for A, B and C" in found.cause
    assert "at 09:00 and Mon 11 Jan at 11:15. Those periods have 20." in found.cause


def test_overlapping_periods_share_their_seats():
    found = obstacle(
        [sized(code, 8) for code in "ABC"], timed((9, 120), (10, 120), (13, 120)), rooms=(HALL,)
    )
    assert "need 24 seats in all, but the periods have 20. Periods that overlap" in found.cause


def test_pinned_exams_that_overlap_outnumber_the_seats():
    exams = sized("A", 8, minutes=180), sized("B", 8, minutes=60)
    found = obstacle(exams, OVERLAPPING, rooms=(HALL, LAB), pins=(Pin("A", "P1"), Pin("B", "P2")))
    assert "16 seats are needed at once for A and B, on Mon 11 Jan at 11:30" in found.cause


@pytest.mark.parametrize(
    ("exams", "share_rooms", "count"),
    [(singles("ABC"), False, "only 2."), ([sized(code, 7) for code in "ABC"], True, "have 20.")],
)
def test_a_turnaround_costs_a_room_its_middle_period(exams, share_rooms, count):
    found = obstacle(exams, rooms=(HALL,), share_rooms=share_rooms, turnaround=16)
    assert f"{count} With 16 minutes to turn it around" in found.cause
    assert "(turnaround)" in found.remedy
    assert findings(exams, rooms=(HALL,), share_rooms=share_rooms, turnaround=15) == []


def test_pins_leave_no_turnaround():
    found = obstacle(PAIR, rooms=(HALL, LAB), pins=IN_TURN, turnaround=30)
    assert "A and B both need HALL, which takes 30 minutes to turn around." in found.cause
    assert "(turnaround)" in found.remedy


def test_no_room_suits_both():
    exams, kept = (sized("A", 3, features=("pc",)), PAIR[1]), Rule("rooms", ("B",), ("HALL",))
    found = obstacle(exams, rooms=(HALL, LAB), rules=(SAME_ROOM, kept))
    assert "A and B must be in the same room, but no room suits" in found.cause


def test_the_common_room_is_too_small():
    rules = SAME_ROOM, Rule("rooms", ("A",), ("HALL", "LAB")), Rule("rooms", ("B",), ("LAB", "R0"))
    found = obstacle([sized("A", 5), sized("B", 5)], rooms=(HALL, LAB, COLLEGE[0]), rules=rules)
    assert "the rooms that suit them all (LAB) are too small" in found.cause


def test_one_room_at_one_time_must_be_shared_and_large_enough():
    parts = {"rooms": (HALL, LAB), "rules": (SAME_ROOM, SAME_PERIOD), "most_rooms": 1}
    assert findings(PAIR, **parts) == []
    assert "share_rooms" in obstacle(PAIR, share_rooms=False, **parts).remedy
    found = obstacle([sized("A", 6), sized("B", 6)], **parts)
    assert "they need 12 seats, and can have 10 in 1 room" in found.cause


def test_one_unshared_room_has_too_few_sittings():
    rules = (Rule("same_room", tuple("ABCD")),)
    found = obstacle(singles("ABCD"), rooms=(HALL, LAB), rules=rules, share_rooms=False)
    assert "it has only 3 sittings" in found.cause


def test_one_room_cannot_be_turned_around_between_consecutive_exams():
    rules = SAME_ROOM, Rule("consecutive", ("A", "B"))
    found = obstacle(PAIR, rooms=(HALL, LAB), rules=rules, turnaround=30)
    assert "must follow each other directly" in found.cause
    assert "both need the same room, which takes 30 minutes" in found.cause


EXTRA = (Arrangement("A0", percent=25),)


def test_extra_time_runs_into_a_pinned_room_that_is_full():
    parts = {"rooms": (HALL, LAB), "pins": IN_TURN, "arrangements": EXTRA}
    found = obstacle([sized("A", 3), sized("B", 10)], **parts)
    assert found.private
    assert "both need HALL, where students with extra time" in found.cause
    assert findings([sized("A", 3), sized("B", 9)], **parts) == []


def test_extra_time_can_only_go_last_if_every_sitting_is_full():
    exams = [sized(code, 10) for code in "ABC"]
    assert findings(exams, rooms=(HALL,), arrangements=EXTRA) == []
    found = obstacle(exams, rooms=(HALL,), arrangements=(*EXTRA, Arrangement("B0", percent=25)))
    assert found.private
    assert "has extra time, for which no seats are spare on Mon 11 Jan at 11:15" in found.cause
    assert "separate or small-group room" in found.remedy


def test_a_side_room_with_spaced_seats_holds_no_whole_exam():
    side = Room("SIDE", 20, features=("small-group",), spaced_seats=10)
    assert "is 4 seats (LAB)" in obstacle([sized("A", 5)], CLOSE, rooms=(LAB, side)).cause


def test_an_empty_exam_needs_no_room():
    assert findings([Exam("A", features=("pc",))], rooms=(HALL,)) == []
