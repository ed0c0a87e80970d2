"""What the editor says of a period that an exam cannot take, and of two sittings."""

from dataclasses import replace
from datetime import timedelta

import pytest

from solver.core.placements import Room
from solver.exams.records import Absence, Exam, ExamProblem, Journey, Period
from solver.exams.rules import Rule
from solver.exams.weights import Weights
from solver.kinds import parts_of
from solver.search.editing import advice, previews
from tests.solver.problems import MONDAY, exams, periods, placed
from timetabler.kinds.exams.two_sittings import split_sittings

PERIODS = tuple(
    Period(code, MONDAY + timedelta(hours=hours), minutes)
    for code, hours, minutes in (
        ("LONG", 9, 180),
        ("DURING", 11.5, 60),
        ("AFTER", 12.25, 60),
        ("FRIDAY", 4 * 24 + 9, 180),
    )
)
SHARING = (Exam("A", ("x", "y"), 60), Exam("B", ("x", "y"), 180))
APART = (Exam("A", ("x", "y"), 60), Exam("B", ("z", "w"), 180))
HALL = (Room("HALL", 4, "North"),)


def holding(problem, timetable, pinned=()):
    evaluator = parts_of(problem).evaluator(problem)
    evaluator.hold(timetable, pinned)
    return evaluator


def previews_of(problem, timetable, exam=0):
    found = previews.preview(holding(problem, timetable), exam)
    return {problem.periods[each.slot].code: each for each in found}


@pytest.mark.parametrize(
    ("fields", "period", "reason"),
    [
        ({"exams": SHARING}, "DURING", "overlaps B until 12:00"),
        ({"exams": SHARING, "least_break": 30}, "AFTER", "too short a break after B"),
        ({"turnaround": 30}, "AFTER", "a room needs turning around, and no other is free"),
        ({"share_rooms": False}, "LONG", "no free room, as rooms are not shared"),
        ({"share_rooms": False}, "DURING", "no free room, as rooms are not shared"),
        (
            {"exams": (Exam("A", ("x", "y"), 60, seating="spaced"), APART[1])},
            "DURING",
            "too few spaced seats",
        ),
        (
            {"absences": (Absence("x", ("FRIDAY",), only=True),)},
            "AFTER",
            "x is only available at other times",
        ),
        (
            {"absences": (Absence("x", ("FRIDAY",), only=True, when="Fridays"),)},
            "AFTER",
            "x is only available: Fridays",
        ),
        (
            {"rules": (Rule("periods", ("A",), ("FRIDAY",)),)},
            "AFTER",
            "only available on Fri 15 Jan 2027, 09:00",
        ),
        (
            {"rules": (Rule("min_days_apart", ("A", "B"), ("3",)),)},
            "AFTER",
            "must be at least 3 days apart: A and B",
        ),
        (
            {
                "exams": SHARING,
                "rooms": (Room("HALL", 4, "North", ("AFTER",)), Room("FAR", 4, "South")),
                "rules": (Rule("rooms", ("A",), ("FAR",)),),
                "journeys": (Journey("North", "South", 20),),
                "time_to_travel": True,
            },
            "AFTER",
            "no time to travel from B",
        ),
    ],
)
def test_a_blocked_period_gives_the_true_reason(fields, period, reason):
    problem = ExamProblem(**{"exams": APART, "periods": PERIODS, "rooms": HALL, **fields})
    found = previews_of(problem, placed(A="FRIDAY HALL:2", B="LONG HALL:2"))
    assert found[period].reasons == (reason,)


def test_a_weighted_clash_is_an_allowed_move_that_says_what_it_needs():
    problem = ExamProblem(SHARING, PERIODS, weights=Weights(clash=9))
    evaluator = holding(problem, placed(A="FRIDAY", B="LONG"))
    during = previews.preview(evaluator, 0)[1]
    assert (during.reasons, during.change.counts["clash"]) == ((), 2)
    assert evaluator.describe("clash", 2) == "2 students would need an alternative sitting"
    evaluator.hold(placed(A="FRIDAY", B="LONG"), pinned=["B"])
    assert advice.make_way(evaluator, 0, 1).placements == placed(A="DURING")


def test_advice_leaves_a_weighted_clash_and_moves_only_what_must_move():
    exam, other = SHARING
    sharing_staff = (replace(exam, staff=("Lee",)), other, Exam("C", minutes=60, staff=("Lee",)))
    problem = ExamProblem(sharing_staff, PERIODS, weights=Weights(clash=9))
    evaluator = holding(problem, placed(A="FRIDAY", B="LONG", C="DURING"), pinned=["B"])
    assert advice.make_way(evaluator, 0, 1).placements.keys() == {"A", "C"}


def test_two_sittings_move_as_a_pair_and_make_way_as_one():
    problem = split_sittings(ExamProblem(exams(A="xy", B="y"), periods(2, (9, 13))), {"A"})
    timetable = placed(**{"A": "P1", "A#2": "P2", "B": "P3"})
    evaluator = holding(problem, timetable)
    on_tuesday = placed(**{"A": "P3", "A#2": "P4"})
    assert previews.move(evaluator, 0, 2) == previews.move(evaluator, 1, 3) == on_tuesday
    found = previews_of(problem, timetable)
    assert found["P3"].reasons == ()
    assert found["P4"].reasons == ("its two sittings cannot follow each other",)
    assert advice.make_way(evaluator, 2, 1).placements == on_tuesday | placed(B="P2")
