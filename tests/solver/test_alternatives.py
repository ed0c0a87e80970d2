"""Seats with gaps, in overlapping periods and for head counts, and alternative sittings."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import combinations, pairwise

import pytest

from solver.core.placements import Placement, Room
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Journey, Period
from solver.exams.scorer import hard_violations, score
from solver.exams.seats import allocate
from solver.exams.weights import Weights
from solver.rosters.invigilation import duties
from tests.solver.problems import MONDAY, exams, periods, placed
from tests.solver.test_seats import row

CLASHES = Weights(clash=500)
HALL = Room("R", 9)


def at(hours):
    return MONDAY + timedelta(hours=hours)


OVERLAPPING = Period("LONG", at(9), 180), Period("EARLY", at(9), 60), Period("LATE", at(11.5), 60)


def spaced(code, students, minutes=120):
    return Exam(code, tuple(students), minutes, seating="spaced")


def offers(seating):
    """Each alternative's hours after Monday's midnight and its room, or None if there is none."""
    return {
        (person, code): each.start
        and ((each.start - MONDAY) / timedelta(hours=1), each.seats[0].room)
        for code, sitting in seating.items()
        for person, each in sitting.alternatives.items()
    }


def test_a_spaced_exam_has_gaps_in_a_full_shared_room():
    problem = ExamProblem((spaced("A", "abc"), *exams(B="xy", C="z")), periods(), (HALL,))
    assert (
        row(allocate(problem, placed(A="P1 R:3", B="P1 R:2", C="P1 R:1"), {}), "R") == "A.A.A.BCB"
    )


def test_spaced_seats_are_spread_over_the_room():
    problem = ExamProblem((spaced("A", "abc"),), periods(), (Room("R", 9, spaced_seats=3),))
    assert row(allocate(problem, placed(A="P1 R:3"), {}), "R") == "A..A..A"


def test_a_late_student_of_a_spaced_exam_moves_nobody():
    problem = ExamProblem((spaced("A", "bc"), *exams(B="xy")), periods(), (HALL,))
    first = allocate(problem, placed(A="P1 R:2", B="P1 R:2"), {})
    grown = replace(problem, exams=(spaced("A", "abc"), *exams(B="xy")))
    second = allocate(grown, placed(A="P1 R:3", B="P1 R:2"), first)
    assert all(first[code].seats.items() <= second[code].seats.items() for code in "AB")
    assert second["A"].seats["a"].number == 5


def test_students_move_up_when_a_spaced_exam_needs_their_seats():
    problem = ExamProblem((spaced("A", "abc"), *exams(B="xyz", C="mn")), periods(), (HALL,))
    first = allocate(problem, placed(A="P2 R:3", B="P1 R:3", C="P1 R:2"), {})
    assert [seat.number for seat in first["B"].seats.values()] == [1, 3, 5]
    assert row(allocate(problem, placed(A="P1 R:3", B="P1 R:3"), first), "R") == "A.A.A.BBB"


def test_a_room_without_space_for_the_gaps_is_named():
    problem = ExamProblem((spaced("A", "abcdef"),), periods(), (HALL,))
    seating = allocate(problem, placed(A="P1 R:6"), {})
    assert (row(seating, "R"), seating["A"].crowded) == ("AAA.A.A.A", ["R"])
    changed = replace(problem, exams=(spaced("A", "bcdefg"),))
    later = allocate(changed, placed(A="P1 R:6"), seating)
    assert all(later["A"].seats[who] == seating["A"].seats[who] for who in "bcdef")


def test_an_exam_that_needs_no_room_has_no_seat_or_duty_but_has_extra_time():
    problem = ExamProblem(
        (Exam("A", ("a",), seating="none"),),
        periods(),
        (HALL,),
        arrangements=(Arrangement("a", 25, room="separate"),),
    )
    seating = allocate(problem, placed(A="P1"), {})
    seat = seating["A"].seats["a"]
    assert (seat.room, seat.number, seat.minutes, duties(seating, 50, 2)) == ("", 0, 150, ())
    assert score(problem, placed(A="P1")).feasible


def test_nine_hundred_who_are_mostly_not_listed_are_seated_and_watched_in_small_rooms():
    rooms = tuple(Room(f"R{number}", 30) for number in range(30))
    problem = ExamProblem((Exam("A", ("a",), seats=900),), periods(), rooms, most_rooms=30)
    seating = allocate(problem, {"A": Placement("P1", tuple((r.code, 30) for r in rooms))}, {})
    assert len({*seating["A"].seats.values(), *seating["A"].unlisted}) == 900
    assert [duty.needs for duty in duties(seating, 10, 1)] == [(("", 3),)] * 30


def test_a_late_student_leaves_the_seats_of_a_later_overlapping_exam_alone():
    events = Exam("A", ("a",), 180), Exam("B", ("x", "y"), 60)
    problem = ExamProblem(events, OVERLAPPING, (HALL,))
    first = allocate(problem, placed(A="LONG R:1", B="LATE R:2"), {})
    grown = replace(problem, exams=(Exam("A", ("a", "b"), 180), events[1]))
    assert row(allocate(grown, placed(A="LONG R:2", B="LATE R:2"), first), "R") == "ABBA"


def test_a_duty_covers_the_exams_that_overlap_in_its_room():
    events = Exam("A", ("a",), 180), Exam("B", ("b", "c"), 60), Exam("C", ("d", "e", "f"), 60)
    problem = ExamProblem(events, OVERLAPPING, (HALL,))
    seating = allocate(problem, placed(A="LONG R:1", B="EARLY R:2", C="LATE R:3"), {})
    assert [(d.span, d.needs) for d in duties(seating, 1, 1)] == [((at(9), at(12.5)), (("", 4),))]


@pytest.fixture
def clash():
    """s and t sit A and the shorter B, at 09:00. The periods are at 09:00, 13:00 and 16:00."""
    events = Exam("A", ("a", "s", "t")), Exam("B", ("b", "s", "t"), 60), Exam("C", ("c",))
    return ExamProblem(events, periods(), (HALL, Room("S", 20)), weights=CLASHES)


PLACED = placed(A="P1 R:3", B="P1 S:3", C="P2 R:1")


def test_those_who_clash_sit_the_shorter_exam_together_in_a_room_that_is_open(clash):
    seating = allocate(clash, PLACED, {})
    assert offers(seating) == {("s", "B"): (13, "R"), ("t", "B"): (13, "R")}
    assert (list(seating["B"].seats), seating["B"].shares()["s"]) == (["b"], "S")


def test_a_clash_without_a_weight_has_no_alternative(clash):
    assert offers(allocate(replace(clash, weights=Weights()), PLACED, {})) == {}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"least_break": 121}, (16, "R")),
        ({"arrangements": (Arrangement("s", 125),)}, (16, "R")),
        ({"absences": (Absence("s", ("P2", "P3")),)}, (33, "R")),
        ({"absences": (Absence("s", ("P1", "P5"), only=True),)}, (37, "R")),
        ({"absences": (Absence("s", ("P1",), only=True),)}, None),
        ({"share_rooms": False}, (13, "S")),
        ({"turnaround": 121}, (13, "S")),
        ({"share_rooms": False, "rooms": (HALL, Room("S", 20, reserved=True))}, (16, "R")),
        ({"share_rooms": False, "rooms": (HALL, Room("S", 20, unavailable=("P2",)))}, (16, "R")),
        (
            {
                "share_rooms": False,
                "rooms": (Room("R", 9, "North"), Room("S", 20, "South")),
                "journeys": (Journey("North", "South", 121),),
                "time_to_travel": True,
            },
            (16, "R"),
        ),
        (
            {
                "rooms": (HALL, Room("S", 20), Room("OWN", 5, features=("separate",))),
                "arrangements": (Arrangement("s", room="separate"),),
            },
            (13, "OWN"),
        ),
    ],
)
def test_an_alternative_keeps_the_rules(clash, change, expected):
    assert offers(allocate(replace(clash, **change), PLACED, {}))["s", "B"] == expected


def test_the_other_exam_is_moved_if_only_it_can_be(clash):
    lab = Room("S", 20, features=("pc",), unavailable=("P2", "P3", "P4", "P5", "P6"))
    events = Exam("A", ("s",), features=("desk",)), Exam("B", ("s",), 60, features=("pc",))
    problem = replace(clash, exams=events, rooms=(Room("R", 9, features=("desk",)), lab))
    assert offers(allocate(problem, placed(A="P1 R:1", B="P1 S:1"), {})) == {("s", "A"): (13, "R")}


def test_an_alternative_stays_put_though_a_nearer_one_comes_free(clash):
    first = allocate(replace(clash, absences=(Absence("s", ("P2",)),)), PLACED, {})
    assert set(offers(first).values()) == {(16, "R")}
    assert allocate(clash, PLACED, first) == first


def test_a_late_student_does_not_take_the_seat_of_an_alternative(clash):
    first = allocate(clash, PLACED, {})
    grown = replace(clash, exams=(*clash.exams[:2], Exam("C", ("c", "d"))))
    second = allocate(grown, PLACED | placed(C="P2 R:2"), first)
    assert second["B"] == first["B"]


def test_a_cohort_gets_a_seat_for_each_student(clash):
    events = Exam("A", seats=25, cohorts=("Y1",)), Exam("B", minutes=60, seats=25, cohorts=("Y1",))
    seating = allocate(replace(clash, exams=events), placed(A="P1 R:5 S:20", B="P1 R:25"), {})
    assert len(set(seating["B"].alternatives["cohort Y1"].seats)) == 25


def random_plan(seed):
    """Return a problem, and a timetable for it that may have clashes but keeps the hard rules."""
    rng = random.Random(seed)
    times = [(9, 180), (9, 60), (10.5, 60), (11.5, 60), (13, 120), (15.25, 120)]
    slots = [
        Period(f"P{day}{number}", at(24 * day + hour), minutes)
        for day in range(rng.randint(1, 2))
        for number, (hour, minutes) in enumerate(times)
    ]
    codes, students = [each.code for each in slots], [f"s{number}" for number in range(30)]
    rooms = [
        Room(
            f"R{number}",
            seats=rng.randint(8, 25),
            unavailable=tuple(rng.sample(codes, rng.randint(0, 1))),
            features=("pc",) if number < 2 else (),
            spaced_seats=rng.choice([0, 0, 4]),
        )
        for number in range(4)
    ]
    problem = ExamProblem(
        exams=tuple(
            Exam(
                f"E{number}",
                tuple(rng.sample(students, rng.randint(1, 8))),
                minutes=rng.choice([60, 60, 120, 180]),
                features=rng.choice([(), (), ("pc",)]),
                seats=rng.choice([0, 0, 9]),
                seating=rng.choice(["", "", "spaced", "spaced", "none"]),
            )
            for number in range(14)
        ),
        periods=tuple(slots),
        rooms=(*rooms, Room("FEW", 3, features=("small-group",))),
        weights=CLASHES,
        absences=(Absence("s1", tuple(rng.sample(codes, 2))),),
        arrangements=(Arrangement("s2", 25), Arrangement("s3", room="small-group")),
        share_rooms=rng.random() < 0.7,
        turnaround=rng.choice([0, 0, 20]),
        least_break=rng.choice([0, 15]),
    )
    timetable = {}
    for exam in problem.exams:
        for _ in range(15):
            first, second = (room.code for room in rng.sample(rooms, 2))
            part = rng.choice([0, exam.size // 2])
            seats = ((first, exam.size - part), (second, part))[: 2 if part else 1]
            placement = Placement(rng.choice(codes), seats if exam.needs_room else ())
            tried = timetable | {exam.code: placement}
            if all(each.rule == "unplaced" for each in hard_violations(problem, tried)):
                timetable = tried
                break
    return problem, timetable


def visits(problem, seating):
    """Yield each exam, person, seat, start and end."""
    for code, sitting in seating.items():
        found = [(who, seat, sitting.start) for who, seat in sitting.seats.items()]
        found += [(None, seat, sitting.start) for seat in sitting.unlisted]
        for who, each in sitting.alternatives.items():
            found += [(who, seat, each.start) for seat in each.seats]
        for who, seat, start in found:
            end = start + timedelta(minutes=seat.minutes)
            yield problem.exams[problem.index[code]], who, seat, start, end


def assert_sound(problem, timetable, seating):
    rooms = {room.code: room for room in problem.rooms}
    diaries, in_room = defaultdict(list), defaultdict(list)
    for exam, who, seat, start, end in visits(problem, seating):
        if who:
            diaries[who].append((start, end))
        if exam.needs_room:
            assert 1 <= seat.number <= rooms[seat.room].seats
            assert rooms[seat.room].purpose or set(exam.features) <= set(rooms[seat.room].features)
            in_room[seat.room].append((exam, seat.number, start, end))
    for diary in diaries.values():
        assert all(first[1] <= second[0] for first, second in pairwise(sorted(diary)))
    crowded = {room for sitting in seating.values() for room in sitting.crowded}
    for room, stays in in_room.items():
        for (a, a_seat, a_start, a_end), (b, b_seat, b_start, b_end) in combinations(stays, 2):
            if a_start < b_end and b_start < a_end:
                assert a_seat != b_seat
                if "spaced" in (a.seating, b.seating) and room not in {"FEW", *crowded}:
                    assert abs(a_seat - b_seat) > 1
    for code, sitting in seating.items():
        exam = problem.exams[problem.index[code]]
        assert sorted([*sitting.seats, *sitting.alternatives]) == sorted(exam.students)
        assert len(sitting.unlisted) == (exam.size - len(exam.students) if exam.needs_room else 0)
    assert len(offers(seating)) == score(problem, timetable).count("clash")


@pytest.mark.parametrize("seed", range(40))
def test_no_seat_or_student_is_used_twice_and_every_clash_is_answered(seed):
    problem, timetable = random_plan(seed)
    seating = allocate(problem, timetable, {})
    assert_sound(problem, timetable, seating)
    again = allocate(problem, timetable, seating)
    assert Counter(visits(problem, again)) == Counter(visits(problem, seating))
    # The seats of an unrelated plan are the worst that could be carried over.
    unrelated = allocate(*random_plan(seed + 1000), {})
    assert_sound(problem, timetable, allocate(problem, timetable, unrelated))
