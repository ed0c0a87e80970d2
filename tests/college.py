"""A plain problem of sections: a made-up college, with conflicts from last year's enrolments."""

import random
from datetime import time

from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from solver.teaching import Meeting
from timetabler.kinds.teaching.tables import LETTERS, coming_term

DEPARTMENTS = {
    "ART": "Art",
    "BIO": "Biology",
    "CHM": "Chemistry",
    "ECO": "Economics",
    "ENG": "English",
    "HIS": "History",
    "MAT": "Mathematics",
    "PSY": "Psychology",
}
# The times at which a pattern may start, by its days and its minutes.
STARTS = {
    ("MWF", 50): [time(hour) for hour in range(8, 14)],
    ("TR", 75): [time(8), time(9, 30), time(11), time(14), time(15, 30)],
    ("MW", 75): [time(8, 30), time(12, 30), time(14), time(15, 30)],
}
LEVELS = (1, 2, 3)
PAST_STUDENTS = 600


def sample_college(seed: int = 1) -> SectionProblem:
    rng = random.Random(seed)
    patterns = _patterns()
    sections = []
    for department in DEPARTMENTS:
        sections += _sections(rng, department, patterns)
    return SectionProblem(
        tuple(sections), tuple(patterns), past=_past_enrolments(rng), term=coming_term()
    )


def _patterns() -> list[Pattern]:
    patterns = []
    for (days, minutes), starts in STARTS.items():
        for start in starts:
            meetings = tuple(Meeting(LETTERS.index(day), start, minutes) for day in days)
            patterns.append(Pattern(f"{days}{start:%H%M}", meetings))
    return patterns


def _courses(department: str) -> list[str]:
    return [f"{department}{level}{number}" for level in LEVELS for number in (10, 20, 30)]


def _sections(rng: random.Random, department: str, patterns: list[Pattern]) -> list[Section]:
    """Return two sections of each first-level course, and one of each other course."""
    name = DEPARTMENTS[department]
    rooms = [f"{name[:4]} {number}" for number in (101, 102, 201)] + ["Hall 1", "Hall 2"]
    sections: list[Section] = []
    for course in _courses(department):
        course_number = course.removeprefix(department)
        count = 2 if course_number.startswith("1") else 1
        for number in range(1, count + 1):
            allowed = rng.sample(patterns, rng.randint(3, 5))
            sections.append(
                Section(
                    code=f"{course}-{number}",
                    patterns=tuple(sorted(pattern.code for pattern in allowed)),
                    rooms=tuple(sorted(rng.sample(rooms, 3))),
                    instructors=(f"{department}-{len(sections) % 4 + 1}",),
                    title=f"{name} {course_number}",
                    course=course,
                )
            )
    return sections


def _past_enrolments(rng: random.Random) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """Give each student two courses of their major, and every second one another of any."""
    every_course = [course for department in DEPARTMENTS for course in _courses(department)]
    majors = rng.choices(list(DEPARTMENTS), k=PAST_STUDENTS)
    past = []
    for number, major in enumerate(majors, start=1):
        taken = set(rng.sample(_courses(major), 2))
        if number % 2 == 1:
            taken.update(rng.sample(every_course, 1))
        past.append((f"S{number:03}", tuple(sorted(taken))))
    return tuple(past)
