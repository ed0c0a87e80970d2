"""A made-up college, whose conflicts come from last year's enrolments."""

import random
from datetime import time

from solver.sections.records import Pattern, Section, SectionProblem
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
SHAPES = {
    ("MWF", 50): [time(hour) for hour in range(8, 14)],
    ("TR", 75): [time(8), time(9, 30), time(11), time(14), time(15, 30)],
    ("MW", 75): [time(8, 30), time(12, 30), time(14), time(15, 30)],
}


def sample_college(seed: int = 1) -> SectionProblem:
    rng = random.Random(seed)
    patterns = [
        Pattern(
            f"{days}{start:%H%M}", tuple(Meeting(LETTERS.index(d), start, minutes) for d in days)
        )
        for (days, minutes), starts in SHAPES.items()
        for start in starts
    ]
    sections: list[Section] = []
    courses = {}
    for short, name in DEPARTMENTS.items():
        rooms = [f"{name[:4]} {number}" for number in (101, 102, 201)] + ["Hall 1", "Hall 2"]
        courses[short] = [
            f"{short}{level}{number}" for level in (1, 2, 3) for number in (10, 20, 30)
        ]
        for course in courses[short]:
            for number in range(1, 3 if course[3] == "1" else 2):
                times = sorted(each.code for each in rng.sample(patterns, rng.randint(3, 5)))
                instructor = f"{short}-{len(sections) % 4 + 1}"
                choices = tuple(times), tuple(sorted(rng.sample(rooms, 3)))
                title = f"{name} {course[3:]}"
                sections.append(Section(f"{course}-{number}", *choices, instructor, title, course))
    everything = [course for own in courses.values() for course in own]
    past = tuple(
        (
            f"S{n:03}",
            tuple(sorted({*rng.sample(courses[major], 2), *rng.sample(everything, n % 2)})),
        )
        for n, major in enumerate(rng.choices(list(courses), k=600), 1)
    )
    return SectionProblem(tuple(sections), tuple(patterns), past=past, term=coming_term())
