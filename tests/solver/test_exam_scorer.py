"""One test for each rule, on problems small enough to score by eye."""

from dataclasses import replace

import pytest

from solver.core.errors import ProblemError
from solver.core.placements import Pin, Room
from solver.exams.records import Absence, Exam, ExamProblem, Rule
from solver.exams.scorer import score
from solver.exams.weights import NO_WISHES
from tests.solver.problems import exams, periods, placed

PAIR = exams(A="xyz", B="xy")
APART = exams(A="xyz", B="uv")
ROOMS = (Room("HALL", 5), Room("LAB", 2, unavailable=("P2",), penalty=7, features=("pc",)))


def scored(timetable, exams=PAIR, wishes=(), **parts):
    parts.setdefault("periods", periods(3))
    return score(ExamProblem(exams, weights=replace(NO_WISHES, **dict(wishes)), **parts), timetable)


def hard(result):
    return [(found.rule, found.count) for found in result.violations if found.hard]


def test_a_clash_names_its_students():
    result = scored(placed(A="P1", B="P1"))
    assert (result.hard, result.feasible) == (2, False)
    assert result.violations[0].people == ("x", "y")
    assert (
        result.violations[0].message
        == "A and B share 2 students and are both on Mon 11 Jan at 09:00."
    )


@pytest.mark.parametrize(
    ("wish", "a", "b", "cost"),
    [
        ("back_to_back", "P1", "P2", 2),
        ("back_to_back", "P3", "P4", 0),
        ("same_day", "P3", "P1", 2),
        ("same_day", "P1", "P2", 0),
        ("overnight", "P3", "P4", 2),
        ("overnight", "P3", "P5", 0),
        ("proximity", "P1", "P2", 32),
        ("proximity", "P1", "P6", 2),
        ("proximity", "P1", "P7", 0),
        ("spread", "P1", "P6", 2),
        ("spread", "P1", "P7", 0),
    ],
)
def test_pairs(wish, a, b, cost):
    assert scored(placed(A=a, B=b), wishes={wish: 1}).cost == cost


@pytest.mark.parametrize(("minutes", "count"), [(60, 1), (61, 0)])
def test_an_overload_runs_from_first_start_to_last_end(minutes, count):
    three = (*exams(A="x", B="x"), Exam("C", ("x",), minutes))
    result = scored(placed(A="P1", B="P2", C="P5"), three, {"overload": 9, "overload_hours": 29})
    assert (result.count("overload"), result.cost) == (count, 9 * count)


def test_large_exams_are_wanted_early():
    wishes = {"large_late": 4, "large_exams": 1, "late_periods": 2}
    assert scored(placed(A="P8", B="P9"), wishes=wishes).cost == 4
    assert scored(placed(A="P7", B="P9"), wishes=wishes).cost == 0


def test_period_penalties_and_costs_per_student():
    slots = tuple(replace(period, penalty=6) for period in periods(1))
    wishes = {"period_penalty": 2, "per_student": True}
    assert scored(placed(A="P1", B="P2"), wishes=wishes, periods=slots).cost == 24 / 3


def test_splits_room_penalties_and_mixed_lengths():
    two = (Exam("A", tuple("xyz")), Exam("B", ("u",), 60))
    wishes = {"split": 100, "room_penalty": 1, "mixed_lengths": 20}
    result = scored(placed(A="P1 HALL:2 LAB:1", B="P1 HALL:1"), two, wishes, rooms=ROOMS)
    assert (result.hard, result.cost) == (0, 127)


@pytest.mark.parametrize(
    ("where", "parts", "rule"),
    [
        ({"A": "P1"}, {}, "unplaced"),
        ({"A": "P1", "B": "P1"}, {"seat_limit": 4}, "period_overfull"),
        ({"A": "P1 LAB:3", "B": "P1 HALL:2"}, {"rooms": ROOMS}, "room_overfull"),
        ({"A": "P1 HALL:2", "B": "P1 HALL:2"}, {"rooms": ROOMS}, "unseated"),
        ({"A": "P1 HALL:3", "B": "P2 LAB:2"}, {"rooms": ROOMS}, "room_unavailable"),
        (
            {"A": "P1 HALL:2 LAB:1", "B": "P3 LAB:2"},
            {"rooms": ROOMS, "most_rooms": 1},
            "too_many_rooms",
        ),
        ({"A": "P1", "B": "P1"}, {"pins": (Pin("A", "P2"),)}, "pin"),
        (
            {"A": "P1 HALL:3", "B": "P1 LAB:2"},
            {"rooms": ROOMS, "pins": (Pin("B", "P1", ("HALL",)),)},
            "pin",
        ),
        (
            {"A": "P1", "B": "P1"},
            {"absences": (Absence("x", ("P1",)), Absence("u", ("P1",), True))},
            "absent",
        ),
    ],
)
def test_hard_limits(where, parts, rule):
    assert hard(scored(placed(**where), APART, **parts)) == [(rule, 1)]


def test_length_features_and_staff():
    two = (Exam("A", ("x",), 121, staff=("T",)), Exam("B", ("y",), features=("pc",), staff=("T",)))
    result = scored(placed(A="P1 LAB:1", B="P1 HALL:1"), two, rooms=ROOMS)
    assert sorted(hard(result)) == [("features", 1), ("staff_clash", 1), ("too_long", 1)]


@pytest.mark.parametrize(
    ("kind", "values", "good", "bad"),
    [
        ("same_period", (), "P3 HALL:2", "P4 HALL:2"),
        ("different_periods", (), "P4 HALL:2", "P3 HALL:2"),
        ("before", (), "P5 HALL:2", "P3 HALL:2"),
        ("different_days", (), "P4 HALL:2", "P1 HALL:2"),
        ("periods", ("P1", "P3"), "P1 HALL:2", "P2 HALL:2"),
        ("rooms", ("HALL",), "P1 HALL:2", "P1 LAB:2"),
        ("own_room", (), "P3 LAB:2", "P3 HALL:2"),
    ],
)
def test_each_rule_is_hard_or_weighted(kind, values, good, bad):
    def result(b, weight):
        rules = (Rule(kind, ("A", "B"), values, weight),)
        return scored(placed(A="P3 HALL:3", B=b), APART, rooms=ROOMS, rules=rules)

    assert (result(good, None).hard, result(good, 5).cost) == (0, 0)
    assert hard(result(bad, None)) == [(kind, 1)]
    assert (result(bad, 5).hard, result(bad, 5).cost) == (0, 10 if kind == "own_room" else 5)


@pytest.mark.parametrize(("a", "b", "broken"), [(1, 2, 0), (2, 1, 1), (1, 3, 1), (3, 4, 1)])
def test_consecutive_means_next_on_the_same_day(a, b, broken):
    rules = (Rule("consecutive", ("A", "B")),)
    assert scored(placed(A=f"P{a}", B=f"P{b}"), rules=rules).hard == broken


def test_a_broken_same_day_rule_is_not_a_student_with_two_exams_in_a_day():
    three, timetable = exams(A="xy", B="xy", C="z"), placed(A="P1", B="P3", C="P4")
    assert scored(timetable, three, rules=(Rule("same_day", ("A", "B")),)).feasible
    result = scored(timetable, three, rules=(Rule("same_day", ("A", "C")),))
    assert hard(result) == [("same_day_rule", 1)]
    assert result.violations[0].message == (
        "A and C must be on the same day, "
        "but A is on Mon 11 Jan at 09:00 and C is on Tue 12 Jan at 09:00."
    )
    assert result.count("same_day") == 2


@pytest.mark.parametrize(("kind", "cost"), [("same_day", 10), ("different_days", 5)])
def test_a_weighted_rule_on_days_costs_for_each_pair(kind, cost):
    rules = (Rule(kind, ("A", "C", "B"), weight=5),)
    result = scored(placed(A="P1", B="P3", C="P4"), exams(A="x", B="y", C="z"), rules=rules)
    assert (result.hard, result.cost, result.count("wishes")) == (0, cost, 1)


def test_figures_count_each_student_once():
    result = scored(placed(A="P1", B="P2", C="P3"), exams(A="x", B="xy", C="xy"))
    figure = next(each for each in result.figures if each.rule == "back_to_back")
    assert (figure.count, figure.people) == (3, 2)


def test_unknown_codes_are_refused_by_name():
    with pytest.raises(ProblemError, match="P99"):
        scored(placed(A="P99"))
    with pytest.raises(ProblemError, match="exam Z, which does not exist"):
        scored({}, rules=(Rule("before", ("A", "Z")),))
