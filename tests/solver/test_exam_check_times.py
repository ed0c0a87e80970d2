"""What the check says of overlaps, breaks, travel, availability and days apart."""

from dataclasses import replace

import pytest

from solver.core.placements import Pin, Room
from solver.exams.records import Absence, Arrangement, Exam, Journey
from solver.exams.rules import RULE_TYPES, Rule
from tests.solver.exam_cases import OVERLAPPING, findings, obstacle, sized, timed
from tests.solver.problems import exams, periods

PAIR, APART = exams(A="xy", B="xy"), exams(A="a", B="b", C="c")
IN_TURN = Pin("A", "P1"), Pin("B", "P2")
STAGGERED = timed((9, 120), (10, 120), (13, 120))
WEEK = periods(5, (9, 13))


@pytest.mark.parametrize(
    ("papers", "because"),
    [
        (exams(A="x", B="x", C="x"), "x must sit them all"),
        ([sized(code, 1, cohorts=("Law",)) for code in "ABC"], "cohort Law must sit them all"),
        ([sized(code, 1, staff=("Dr T",)) for code in "ABC"], "Dr T must attend them all"),
        (exams(A="xy", B="yz", C="zx"), "they all clash with each other"),
    ],
)
def test_more_exams_than_can_be_sat_without_overlap(papers, because):
    found = obstacle(papers, STAGGERED)
    assert f"because {because}, but the periods open to them overlap, so that only 2" in found.cause
    assert "clash)" in found.remedy


def test_short_exams_fit_into_overlapping_periods():
    assert findings([Exam(code, ("x",), 60) for code in "ABC"], STAGGERED) == []


def test_a_ring_of_exams_needs_three_periods_that_do_not_overlap():
    found = obstacle(exams(A="ab", B="bc", C="cd", D="de", E="ea"), STAGGERED)
    assert "cannot be held in 2 periods that do not overlap" in found.cause


def test_pins_overlap_by_real_time():
    short = Exam("B", ("x",), 60)
    found = obstacle([Exam("A", ("x",), 180), short], OVERLAPPING, pins=IN_TURN)
    assert "A and B share 1 student, and so may not overlap." in found.cause
    assert "B is pinned to Mon 11 Jan at 11:30." in found.cause
    assert found.people == ("x",)
    assert findings([Exam("A", ("x",), 150), short], OVERLAPPING, pins=IN_TURN) == []


def test_consecutive_exams_skip_a_period_that_overlaps():
    rules = (Rule("consecutive", ("A", "B")),)
    assert findings(PAIR, STAGGERED, rules=rules, pins=(Pin("A", "P1"), Pin("B", "P3"))) == []
    assert "follow each other" in obstacle(APART, STAGGERED, rules=rules, pins=IN_TURN).cause


def test_a_least_break_leaves_too_few_periods():
    three = exams(A="x", B="x", C="x")
    found = obstacle(three, least_break=16)
    assert "only 2 of them can be sat with 16 minutes between exams" in found.cause
    assert "(least_break)" in found.remedy
    assert findings(three, least_break=15) == []


def test_staff_and_rules_need_no_break():
    assert findings([sized(code, 1, staff=("T",)) for code in "ABC"], least_break=60) == []
    assert findings(APART, rules=(Rule("consecutive", tuple("ABC")),), least_break=60) == []


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"pins": IN_TURN}, "is pinned to Mon 11 Jan at 09:00"),
        ({"rules": (Rule("consecutive", ("A", "B")),)}, "must follow each other directly"),
    ],
)
def test_a_least_break_against_pins_and_rules(parts, cause):
    found = obstacle(PAIR, least_break=30, **parts)
    assert cause in found.cause
    assert "share 2 students, who must have 30 minutes between exams" in found.cause
    assert "(least_break)" in found.remedy


def test_a_least_break_against_a_rule_on_one_day():
    found = obstacle(PAIR, WEEK, rules=(Rule("same_day", ("A", "B")),), least_break=121)
    assert "no day has more than 1 that they can use with 121 minutes between" in found.cause
    assert "(least_break)" in found.remedy


def test_extra_time_and_a_break_are_private():
    found = obstacle(PAIR, pins=IN_TURN, arrangements=(Arrangement("x", 10),), least_break=5)
    assert found.private
    assert "has extra time, and must finish one before the other, with 5 minutes" in found.cause


FAR = {
    "rooms": (Room("TOWN", 5, campus="Town"), Room("FARM", 5, campus="Farm")),
    "journeys": (Journey("Town", "Farm", 40),),
    "time_to_travel": True,
}
HELD_APART = Rule("rooms", ("A",), ("TOWN",)), Rule("rooms", ("B",), ("FARM",))


@pytest.mark.parametrize(
    "parts",
    [
        {"rules": HELD_APART, "pins": IN_TURN},
        {"rules": (*HELD_APART, Rule("consecutive", ("A", "B")))},
    ],
)
def test_there_is_no_time_to_travel(parts):
    found = obstacle(PAIR, **FAR, **parts)
    assert "it takes at least 40 minutes to get between their rooms (TOWN; FARM)" in found.cause
    assert "(time_to_travel)" in found.remedy


def test_travel_is_no_obstacle_if_a_near_room_or_a_later_period_is_open():
    assert findings(PAIR, **FAR, rules=HELD_APART[:1], pins=IN_TURN) == []
    assert findings(PAIR, **FAR, rules=HELD_APART, pins=IN_TURN[:1]) == []


def test_one_person_is_left_no_period():
    found = obstacle(APART, absences=(Absence("a", ("P1",), only=True), Absence("a", ("P1",))))
    assert found.cause == "No period is open to A: it needs a, who cannot attend in any period."


def test_the_people_of_an_exam_have_no_period_in_common():
    absences = (
        Absence("x", ("P1",), only=True),
        Absence("y", ("P3",)),
        Absence("T", ("P2", "P3"), staff=True, only=True),
    )
    found = obstacle([Exam("A", ("x", "y"), staff=("T",))], absences=absences)
    assert "needs x, who can attend only on Mon 11 Jan at 09:00" in found.cause
    assert set(found.people) == {"x", "T"}


def test_an_examiner_has_more_exams_than_mornings():
    mornings = Absence("T", ("P1", "P3"), staff=True, only=True)
    found = obstacle([sized(code, 1, staff=("T",)) for code in "ABC"], WEEK, absences=(mornings,))
    assert "T must attend them all" in found.cause
    assert "can attend only on Mon 11 Jan at 09:00 and Tue 12 Jan at 09:00" in found.cause


def at_least(days, codes):
    return Rule("min_days_apart", tuple(codes), (str(days),))


def at_most(days, codes):
    return Rule("max_days_apart", tuple(codes), (str(days),))


def test_a_group_does_not_fit_the_season():
    found = obstacle(APART, WEEK, rules=(at_least(3, "ABC"),))
    assert "only 5 days, which at that spacing is enough for 2 exams" in found.cause
    assert found.remedy.startswith("Lower the rule to 2 days")
    assert findings(APART, WEEK, rules=(at_least(2, "ABC"),)) == []


@pytest.mark.parametrize(
    ("rules", "pins", "cause"),
    [
        ([Rule("same_day", ("A", "B"))], (), "other rules keep A and B on the same day"),
        ([Rule("consecutive", ("A", "B"))], (), "other rules keep A and B on the same day"),
        ([Rule("same_period", ("A", "B"))], (), "same period, but A and B must be at least 3 days"),
        ([at_most(2, "AB")], (), "but A and B must be at most 2 days apart"),
        ([at_most(1, "AC"), at_most(1, "CB")], (), "other rules keep A and B at most 2 days apart"),
        ([Rule("periods", ("A", "B"), ("P1", "P5"))], (), "can be held on only 2 days"),
        ([], (Pin("A", "P5"),), "A is pinned to Wed 13 Jan at 09:00"),
    ],
)
def test_least_days_against_other_rules(rules, pins, cause):
    assert cause in obstacle(APART, WEEK, rules=(at_least(3, "AB"), *rules), pins=pins).cause
    wish = replace(at_least(3, "AB"), weight=5)
    assert findings(APART, WEEK, rules=(wish, *rules), pins=pins) == []


def test_most_days_against_pins():
    pins = Pin("A", "P1"), Pin("B", "P7")
    found = obstacle(APART, WEEK, rules=(at_most(2, "AB"),), pins=pins)
    assert "at most 2 days apart" in found.cause
    assert "B is pinned to Thu 14 Jan at 09:00" in found.cause
    assert findings(APART, WEEK, rules=(at_most(3, "AB"),), pins=pins) == []


def test_most_days_leave_too_few_periods():
    found = obstacle(exams(**dict.fromkeys("ABCDE", "x")), WEEK, rules=(at_most(1, "ABCDE"),))
    assert "need 5 different periods, but no run of 2 days has more than 4" in found.cause


def test_a_rule_on_a_hundred_exams_is_one_short_finding():
    papers = [sized(f"E{at}", 1) for at in range(100)]
    codes = [exam.code for exam in papers]
    pins = Pin("E0", "P1"), Pin("E1", "P9")
    for rule in at_least(2, codes), at_most(1, codes), Rule("before", tuple(codes)):
        found = obstacle(papers, WEEK, rules=(rule,), pins=pins)
        assert "and 95 more" in found.cause
        assert len(found.cause) < 400


@pytest.mark.parametrize("kind", RULE_TYPES.values(), ids=RULE_TYPES)
def test_a_rule_that_chooses_no_exam_is_no_obstacle(kind):
    values = {"periods": ("P1",), "rooms": ("TOWN",), "": ()}[kind.values_refer_to]
    rule = Rule(kind.name, (), ("2",) if kind.takes_days else values)
    assert findings(APART, rooms=FAR["rooms"], rules=(rule,)) == []
