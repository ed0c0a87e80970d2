import random
from itertools import combinations, product

import pytest

from solver.core.placements import Room
from solver.exams.diagnosis import diagnose
from solver.exams.records import Exam, ExamProblem, Rule
from tests.solver.problems import exams, periods

TWO_PERIODS = periods(1, (9, 13))
SMALL, LARGE = Room("SMALL", 10), Room("LARGE", 100)


def alone(sizes, rooms, *, features=(), rules=(), most_rooms=1):
    """Two periods, and exams of these sizes that share no student and may share no room."""
    papers = tuple(
        Exam(f"E{at}", tuple(f"{at}-{n}" for n in range(size)), features=features)
        for at, size in enumerate(sizes)
    )
    own_room = Rule("own_room", tuple(exam.code for exam in papers))
    return ExamProblem(papers, TWO_PERIODS, rooms, rules=(own_room, *rules), most_rooms=most_rooms)


@pytest.mark.parametrize(
    ("problem", "needed", "offered"),
    [
        (alone([1] * 5, (SMALL, LARGE)), 5, 4),
        (alone([11, 11, 11, 1], (SMALL, LARGE)), 3, 2),
        (alone([101, 1, 1, 1], (SMALL, LARGE), most_rooms=2), 5, 4),
        (alone([1] * 3, (SMALL, Room("PC", 9, features=("pc",))), features=("pc",)), 3, 2),
        (alone([1] * 4, (SMALL, Room("SHUT", 9, unavailable=("P1",)))), 4, 3),
    ],
)
def test_room_sittings_are_counted(problem, needed, offered):
    (found,) = diagnose(problem).findings
    assert found.certain
    assert f"at least {needed} room-sittings" in found.cause
    assert found.cause.endswith(f"only {offered}.")


def test_exams_held_together_need_their_rooms_at_once():
    together = Rule("same_period", ("E0", "E1", "E2"))
    (found,) = diagnose(alone([1] * 3, (SMALL, LARGE), rules=(together,))).findings
    assert "no period has the 3 suitable rooms" in found.cause


def test_the_empty_seats_of_an_own_room_are_lost_to_others():
    rules = (Rule("own_room", ("A",)),)
    problem = ExamProblem(exams(A="a", B="bcd", C="ef"), TWO_PERIODS, (Room("R", 4),), rules)
    (found,) = diagnose(problem).findings
    assert "at least 9 seats in all, but the periods have 8" in found.cause


def test_seats_are_counted_by_feature():
    papers = tuple(Exam(code, (code, code * 2), features=("pc",)) for code in "ABC")
    rooms = LARGE, Room("PC", 2, features=("pc",))
    (found,) = diagnose(ExamProblem(papers, TWO_PERIODS, rooms)).findings
    assert "need pc need 6 seats in all, but such rooms have 4" in found.cause


def can_be_seated(problem):
    def ways(exam):
        for period, count in product(problem.periods, range(1, problem.most_rooms + 1)):
            usable = [room for room in problem.rooms if period.code not in room.unavailable]
            for rooms in combinations(usable, count):
                if sum(room.seats for room in rooms) >= exam.size:
                    yield [(period.code, room.code) for room in rooms]

    choices = product(*(ways(exam) for exam in problem.exams))
    return any(len(set().union(*each)) == sum(map(len, each)) for each in choices)


def test_a_lack_of_rooms_is_never_reported_wrongly_nor_missed_without_splits():
    outcomes = set()
    for seed in range(150):
        rng = random.Random(seed)
        rooms = tuple(
            Room(code, rng.randint(1, 8), unavailable=rng.choice([(), (), ("P1",)]))
            for code in "RST"
        )
        sizes = [rng.randint(1, 7) for _ in range(4)]
        problem = alone(sizes, rooms, most_rooms=rng.randint(1, 3))
        refused = any(each.certain for each in diagnose(problem).findings)
        outcomes.add(refused)
        if refused or problem.most_rooms == 1:
            assert refused != can_be_seated(problem), seed
    assert outcomes == {True, False}


def test_too_few_periods_are_proved_without_a_clique():
    ring = exams(A="ab", B="bc", C="cd", D="de", E="ea", F="f")
    (found,) = diagnose(ExamProblem(ring, TWO_PERIODS)).findings
    assert (found.certain, found.events) == (True, tuple("ABCDE"))


def test_a_packing_that_needs_far_more_periods_is_a_warning():
    papers = exams(A="abc", B="def", C="ghi", D="jkl", E="mno")
    (found,) = diagnose(ExamProblem(papers, periods(1), seat_limit=5)).findings
    assert not found.certain
    assert "needed 5 periods" in found.cause
