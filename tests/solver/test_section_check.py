"""The check before solving course sections."""

import random
from datetime import date
from itertools import product

import pytest

from solver.core.placements import Pin, Room
from solver.sections.diagnosis import diagnose
from solver.sections.placements import placed
from solver.sections.records import Closure, Cohort, Preference, Rule, Section, Travel
from solver.sections.rules import RULE_TYPES
from solver.sections.scorer import hard_violations
from tests.solver.section_cases import NINE, NOON, problem_of

MONDAY, TWO_DAYS = ("M9-10",), ("M9-10", "T9-10")
MORNING = ("M9-11", "M10-12", "M9.5-11.5", "M11-13")
ROOMS = (Room("Hall", 100), Room("Lab", 20, features=("sinks",)))
ANN = {"instructors": ("Ann",)}


def three(patterns, **more):
    return [Section(code, patterns, **more) for code in "ABC"]


def group(code, part, limit=None, **more):
    return Section(code, TWO_DAYS, course="C", part=part, limit=limit, **more)


def cohort(size, *courses):
    return (Cohort("K", size, courses),)


FAMILIES = (
    group("L1", "lecture", 10),
    group("L2", "lecture", 2),
    group("T1", "lab", 3, parent="L1"),
    group("T2", "lab", 9, parent="L2"),
)
CERTAIN = {
    "A has no time left: the sections taught by Ann must avoid Mon 09:00\N{EN DASH}12:00.": (
        problem_of(
            Section("A", MONDAY, **ANN),
            preferences=(Preference(instructor="Ann", days=(0,), start=NINE, end=NOON),),
        )
    ),
    "none of its patterns is held in its weeks": problem_of(Section("A", ("M9-10/1",), weeks=(2,))),
    "A has no room left: A must keep to Lab.": problem_of(
        Section("A", MONDAY, seats=50),
        rooms=ROOMS,
        preferences=(Preference(sections=("A",), rooms=("Lab",), wanted=True),),
    ),
    "needs a room with piano, and there is none": problem_of(
        Section("A", MONDAY, features=("piano",)), rooms=ROOMS
    ),
    "A, with B, needs 30 seats, and the largest room with sinks, Lab, has 20.": problem_of(
        Section("A", MONDAY, seats=15, features=("sinks",)),
        Section("B", seats=15, merged_into="A"),
        rooms=ROOMS,
    ),
    "closed whenever it may meet: Lab": problem_of(
        Section("A", TWO_DAYS, ("Lab",)), closures=(Closure(room="Lab", weeks=(4,)),)
    ),
    "is pinned to Hall, which it may not use": problem_of(
        Section("A", MONDAY, ("Lab",)), rooms=ROOMS, pins=(Pin("A", "M9-10", ("Hall",)),)
    ),
    "C has 6 students, but its lecture groups have 5 places that": problem_of(
        *FAMILIES, cohorts=cohort(6, "C")
    ),
    "configuration day have 2 places and its class groups in the configuration night have 3": (
        problem_of(
            group("D", "class", 2, configuration="day"),
            group("N", "class", 3, configuration="night"),
            cohorts=cohort(6, "C"),
        )
    ),
    "taught jointly to 4 students, but have 3 places": problem_of(
        Section("A", MONDAY, limit=2),
        Section("B", limit=1, merged_into="A"),
        cohorts=(Cohort("K", 2, ("A",)), Cohort("L", 2, ("B",))),
    ),
    "A and B must first meet in this order, which none of their times allow": problem_of(
        Section("A", ("W9-10",)), Section("B", TWO_DAYS), rules=(Rule(kind="in_order"),)
    ),
    "must be in the same room, which none of their rooms allow": problem_of(
        Section("A", MONDAY, ("X",)), Section("B", MONDAY, ("Y",)), rules=(Rule(kind="same_room"),)
    ),
    "and leave time to travel, which none": problem_of(
        Section("A", MONDAY, ("X",)),
        Section("B", ("M10-11",), ("Y",)),
        rules=(Rule(kind="same_people"),),
        travel=(Travel("X", "Y", 5),),
    ),
    "must be on different days, but have only 2 days": problem_of(
        *three(TWO_DAYS), rules=(Rule(kind="different_days"),)
    ),
    "Ann teaches A, B and C, which take 6 hours a week, while their times leave 4 hours": (
        problem_of(*three(MORNING, **ANN))
    ),
    "may use only Lab. They need 6 hours a week there, and their times leave 4 hours": problem_of(
        *three(MORNING, rooms=("Lab",))
    ),
    "may use only X and Y. They need 3 hours": problem_of(*three(MONDAY, rooms=("X", "Y"))),
    "taught by Ann must take at most 1 hour a day, but A alone takes more": problem_of(
        Section("A", MORNING, **ANN), rules=(Rule(kind="most_hours", instructor="Ann", limit=60),)
    ),
    "take 3 hours a week, and may meet on only 2 days": problem_of(
        *three(TWO_DAYS), rules=(Rule(kind="most_hours", limit=60),)
    ),
}
WARNINGS = {
    "No student can be put into L2, since every lab group of C": problem_of(*FAMILIES[:3]),
    "4 students of A and B will have a clash": problem_of(
        *three(MONDAY), cohorts=cohort(4, "A", "B")
    ),
    "There is no section of Z, which 4 students asked for": problem_of(
        *three(MONDAY), cohorts=cohort(4, "Z")
    ),
    "1 student asked for B as well as for a course that is taught jointly": problem_of(
        Section("A", MONDAY), Section("B", merged_into="A"), requests=(("x", ("A", "B")),)
    ),
    "The rule that the lab sections of Z must not meet at once is about no section": problem_of(
        *three(MONDAY), rules=(Rule(kind="not_at_once", course="Z", parts=("lab",)),)
    ),
    "the sections taught by Al should avoid Fri is about no section": problem_of(
        *three(MONDAY), preferences=(Preference(instructor="Al", days=(4,), weight=1),)
    ),
}


@pytest.mark.parametrize("words", CERTAIN | WARNINGS)
def test_the_check_gives_the_one_cause(words):
    (finding,) = diagnose((CERTAIN | WARNINGS)[words]).findings
    assert words in finding.cause
    assert finding.certain == (words in CERTAIN)


def test_what_only_just_fits_is_let_be():
    halves = problem_of(
        Section("A", MONDAY, ("Lab",), last=date(2030, 1, 16), **ANN),
        Section("B", MONDAY, ("Lab",), first=date(2030, 1, 17), **ANN),
    )
    full = problem_of(*FAMILIES, cohorts=cohort(5, "C"))
    weighted = problem_of(*three(MONDAY), rules=(Rule(kind="different_days", weight=1),))
    assert [diagnose(each).findings for each in (halves, full, weighted)] == [(), (), ()]


def tight_problem(rng):
    times = ["M9-10", "M9-11/13", "M10-11/24", "MT9-10/12", "T9-10", "T10-12"]
    dates = [{}, {}, {"last": date(2030, 1, 16)}, {"first": date(2030, 1, 17)}]
    sections = [
        Section(
            code,
            tuple(rng.sample(times, rng.randint(1, 2))),
            tuple(rng.sample("XY", rng.randint(1, 2))),
            instructors=tuple(rng.sample("ab", rng.randint(0, 1))),
            **rng.choice(dates),
        )
        for code in "ABC"
    ]
    kind = rng.choice(list(RULE_TYPES.values()))
    limit = rng.choice([60, 120]) if kind.limit_unit == "minute" else 1
    return problem_of(
        *sections,
        rules=(Rule(kind=kind.name, limit=limit, gap=30),),
        closures=(Closure(room="X", days=(1,), weeks=(3,)),),
        travel=(Travel("X", "Y", 10),),
    )


def test_no_timetable_escapes_what_is_called_certain():
    problems = [tight_problem(random.Random(seed)) for seed in range(300)]
    doomed = [each for each in problems if any(f.certain for f in diagnose(each).findings)]
    assert 50 < len(doomed) < 250
    for problem in doomed:
        choices = [
            [placed(each, *place) for place in product(each.patterns, each.rooms)]
            for each in problem.events
        ]
        for chosen in product(*choices):
            assert hard_violations(problem, dict(zip("ABC", chosen, strict=True)))
