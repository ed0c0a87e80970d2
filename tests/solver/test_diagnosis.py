import random
from dataclasses import replace
from itertools import product

import pytest

from solver.core.placements import Pin, Placement, Room
from solver.exams.diagnosis import diagnose
from solver.exams.records import Absence, Exam, ExamProblem, Rule
from solver.exams.scorer import score
from tests.solver.problems import exams, periods, random_problem, with_day_rules

APART = exams(A="a", B="b", C="c")
LONG = (*periods(1), *(replace(each, minutes=180) for each in periods(2)[3:5]))


def causes(exams=APART, periods=periods(1), **parts):  # noqa: B008
    return [found.cause for found in diagnose(ExamProblem(exams, periods, **parts)).findings]


def test_a_sound_plan_has_no_findings_and_a_count_of_periods():
    diagnosis = diagnose(ExamProblem(exams(A="xy", B="x", C="y"), periods(), seat_limit=2))
    assert (diagnosis.findings, diagnosis.fewest_periods, diagnosis.least_periods) == ((), 2, 2)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (
            {"exams": (Exam("A", ("x",), 150),)},
            "A lasts 150 minutes, but the longest period lasts 120",
        ),
        (
            {"exams": exams(A="abcde"), "rooms": tuple(Room(r, 1) for r in "VWXYZ")},
            "in 4 rooms is 4 seats",
        ),
        (
            {"exams": (Exam("A", ("x",), features=("pc",)),), "rooms": (Room("R", 9),)},
            "No room with pc",
        ),
        ({"exams": exams(A="abc"), "seat_limit": 2}, "A needs 3 seats"),
        (
            {"exams": exams(A="a", B="b", C="c", D="d"), "seat_limit": 1},
            "need 4 seats in all, but the periods have 3",
        ),
        ({"exams": exams(A="x", B="x", C="x", D="x")}, "A, B, C and D need 4 different periods"),
        (
            {"exams": tuple(Exam(code, ("x",), 180) for code in "ABC"), "periods": LONG},
            "leave them only 2",
        ),
        (
            {"exams": exams(A="x", B="x"), "pins": (Pin("A", "P1"), Pin("B", "P1"))},
            "can only be on Mon 11 Jan at 09:00, but share 1 student",
        ),
        (
            {"pins": (Pin("A", "P1"),), "absences": (Absence("a", ("P1",)),)},
            "pinned to Mon 11 Jan at 09:00, and needs a, who cannot attend on Mon 11 Jan at 09:00",
        ),
        (
            {
                "rules": (
                    Rule("before", ("A", "B")),
                    Rule("before", ("B", "C")),
                    Rule("before", ("C", "A")),
                )
            },
            "circle",
        ),
        (
            {"rules": (Rule("same_period", ("A", "B")), Rule("before", ("A", "B")))},
            "but A and B must be held in that order",
        ),
        (
            {"rules": (Rule("before", ("A", "B", "C")),), "pins": (Pin("A", "P2"),)},
            "must be held in that order. A is pinned to Mon 11 Jan at 13:00.",
        ),
        (
            {"rules": (Rule("consecutive", ("A", "B")),), "periods": periods(3, (9,))},
            "No period is left for B. A and B must follow each other directly",
        ),
        (
            {"rules": (Rule("same_period", ("A", "B")),), "pins": (Pin("A", "P1"), Pin("B", "P2"))},
            "no period is open to them all",
        ),
    ],
)
def test_each_cause_is_named(parts, cause):
    (found,) = causes(**parts)
    assert cause in found


SAME_DAY, OTHER_DAYS = Rule("same_day", ("A", "B")), Rule("different_days", ("A", "B"))


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"rules": (SAME_DAY, OTHER_DAYS)}, "other rules keep A and B on the same day"),
        (
            {"rules": (Rule("same_day", ("A", "C")), Rule("consecutive", ("C", "B")), OTHER_DAYS)},
            "other rules keep A and B on the same day",
        ),
        (
            {"rules": (Rule("same_period", ("A", "B")), OTHER_DAYS)},
            "same period, but A and B must be on different days",
        ),
        (
            {"rules": (Rule("different_days", ("A", "B", "C")),)},
            "A, B and C must be on different days, but they can be held on only 2 days",
        ),
        (
            {"rules": (OTHER_DAYS, Rule("periods", ("A", "B"), ("P1", "P2")))},
            "A and B must be on different days, but they can be held on only 1 day",
        ),
        (
            {"rules": (SAME_DAY,), "pins": (Pin("A", "P1"), Pin("B", "P4"))},
            "no day is open to them all",
        ),
        (
            {"exams": exams(A="x", B="x", C="x", D="x"), "rules": (Rule("same_day", (*"ABCD",)),)},
            "need 4 different periods, but no day has more than 3",
        ),
    ],
)
def test_each_cause_to_do_with_days_is_named(parts, cause):
    (found,) = causes(periods=periods(2), **parts)
    assert cause in found


def test_rules_on_days_that_can_hold_or_are_weighted_are_not_reported():
    rules = (SAME_DAY, Rule("different_days", ("B", "C")), replace(OTHER_DAYS, weight=5))
    assert causes(exams(A="x", B="x", C="x"), periods(2), rules=rules) == []


def test_a_finding_about_days_is_never_wrong():
    """Every timetable of a tiny problem is tried."""
    about_days = 0
    for seed in range(60):
        rng = random.Random(seed)
        three = exams(**{code: rng.choice("xxy") for code in "ABC"})
        kept_to = Rule("periods", ("A", rng.choice("BC")), tuple(rng.sample(["P1", "P2", "P3"], 2)))
        other = Rule(rng.choice(["before", "consecutive", "same_period"]), ("B", "C"))
        rules = tuple(rng.sample([kept_to, other], rng.randint(0, 2)))
        problem = with_day_rules(ExamProblem(three, periods(3, (9, 13)), rules=rules), seed)
        if any(" day" in each.cause for each in diagnose(problem).findings):
            about_days += 1
            for slots in product([Placement(each.code) for each in problem.periods], repeat=3):
                assert not score(problem, dict(zip(problem.index, slots, strict=True))).feasible
    assert about_days > 10


def test_students_are_named_through_a_chain_of_rules_but_not_a_weighted_one():
    three, first = exams(A="xy", B="b", C="yz"), Rule("same_period", ("A", "B"))
    problem = ExamProblem(three, periods(), rules=(first, Rule("same_period", ("B", "C"))))
    (found,) = diagnose(problem).findings
    assert (found.people, set(found.events)) == (("y",), {"A", "B", "C"})
    assert causes(three, rules=(first, Rule("same_period", ("B", "C"), weight=5))) == []


def test_a_certain_finding_is_never_wrong():
    """Every timetable of a tiny problem is tried."""
    certain = 0
    for seed in range(0, 400, 4):
        problem = random_problem(seed, count=3)
        problem = replace(problem, rules=problem.rules[seed % 3 :: 3])
        if len(problem.periods) <= 6 and any(each.certain for each in diagnose(problem).findings):
            certain += 1
            for slots in product([Placement(each.code) for each in problem.periods], repeat=3):
                assert not score(problem, dict(zip(problem.index, slots, strict=True))).feasible
    assert certain > 10


@pytest.mark.parametrize("seed", range(40))
def test_the_two_counts_of_periods_agree(seed):
    diagnosis = diagnose(random_problem(seed))
    assert diagnosis.fewest_periods is None or diagnosis.fewest_periods >= diagnosis.least_periods
