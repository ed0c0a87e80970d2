"""Each rule between sections, and the sections that a rule is about."""

import pytest

from solver.sections.choosing import rule_groups
from solver.sections.records import EACH, Cohort, Rule, Section, Travel, Weights
from solver.sections.rules import RULE_TYPES
from solver.sections.scorer import score
from tests.solver.section_cases import first_choices, problem_of

# A rule's numbers, sections that only just keep it, others that break it, and their cost at 12.
CASES = {
    "different_days": ({}, "MW9-10 TR9-10 F9-10", "MW9-10 W14-15/1 M16-17/2", 24),
    "same_days": ({}, "MWF9-10 MW14-15 M16-17", "MW9-10 WF9-10", 12),
    "in_order": ({}, "MF9-10 M10-11 T8-9 M8-9/23", "T9-10 M9-10 M9.5-11", 36),
    "not_at_once": ({}, "M9-10/13 M9-10/24 M10-11 T9-10", "MW9-10/12 W9.5-11/23", 12),
    "same_people": ({}, "M9-10@X M10-11@X M11.5-12@Y", "M9-10@X M10.25-11@Y", 12),
    "at_once": ({}, "MW9-10 W9.5-11", "M9-10/1 M9-10/2 M10-11", 36),
    "least_gap": ({"gap": 60}, "M9-10 M11-12 T10-11", "M9-10 M10.75-12", 12),
    "same_start": ({}, "M9-10 T9-12/1", "M9-10 M9.5-10 T9-10", 24),
    "same_time": ({}, "M9-12 T10-12", "M9-11 M10-12", 12),
    "different_time": ({}, "M9-10 M10-11", "M9-10/1 T9.5-11/2", 12),
    "same_weeks": ({}, "M9-10 T9-10/13 W9-10/3", "M9-10/12 T9-10/23", 12),
    "different_weeks": ({}, "M9-10/13 M9-10/24", "M9-10/12 T9-10/23", 12),
    "same_room": ({}, "M9-10@X T9-10@X", "M9-10@X T9-10@Y W9-10@X", 24),
    "different_room": ({}, "M9-10@X T9-10@Y", "M9-10@X T9-10@X", 12),
    # Six steps of five minutes too many, on two days of one week in four.
    "most_hours": ({"limit": 120}, "M9-10 M14-15/13 M16-17/24", "MW9-11 MW14-14.5/1", 36),
    "longest_day": ({"limit": 240}, "M9-10 M12-13 T17-18", "M9-10 M12.25-13.25", 12),
    "most_days": ({"limit": 2}, "MW9-10 W14-15", "MW9-10/1 TR9-10/2", 24),
    "longest_stretch": (
        {"limit": 180, "gap": 30},
        "M9-10.5 M11-12 M12.75-14 T9-17",
        "M9-11 M11.5-12.5/12",
        6,
    ),
    "most_breaks": (
        {"limit": 1, "gap": 30},
        "M9-10 M10.5-11 M14-15",
        "M9-10 M10.75-11 M14-15 M17-18/1",
        15,
    ),
}


def scored(kind, places, **numbers):
    sections = []
    for code, place in zip("ABCD", places.split(), strict=False):
        when, _, room = place.partition("@")
        sections.append(Section(code, (when,), tuple(room)))
    rule = Rule(kind=kind, sections=tuple(each.code for each in sections), **numbers)
    problem = problem_of(*sections, rules=(rule,), travel=(Travel("Y", "X", 30),))
    return score(problem, first_choices(problem))


@pytest.mark.parametrize("kind", RULE_TYPES)
def test_a_rule_is_kept_or_broken_at_its_cost(kind):
    numbers, keeping, breaking, cost = CASES[kind]
    assert scored(kind, keeping, **numbers).violations == ()
    hard = scored(kind, breaking, **numbers)
    assert ({each.rule for each in hard.violations}, hard.cost) == ({"broken_rule"}, 0)
    assert not hard.feasible
    weighted = scored(kind, breaking, weight=12, **numbers)
    assert (weighted.hard, weighted.cost) == (0, cost)


def test_a_breach_says_whose_rule_it_is_and_is_multiplied_by_the_setting():
    problem = problem_of(
        Section("A", ("M9-12",), instructors=("Ann",)),
        Section("B", ("M13-15",), instructors=("Ann",)),
        rules=(Rule(kind="most_hours", instructor=EACH, limit=270, weight=2),),
        weights=Weights(unmet_rule=10),
    )
    (breach,) = score(problem, first_choices(problem)).violations
    assert breach.message == "For Ann, A and B should take at most 4 hours 30 minutes a day."
    assert (breach.cost, breach.people) == (2 * 6 * 10, ("Ann",))


def section(code, course, part, **more):
    return Section(code, ("M9-10",), course=course, part=part, **more)


FACULTY = (
    section("T1", "C", "tutorial", parent="L1", instructors=("Bo",)),
    section("T2", "C", "tutorial", parent="L2", instructors=("Ann", "Bo")),
    section("L1", "C", "lecture", instructors=("Ann",)),
    section("L2", "C", "lecture"),
    section("DL", "D", "lecture", instructors=("Ann",)),
    section("DT", "D", "tutorial"),
    Section("EL", course="E", part="lecture", instructors=("Cy",), merged_into="DL"),
)
COHORTS = (Cohort("first", 2, ("C", "D")), Cohort("second", 2, ("E", "gone")))


def groups_of(**choice):
    problem = problem_of(*FACULTY, cohorts=COHORTS, rules=(Rule(kind="in_order", **choice),))
    return list(problem.index), rule_groups(problem)


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ({"sections": ("DT", "EL", "DL")}, ["DT DL"]),
        ({"course": "D"}, ["DL DT"]),
        ({"course": "E"}, ["DL"]),
        ({"parts": ("tutorial",)}, ["T1 T2 DT"]),
        ({"instructor": "Ann"}, ["T2 L1 DL"]),
        ({"instructor": "Ann", "course": "C", "parts": ("lecture",)}, ["L1"]),
        ({"cohort": "first"}, ["DL DT"]),  # its groups of C are yet to be chosen
        ({"course": EACH}, ["T1 T2 L1 L2", "DL DT", "DL"]),
        ({"instructor": EACH}, ["T1 T2", "T2 L1 DL", "DL"]),
        ({"cohort": EACH}, ["DL DT", "DL"]),
        ({"course": EACH, "instructor": EACH}, ["T1 T2", "T2 L1", "DL", "DL"]),
        ({"course": "gone"}, []),
    ],
)
def test_a_rule_is_about_the_sections_that_fit_all_that_it_names(choice, expected):
    codes, groups = groups_of(**choice)
    assert [" ".join(codes[event] for event in group.events) for group in groups] == expected


def test_a_rule_on_parts_holds_in_their_order_between_sections_that_one_student_can_have():
    codes, groups = groups_of(course=EACH, parts=("lecture", "tutorial"))
    pairs = [(codes[first], codes[second]) for group in groups for first, second in group.pairs]
    assert pairs == [("L1", "T1"), ("L2", "T2"), ("DL", "DT")]
