"""The times, rooms and students that sections may have."""

from dataclasses import replace
from datetime import date, time

import pytest

from solver.core.errors import ProblemError
from solver.core.placements import Room
from solver.sections.offers import offers_of
from solver.sections.placements import carry_over
from solver.sections.records import Closure, Cohort, GridRow, Preference, Section, Travel
from solver.sections.scorer import score
from solver.teaching import Weeks
from tests.solver.section_cases import NINE, NOON, first_choices, problem_of

GRID = (
    GridRow(days=(0, 2), start=NINE, end=NOON),
    GridRow(days=(1,), start=time(10), end=NOON, step=30),
)
ROOMS = (
    Room("Hall", 100, building="North"),
    Room("Lab", 20, building="South", features=("sinks",)),
    Room("Den", 10, building="South"),
)
MONDAY = ("M9-10",)


def broken(problem, **students):
    return [each.rule for each in score(problem, first_choices(problem, **students)).violations]


@pytest.mark.parametrize(
    ("needs", "codes"),
    [
        ({"minutes": 150}, ["M-0900-1130", "W-0900-1130"]),
        ({"minutes": 90, "day_sets": ((1,),)}, ["T-1000-1130", "T-1030-1200"]),
        ({"minutes": 60, "day_sets": ((0, 1), (0, 4))}, ["MT-1000-1100", "MT-1100-1200"]),
        (
            {"minutes": 180, "day_sets": ((0,),), "fortnightly": True},
            ["M-0900-1200-odd", "M-0900-1200-even"],
        ),
    ],
)
def test_the_grid_gives_every_time_that_fits(needs, codes):
    problem = problem_of(Section("A", **needs), grid=GRID)
    assert list(offers_of(problem)[0].patterns.weights) == [f"@{code}" for code in codes]
    assert replace(problem) == problem


def test_a_fortnightly_section_has_odd_or_even_weeks_within_its_own():
    section = Section("A", minutes=180, day_sets=((0,),), fortnightly=True, weeks=(2, 3, 4))
    problem = problem_of(section, grid=GRID)
    assert [problem.time_of(section, each.code).weeks for each in problem.slots] == [{3}, {2, 4}]


@pytest.mark.parametrize(
    ("needs", "rooms"),
    [
        ({"seats": 20}, ["Hall", "Lab"]),
        ({"features": ("sinks",)}, ["Lab"]),
        ({"seats": 50, "rooms": ("Den",)}, ["Den"]),
        ({}, []),
    ],
)
def test_rooms_come_from_size_and_features_unless_they_are_listed(needs, rooms):
    (offer,) = offers_of(problem_of(Section("A", MONDAY, **needs), rooms=ROOMS))
    assert (list(offer.rooms.weights), offer.needs_room) == (rooms, bool(rooms))


def test_preferences_bar_or_weigh_times_and_rooms():
    times = ("M11-13", "M9-10", "F9-10", "T14-15")
    problem = problem_of(
        Section("A", times, ("Lab", "Hall", "Den"), instructors=("Ann",)),
        Section("B", times[::-1]),
        rooms=ROOMS,
        preferences=(
            Preference(instructor="Ann", days=(4,)),
            Preference(start=NINE, end=NOON, wanted=True, weight=3),  # all of it must be inside
            Preference(sections=("A",), start=NOON, weight=10),  # any of it counts
            Preference(rooms=("South",), weight=2),
            Preference(rooms=("Lab", "Hall"), wanted=True),
        ),
    )
    mine, theirs = offers_of(problem)
    assert mine.patterns.weights == {"M11-13": 13, "M9-10": 0, "T14-15": 13}
    assert theirs.patterns.weights == {"M11-13": 3, "M9-10": 0, "F9-10": 0, "T14-15": 3}
    assert mine.rooms.weights == {"Lab": 2, "Hall": 0}
    timetable = first_choices(problem)
    assert score(problem, timetable).cost == 13 + 3 + 2
    absent = score(problem, timetable | {"A": replace(timetable["A"], slot="F9-10")})
    assert absent.violations[0].message.endswith("when Ann cannot teach.")


@pytest.mark.parametrize(
    ("one", "other", "rules"),
    [
        ({"weeks": (1, 3)}, {"weeks": (2, 4)}, []),
        ({"weeks": (1, 3)}, {"weeks": (3, 4)}, ["room_clash"]),
        ({"last": date(2030, 1, 16)}, {"first": date(2030, 1, 17)}, []),
        ({"last": date(2030, 1, 21)}, {"first": date(2030, 1, 21)}, ["room_clash"]),
        ({"last": date(2030, 1, 20)}, {"weeks": (3,)}, []),
    ],
)
def test_sections_share_a_room_in_different_weeks_or_dates(one, other, rules):
    sections = Section("A", MONDAY, ("Lab",), **one), Section("B", MONDAY, ("Lab",), **other)
    assert broken(problem_of(*sections)) == rules


def test_a_break_in_the_term_has_no_week():
    term = Weeks(date(2030, 1, 9), date(2030, 1, 18)), Weeks(date(2030, 1, 28), date(2030, 2, 8))
    section = Section("A", MONDAY, first=date(2030, 1, 22))
    assert problem_of(section, term=term).weeks_of(section) == {3, 4}


@pytest.mark.parametrize(
    ("hours", "rules"),
    [
        ({"days": (0,), "weeks": (3,)}, ["unroomed"]),
        ({"days": (0,), "weeks": (2,)}, []),
        ({"start": time(10)}, []),
        ({"end": time(9, 5)}, ["unroomed"]),
    ],
)
def test_a_closure_keeps_out_what_overlaps_it(hours, rules):
    closures = (Closure(room="Lab", **hours),)
    assert broken(problem_of(Section("A", ("M9-10/13",), ("Lab",)), closures=closures)) == rules


def test_hours_that_end_before_they_start_are_refused():
    with pytest.raises(ProblemError, match="closure of Lab ends at 09:00, which is not after"):
        Closure(room="Lab", start=NOON, end=NINE)


def test_joint_sections_pool_their_seats_places_and_instructors():
    problem = problem_of(
        Section("A", MONDAY, seats=15, limit=1),
        Section("B", seats=15, limit=2, instructors=("Bo",), merged_into="A"),
        Section("C", MONDAY, instructors=("Bo",)),
        rooms=ROOMS,
        requests=(("x", ("A", "B")), ("y", ("B", "gone"))),
    )
    assert list(problem.index) == ["A", "C"]
    assert (list(offers_of(problem)[0].rooms.weights), problem.limit_of(0)) == (["Hall"], 3)
    assert problem.asked == {"x": ("A",), "y": ("B",)}
    assert broken(problem, A="xy") == ["clash", "unroomed", "heavy"]


def group(code, when, part, **more):
    return Section(code, (when,), course="C", part=part, **({"configuration": "full"} | more))


COURSE = (
    group("L1", "M9-10", "lecture"),
    group("L2", "T9-10", "lecture"),
    group("T1", "W9-10", "tutorial", parent="L1", limit=1),
    group("T2", "R9-10", "tutorial", parent="L2"),
    group("S", "F9-10", "seminar", configuration="short"),
)
REQUESTS = (("x", ("C",)), ("y", ("C",)))


@pytest.mark.parametrize(
    ("students", "rules"),
    [
        ({"L1": "x", "T1": "x", "S": "y"}, []),
        ({"L1": "xy", "T1": "xy"}, ["over_limit"]),
        ({"L1": "x", "S": "y"}, ["not_sectioned"]),
        ({"L1": "x", "T2": "x", "S": "y"}, ["not_sectioned"]),
        ({"L1": "x", "T1": "x", "S": "xy"}, ["not_sectioned"]),
        ({"L1": "x", "T1": "x", "L2": "x", "T2": "x", "S": "y"}, ["not_sectioned"]),
        ({"S": "x"}, ["not_sectioned"]),
        ({"S": "xyz"}, ["not_asked"]),
    ],
)
def test_a_student_takes_one_configuration_with_every_part_and_parent(students, rules):
    assert broken(problem_of(*COURSE, requests=REQUESTS), **students) == rules


def test_a_student_who_has_left_is_not_carried_over():
    problem = problem_of(*COURSE, requests=REQUESTS[1:], cohorts=(Cohort("K", 1, ("C",)),))
    kept = carry_over(problem, first_choices(problem, S=["x", "y", "K #1", "K #2"]))
    assert kept["S"].students == ("K #1", "y")


@pytest.mark.parametrize(
    ("added", "message"),
    [
        (group("X", "M9-10", "lab", parent="S"), "not a section of the same course and config"),
        (group("X", "M9-10", "tutorial", parent="T1"), "of the same part"),
        (group("X", "M9-10", "lecture", parent="T1"), "go round in a circle"),
        (Section("X", minutes=60), "grid has no time for X"),
        (Section("X", MONDAY, first=date(2031, 1, 1)), "no week of teaching"),
        (Section("X", merged_into="gone"), "the section gone, which does not exist"),
    ],
)
def test_a_section_that_makes_no_sense_is_refused(added, message):
    with pytest.raises(ProblemError, match=message):
        problem_of(*COURSE, added)


@pytest.mark.parametrize(
    ("room", "when", "clashes"),
    [("Lab", "M10.25-11", 1), ("Lab", "M10.5-11", 0), ("Den", "M10.25-11", 0)],
)
def test_students_and_instructors_need_time_to_travel(room, when, clashes):
    problem = problem_of(
        Section("A", MONDAY, ("Hall",), instructors=("Ann",)),
        Section("B", (when,), (room,), instructors=("Ann",)),
        rooms=ROOMS,
        travel=(Travel("South", "North", 30), Travel("Den", "Hall", 15)),  # rooms come first
        requests=(("x", ("A", "B")), ("y", ("A", "B"))),
    )
    scored = score(problem, first_choices(problem, A="xy", B="xy"))
    assert (scored.count("clash"), scored.count("student_clash")) == (clashes, 2 * clashes)
