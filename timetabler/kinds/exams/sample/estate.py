"""The sample university's two campuses and their rooms."""

import calendar
import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.core.placements import Room
from solver.exams.records import Exam, Journey, Period
from timetabler.kinds.exams.sample.papers import COMPUTERS

CITY, PARK = "City campus", "Park campus"
JOURNEYS = (Journey(CITY, PARK, 40),)


class _Building(NamedTuple):
    name: str
    campus: str
    latitude: float
    longitude: float


SPORTS = _Building("Sports Centre", CITY, 52.6032, -1.5086)
OLD = _Building("Old Building", CITY, 52.6001, -1.5012)
LIBRARY = _Building("Library", CITY, 52.6008, -1.4998)
SCIENCE = _Building("Science Building", CITY, 52.6019, -1.5031)
ARTS = _Building("Arts Building", CITY, 52.5989, -1.4975)
BUSINESS = _Building("Business School", PARK, 52.6385, -1.4412)

# Code, building, and the seats and spaced seats for each 3,000 students.
ROOMS = (
    ("Sports Hall", SPORTS, 320, 200),
    ("Great Hall", OLD, 200, 120),
    ("Assembly Room", OLD, 120, 70),
    ("Reading Room", LIBRARY, 90, 50),
    ("Science 101", SCIENCE, 80, 40),
    ("Science 102", SCIENCE, 60, 30),
    ("Arts 1", ARTS, 45, 24),
    ("Arts 2", ARTS, 30, 16),
    ("Park Hall", BUSINESS, 180, 110),
    ("Park Studio", BUSINESS, 60, 32),
)
PARK_ROOMS = tuple(code for code, building, _, _ in ROOMS if building.campus == PARK)


def rooms(students: int, exams: Sequence[Exam], periods: Sequence[Period]) -> tuple[Room, ...]:
    """Return the rooms. The sports teams keep their hall on Wednesday afternoons."""
    scale = max(0.75, students / 3000)
    match_periods = tuple(
        period.code
        for period in periods
        if period.start.weekday() == calendar.WEDNESDAY and period.start.hour > 12
    )
    ordinary = [
        Room(
            code=code,
            seats=math.ceil(seats * scale),
            spaced_seats=math.ceil(spaced_seats * scale),
            unavailable=match_periods if building is SPORTS else (),
            building=building.name,
            campus=building.campus,
            latitude=building.latitude,
            longitude=building.longitude,
        )
        for code, building, seats, spaced_seats in ROOMS
    ]
    return (*ordinary, *_computer_lab(exams))


def _computer_lab(exams: Sequence[Exam]) -> list[Room]:
    """Return a lab with benches of ten for the largest exam on computers, if there is one."""
    sizes = [exam.size for exam in exams if COMPUTERS in exam.features]
    if not sizes:
        return []
    lab = Room(
        code="Computer Lab",
        seats=10 * math.ceil(max(sizes) / 10),
        features=(COMPUTERS,),
        reserved=True,
        building=LIBRARY.name,
        campus=LIBRARY.campus,
        latitude=LIBRARY.latitude,
        longitude=LIBRARY.longitude,
    )
    return [lab]
