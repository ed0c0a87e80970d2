"""The scorer's terms on time and travel, each with values worked out by hand."""

import pytest

from solver.core.placements import Room
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Journey, Rule
from solver.exams.travel import Map
from tests.solver.exam_cases import CLOSE, OVERLAPPING, broken, costs, scored, timed, weights
from tests.solver.problems import exams, periods, placed

PAIR, IN_TURN = exams(A="xy", B="xy"), placed(A="P1", B="P2")


def lasting(minutes):
    return Exam("A", ("x", "y"), minutes), Exam("B", ("x", "y"), 60)


def test_steps_count_the_sittings_that_fit_between():
    # A morning of three hours, beside three of one hour; then an afternoon, and the next morning.
    slots = timed((9, 60), (9, 180), (10, 60), (11, 60), (13, 120), (33, 120))
    calendar = ExamProblem(PAIR, slots).calendar
    assert calendar.steps[0] == [0, 1, 1, 2, 3, 4]
    assert calendar.steps[1] == [1, 0, 1, 1, 1, 2]
    following = [(a, b) for a in range(6) for b in range(6) if calendar.follows(a, b)]
    assert following == [(0, 2), (1, 4), (2, 3), (3, 4)]


def test_steps_without_overlaps_are_the_difference_of_positions():
    assert ExamProblem(PAIR, periods(2)).calendar.steps[2] == [2, 1, 0, 1, 2, 3]


def test_a_clash_goes_by_the_real_end():
    wish = weights(back_to_back=10)
    clashing = scored(IN_TURN, lasting(151), OVERLAPPING, weights=wish)
    assert (broken(clashing), costs(clashing)) == ([("clash", 2)], {})
    just_clear = scored(IN_TURN, lasting(150), OVERLAPPING, weights=wish)
    assert (broken(just_clear), costs(just_clear)) == ([], {"back_to_back": 20})


@pytest.mark.parametrize(
    ("least", "b", "expected"),
    [(15, "P2", []), (16, "P2", [("short_break", 2)]), (16, "P1", [("clash", 2)])],
)
def test_the_least_break(least, b, expected):
    assert broken(scored(placed(A="P1", B=b), PAIR, least_break=least)) == expected


@pytest.mark.parametrize(("least", "expected"), [(3, []), (4, [("too_close", 1)])])
def test_the_least_break_follows_extra_time(least, expected):
    extra = (Arrangement("x", percent=10),)  # 12 of the 15 minutes
    assert broken(scored(IN_TURN, PAIR, least_break=least, arrangements=extra)) == expected


@pytest.mark.parametrize(
    ("kind", "b", "holds"),
    [
        ("different_periods", "P2", False),
        ("different_periods", "P3", True),
        ("before", "P2", False),
        ("before", "P3", True),
        ("consecutive", "P2", False),
        ("consecutive", "P3", True),
    ],
)
def test_rules_take_overlapping_periods_as_one_time(kind, b, holds):
    rules = (Rule(kind, ("A", "B")),)
    assert scored(placed(A="P1", B=b), lasting(60), OVERLAPPING, rules=rules).feasible == holds


@pytest.mark.parametrize(
    ("kind", "days", "pairs"),
    [
        ("min_days_apart", 1, 0),
        ("min_days_apart", 2, 1),
        ("min_days_apart", 4, 3),
        ("max_days_apart", 3, 0),
        ("max_days_apart", 1, 2),
    ],
)
def test_days_apart_cost_for_each_pair(kind, days, pairs):
    rules = (Rule(kind, tuple("ABC"), (str(days),), weight=7),)
    timetable = placed(A="P1", B="P2", C="P4")  # Monday, Tuesday and Thursday
    result = scored(timetable, exams(A="a", B="b", C="c"), periods(4, (9,)), rules=rules)
    assert result.cost == 7 * pairs


@pytest.mark.parametrize(("period", "expected"), [("P1", []), ("P2", []), ("P3", [("absent", 1)])])
def test_lists_of_only_add_up(period, expected):
    absences = Absence("x", ("P1",), only=True), Absence("x", ("P2",), only=True)
    assert broken(scored(placed(A=period), PAIR[:1], absences=absences)) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(150, []), (151, [("absent", 1)])])
def test_an_exam_may_not_run_into_an_absence(minutes, expected):
    absences = (Absence("x", ("P2",)),)
    result = scored(placed(A="P1"), lasting(minutes)[:1], OVERLAPPING, absences=absences)
    assert broken(result) == expected


def test_the_most_particular_journey_counts():
    rooms = (
        Room("A", 5, "Arts", campus="Town", latitude=52.0, longitude=0.0),
        Room("B", 5, "Barn", campus="Farm"),
        Room("C", 5, "Coop", campus="Farm"),
        Room("D", 5, "Dairy", campus="Farm"),
        Room("E", 5, "East", campus="Town", latitude=52.01, longitude=0.0),
    )
    journeys = (
        Journey("Farm", "Town", 40),
        Journey("Town", "Coop", 30),
        Journey("Arts", "Dairy", 20),
    )
    ways = Map(ExamProblem(PAIR, CLOSE, rooms, journeys=journeys, walking_speed=100))
    # A hundredth of a degree of latitude is 1,112 metres.
    minutes = [ways.longest("A", other) for other in "ABCDE"]
    assert minutes == pytest.approx([0, 40, 30, 20, 11.12], abs=0.01)
    assert ways.longest("B", "C") == 0


def travelling(minutes, b="P2 FAR:2", **parts):
    rooms = Room("NEAR", 5, "Near"), Room("FAR", 5, "Far")
    journeys = (Journey("Near", "Far", minutes),)
    papers = [Exam(code, ("x", "y"), staff=("T",)) for code in "AB"]
    return scored(placed(A="P1 NEAR:2", B=b), papers, rooms=rooms, journeys=journeys, **parts)


@pytest.mark.parametrize(
    ("minutes", "b", "is_far"),
    [
        (10, "P2 FAR:2", False),
        (11, "P2 FAR:2", True),
        (11, "P2 NEAR:1 FAR:1", True),
        (11, "P2 NEAR:2", False),
        (11, "P3 FAR:2", False),
    ],
)
def test_two_in_a_row_far_apart(minutes, b, is_far):
    result = travelling(minutes, b, weights=weights(far_back_to_back=5, staff_far_back_to_back=3))
    assert costs(result) == (
        {"far_back_to_back": 10, "staff_far_back_to_back": 3} if is_far else {}
    )


def test_there_must_be_time_to_travel():
    assert travelling(16).feasible
    assert travelling(15, time_to_travel=True).feasible
    (found,) = [each for each in travelling(16, time_to_travel=True).violations if each.hard]
    assert (found.rule, found.people, found.private) == (
        "no_time_to_travel",
        ("x", "y", "T"),
        False,
    )


def test_extra_time_shortens_the_time_to_travel():
    parts = {"time_to_travel": True, "arrangements": (Arrangement("x", percent=10),)}
    assert travelling(3, **parts).feasible
    (found,) = [each for each in travelling(4, **parts).violations if each.hard]
    assert (found.rule, found.people, found.private) == ("no_time_to_travel", (), True)
