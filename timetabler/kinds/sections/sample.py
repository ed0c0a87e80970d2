"""A made-up faculty of science, which shows most of what course sections can state."""

import random
from dataclasses import replace
from datetime import time

from solver.core.placements import Room
from solver.sections.problem import Enrolments, SectionProblem
from solver.sections.records import (
    EACH,
    Closure,
    Cohort,
    GridRow,
    Preference,
    Rule,
    Section,
    Travel,
    Weights,
)
from timetabler.kinds.teaching.tables import coming_term

MON, TUE, WED, THU, FRI = range(5)
LECTURE, TUTORIAL, LAB = "Lecture", "Tutorial", "Lab"
FIRST_HALF, SECOND_HALF = tuple(range(1, 7)), tuple(range(7, 13))
ODD_WEEKS = tuple(range(1, 13, 2))

ROOMS = (
    Room("Great Hall", 140, "Main"),
    Room("Theatre", 70, "Main"),
    Room("Seminar 1", 25, "Main"),
    Room("Seminar 2", 25, "Main"),
    Room("Computer Room", 30, "Main", features=("computers",)),
    Room("Park Theatre", 100, "Park"),
    Room("Wet Lab 1", 24, "Park", features=("lab",)),
    Room("Wet Lab 2", 20, "Park", features=("lab",)),
)
# How many students each programme has, the courses that they all take, and those they choose from.
PROGRAMMES = (
    (36, ("BIO101", "CHM101", "GEO101"), ("STA110", "ECO120", "WRI100", "PSY101")),
    (24, ("CHM101", "MAT101", "PHY101"), ("GEO101", "CSC101", "WRI100", "STA110")),
    (30, ("CSC101", "MAT101", "PSY101"), ("STA110", "PHY101", "ETH130", "GEO101")),
    (14, ("BIO310", "PSY101"), ("STA110", "ETH130")),
    (6, ("BIO510", "CSC101"), ("STA110", "WRI100")),
)


def sample_faculty(seed: int = 1) -> SectionProblem:
    return SectionProblem(
        events=_sections(),
        slots=(),
        grid=(
            GridRow(days=(MON, TUE, THU, FRI), start=time(9), end=time(17)),
            GridRow(days=(WED,), start=time(9), end=time(13)),
        ),
        rooms=ROOMS,
        closures=(Closure(room="Great Hall", days=(FRI,), start=time(13)),),
        travel=(Travel("Main", "Park", 10),),
        requests=_requests(random.Random(seed)),
        cohorts=(Cohort("Nursing 1", 20, ("BIO101", "ETH130", "STA110")),),
        rules=(
            Rule(kind="in_order", course=EACH, parts=(LECTURE, TUTORIAL), weight=2),
            Rule(kind="most_hours", instructor=EACH, limit=240),
            Rule(kind="longest_stretch", cohort="Nursing 1", limit=180, gap=30, weight=3),
        ),
        preferences=(
            Preference(instructor="BIO-1", days=(FRI,)),
            Preference(instructor="MAT-1", end=time(13), wanted=True, weight=2),
            Preference(start=time(15), weight=1),
            Preference(end=time(10), weight=1),
            Preference(parts=(LECTURE,), start=time(13), weight=2),
            Preference(course="CHM101", rooms=("Park",), wanted=True, weight=1),
        ),
        weights=Weights(back_to_back=True),
        term=coming_term(),
    )


def _sections() -> tuple[Section, ...]:
    twice = ((MON, WED), (TUE, THU), (WED, FRI))
    three_times = ((MON, WED, FRI), (MON, TUE, THU), (TUE, THU, FRI))
    biology = _lecture("BIO101", "Cell Biology", "BIO-1", seats=60, day_sets=twice)
    chemistry = _lecture("CHM101", "General Chemistry", "CHM-1", seats=65, day_sets=twice)
    calculus = _lecture("MAT101", "Calculus", "MAT-1", seats=60, day_sets=three_times)
    programming = _lecture("CSC101", "Programming", "CSC-1", seats=50, day_sets=twice)
    statistics = _lecture("STA110", "Statistics", "MAT-2", seats=70, day_sets=twice)
    physics = _lecture("PHY101", "Mechanics", "PHY-1", seats=40, day_sets=twice)
    geology = _lecture("GEO101", "The Dynamic Earth", "GEO-1", seats=55, day_sets=twice)
    psychology = _lecture("PSY101", "Mind and Brain", "PSY-1", seats=60, day_sets=three_times)
    genetics = _lecture("BIO310", "Genetics", "BIO-1", seats=15, minutes=120)
    return (
        biology,
        *_groups(biology, LAB, 3, "BIO-2", limit=20, features=("lab",)),
        chemistry,
        *_groups(chemistry, LAB, 3, "CHM-2", limit=24, features=("lab",), fortnightly=True),
        calculus,
        *_groups(calculus, TUTORIAL, 3, "MAT-3", limit=20),
        programming,
        *_groups(programming, LAB, 2, "CSC-2", limit=28, features=("computers",)),
        statistics,
        *_groups(statistics, TUTORIAL, 3, "MAT-2", limit=25),
        replace(physics, instructors=("PHY-1", "PHY-2")),
        *_groups(physics, LAB, 2, "PHY-2", limit=20, features=("lab",)),
        geology,
        *_groups(geology, LAB, 3, "GEO-1", limit=18, features=("lab",)),
        psychology,
        *_groups(psychology, TUTORIAL, 3, "PSY-2", limit=20),
        _lecture("ECO120", "Field Ecology", "BIO-2", seats=25, minutes=180, weeks=FIRST_HALF),
        _lecture("ETH130", "Research Ethics", "PHI-1", seats=60, minutes=120, weeks=SECOND_HALF),
        _lecture("WRI100", "Scientific Writing", "PHI-1", seats=40, minutes=120, weeks=ODD_WEEKS),
        genetics,
        replace(
            _lecture("BIO510", "Advanced Genetics", "BIO-1", seats=8, minutes=120),
            merged_into=genetics.code,
        ),
    )


def _lecture(
    course: str,
    title: str,
    instructor: str,
    *,
    seats: int,
    minutes: int = 60,
    day_sets: tuple[tuple[int, ...], ...] = (),
    weeks: tuple[int, ...] = (),
) -> Section:
    return Section(
        f"{course}-LEC",
        title=title,
        course=course,
        part=LECTURE,
        instructors=(instructor,),
        limit=seats,
        seats=seats,
        minutes=minutes,
        day_sets=day_sets,
        weeks=weeks,
    )


def _groups(
    lecture: Section,
    part: str,
    count: int,
    instructor: str,
    *,
    limit: int,
    features: tuple[str, ...] = (),
    fortnightly: bool = False,
) -> list[Section]:
    """Return the groups of a lecture's labs, of two hours, or of its tutorials, of one."""
    return [
        Section(
            f"{lecture.course}-{part[:3].upper()}{number}",
            title=lecture.title,
            course=lecture.course,
            part=part,
            parent=lecture.code,
            instructors=(instructor,),
            limit=limit,
            seats=limit,
            features=features,
            minutes=120 if part == LAB else 60,
            fortnightly=fortnightly,
        )
        for number in range(1, count + 1)
    ]


def _requests(rng: random.Random) -> Enrolments:
    """Give each student their programme's courses, and deal out its options evenly."""
    wishes = []
    for size, core, options in PROGRAMMES:
        wishes += [(*core, options[number % len(options)]) for number in range(size)]
    rng.shuffle(wishes)
    return tuple((f"S{number:03}", courses) for number, courses in enumerate(wishes, start=1))
