import random
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from solver.core.placements import Room
from solver.exams.editing.seating import carry_over
from solver.exams.records import Arrangement, Exam, ExamProblem
from solver.exams.scorer import score
from solver.exams.seat_rows import alternate
from solver.exams.seats import _Allocator, allocate
from solver.rosters.invigilation import duties
from tests.solver.problems import exams, periods, placed, random_problem, with_office_terms
from tests.solver.test_boards import solved
from tests.solver.test_editing import scattered

ROOMS = Room("R", 6), Room("S", 9), Room("OWN", 9, features=("separate",))


def assert_sound(problem, seating):
    """Every student has one seat in each exam, in no other's way, and is never in two at once."""
    taken, sizes = defaultdict(list), {room.code: room.seats for room in problem.rooms}
    for exam in problem.exams:
        sitting = seating[exam.code]
        assert sorted(sitting.seats) == sorted(exam.students)
        for student, seat in sitting.seats.items():
            assert 1 <= seat.number <= sizes[seat.room]
            span = sitting.start, sitting.start + timedelta(minutes=seat.minutes)
            taken[seat.room, seat.number].append(span)
            taken[student].append(span)
    for spans in taken.values():
        assert all(first[1] <= second[0] for first, second in pairwise(sorted(spans)))


def row(seating, room):
    seats = {
        s.number: code
        for code, each in seating.items()
        for s in each.seats.values()
        if s.room == room
    }
    return "".join(seats.get(number, ".") for number in range(1, max(seats) + 1))


@pytest.mark.parametrize("sizes", [[3, 3], [4, 2, 2], [3, 3, 3], [5, 4, 1, 1], [4, 1]])
def test_exams_alternate_where_the_numbers_allow(sizes):
    rows = alternate(sizes, 11)
    assert len({at for own in rows for at in own}) == sum(sizes)
    assert all(b - a > 1 for own in rows for a, b in pairwise(own))


def test_a_split_exam_goes_by_ranges_and_shares_alternately():
    problem = ExamProblem(exams(A="edcba", B="xy"), periods(), ROOMS)
    seating = allocate(problem, placed(A="P1 R:3 S:2", B="P1 R:2"), {})
    assert [seating["A"].seats[each].room for each in "abcde"] == list("RRRSS")
    assert (row(seating, "R"), row(seating, "S")) == ("ABABA", "AA")


def test_seats_stay_put_unless_they_are_taken():
    problem = ExamProblem(exams(A="abc", B="xy", C="mn"), periods(), ROOMS)
    first = allocate(problem, placed(A="P1 R:3", B="P1 R:2", C="P2 R:2"), {})
    grown = replace(problem, exams=exams(A="abc", B="wxy", C="mn"))
    second = allocate(grown, placed(A="P1 R:3", B="P1 R:3", C="P3 R:2"), first)
    assert all(first[code].seats.items() <= second[code].seats.items() for code in "ABC")
    third = allocate(grown, placed(A="P1 R:3", B="P4 R:3", C="P1 R:2"), second)
    assert [third[code].seats == second[code].seats for code in "AB"] == [True, True]
    assert {who: seat.number for who, seat in third["C"].seats.items()} == {"m": 4, "n": 2}
    assert_sound(grown, third)


def test_extra_time_in_per_cent_or_minutes_an_hour():
    assert [each.length(90) for each in (Arrangement("s", 25), Arrangement("s", 0, 10))] == [
        113,
        105,
    ]


def test_the_solver_lets_no_extended_sitting_run_into_the_next():
    events = Exam("LONG", ("s", "t"), 120), Exam("SHORT", ("s",), 60)
    problem = ExamProblem(events, periods(1, (9, 11)), ROOMS, arrangements=(Arrangement("s", 25),))
    wrong = score(problem, placed(LONG="P1 R:2", SHORT="P2 R:1"))
    assert [(v.rule, v.people) for v in wrong.violations if v.hard] == [("too_close", ())]
    assert solved(problem)["LONG"].period == "P2"


def test_the_solver_spreads_those_who_need_the_one_separate_room():
    arranged = tuple(
        Arrangement(student, 50 * (student == "a"), 0, "separate") for student in "abc"
    )
    problem = ExamProblem(
        exams(A="ax", B="by", C="cz"), periods(1, (9, 11, 13)), ROOMS, arrangements=arranged
    )
    timetable = solved(problem)
    assert (score(problem, timetable).feasible, timetable["A"].period) == (True, "P3")
    seating = allocate(problem, timetable, {})
    assert_sound(problem, seating)
    assert [seating[code].seats[code.lower()].room for code in "ABC"] == ["OWN"] * 3
    assert [(d.name, d.minutes) for d in duties(seating, 50, 2)][-2:] == [("OWN", 180), ("R", 120)]


def test_a_seat_that_is_still_in_use_is_passed_over():
    problem = ExamProblem(
        exams(A="a", B="xy"), periods(1, (9, 11)), ROOMS, arrangements=(Arrangement("a", 25),)
    )
    seating = allocate(problem, placed(A="P1 R:1", B="P2 R:2"), {})
    assert [seat.number for seat in seating["B"].seats.values()] == [2, 3]


def test_invigilators_go_by_the_ratio_and_the_least():
    events = Exam("BIG", tuple(map(str, range(101)))), Exam("FEW", ("x", "y", "z"))
    problem = ExamProblem(events, periods(), (Room("R", 200),))
    seating = allocate(problem, placed(BIG="P1 R:101", FEW="P2 R:3"), {})
    assert [each.needs for each in duties(seating, 50, 2)] == [(("", 3),), (("", 2),)]


@pytest.mark.parametrize("seed", range(30))
def test_enrolments_and_withdrawals_move_nobody_else(seed):
    rng = random.Random(seed)
    problem = ExamProblem(exams(A="cdefgh", B="stuvw"), periods(), ROOMS)
    timetable = placed(A="P1 R:4 S:2", B="P1 S:3 R:2")
    seating = allocate(problem, timetable, {})
    for _ in range(4):
        a, b = (rng.sample(codes, rng.randint(2, 7)) for codes in ("abcdefghi", "rstuvwxyz"))
        problem = replace(problem, exams=exams(A=a, B=b))
        timetable = carry_over(problem, timetable)
        if not score(problem, timetable).feasible:
            break
        earlier, seating = seating, allocate(problem, timetable, seating)
        assert_sound(problem, seating)
        for code, sitting in seating.items():
            stayed = sitting.seats.keys() & earlier[code].seats.keys()
            assert all(sitting.seats[who] == earlier[code].seats[who] for who in stayed)


def test_only_those_who_no_longer_fit_leave_a_room():
    problem = ExamProblem(exams(A="abcdefg", B="xy"), periods(), ROOMS)
    first = allocate(problem, placed(A="P1 R:6 S:1", B="P2 S:2"), {})
    second = allocate(problem, placed(A="P1 R:2 S:5", B="P1 R:2"), first)
    assert [who for who in "abcdefg" if first["A"].seats[who] != second["A"].seats[who]] == [*"ef"]
    assert_sound(problem, second)


def test_a_room_that_withdrawals_have_emptied_draws_nobody_back():
    first = allocate(ExamProblem(exams(A="abc"), periods(), ROOMS), placed(A="P1 R:2 S:1"), {})
    shrunk = ExamProblem(exams(A="ab"), periods(), ROOMS)
    second = allocate(shrunk, placed(A="P1 R:1 S:1"), first)
    third = allocate(shrunk, placed(A="P1 R:1 S:1"), second)
    assert third["A"].seats.items() < first["A"].seats.items()


def test_a_new_arrangement_moves_one_student_and_no_share():
    problem = ExamProblem(exams(A="abcde"), periods(), ROOMS)
    timetable = placed(A="P1 R:3 S:2")
    first = allocate(problem, timetable, {})["A"]
    arranged = replace(problem, arrangements=(Arrangement("d", room="separate"),))
    second = allocate(arranged, timetable, {"A": first})["A"]
    assert [who for who in "abcde" if first.seats[who] != second.seats[who]] == ["d"]
    assert second.shares() == first.shares() == replace(second, counted_in={}).shares()


@pytest.mark.parametrize("seed", range(40))
def test_leaving_undisturbed_exams_alone_is_as_seating_them_again(seed, monkeypatch):
    rng, problem = random.Random(seed), random_problem(seed, count=14)
    if seed % 2:
        problem = with_office_terms(problem, seed)
    _, before = scattered(problem, rng)
    earlier = allocate(problem, before, {})
    _, elsewhere = scattered(problem, rng)
    after = before | {code: elsewhere[code] for code in rng.sample(sorted(before), 2)}
    quickly = allocate(problem, after, earlier)
    assert earlier == allocate(problem, before, {})
    monkeypatch.setattr(_Allocator, "_old_seats_suit", lambda self, seated: False)
    assert quickly == allocate(problem, after, earlier)


def test_an_undisturbed_exam_shares_its_seating_with_the_earlier_one():
    problem = ExamProblem(exams(A="abc", B="xy"), periods(), ROOMS)
    earlier = allocate(problem, placed(A="P1 R:3", B="P1 S:2"), {})
    assert allocate(problem, placed(A="P1 R:3", B="P2 S:2"), earlier)["A"] is earlier["A"]
