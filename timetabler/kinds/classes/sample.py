"""A made-up faculty: cohorts with lectures and parallel groups, and electives that are enrolled."""

import random
from datetime import time

from solver.classes.records import Class, ClassProblem, Slot, Teacher
from solver.core.placements import Room
from solver.teaching import WEEKDAYS, Meeting
from timetabler.kinds.teaching.tables import coming_term

SUBJECTS = {
    "CS": "Algorithms,Databases,Networks,Compilers,Graphics",
    "MA": "Calculus,Algebra,Probability,Geometry,Optimisation",
    "EC": "Markets,Accounting,Finance,Econometrics,Trade",
    "PH": "Mechanics,Optics,Electronics,Thermodynamics,Waves",
}
ELECTIVES = [
    "French",
    "German",
    "Spanish",
    "Ethics",
    "Rhetoric",
    "Drawing",
    "Music",
    "Astronomy",
    "Law",
    "Film",
]


def weekly_grid(
    days: list[int], first: time, many: int, minutes: int, gap: int
) -> tuple[Slot, ...]:
    starts = [60 * first.hour + first.minute + at * (minutes + gap) for at in range(many)]
    return tuple(
        Slot(f"{WEEKDAYS[day]}{number}", Meeting(day, time(*divmod(start, 60)), minutes))
        for day in days
        for number, start in enumerate(starts, 1)
    )


def sample_faculty(seed: int = 1) -> ClassProblem:
    rng, slots = random.Random(seed), weekly_grid([0, 1, 2, 3, 4], time(8), 7, 90, 15)
    classes = []
    for subject, topics in SUBJECTS.items():
        staff = [f"{subject}-T{number}" for number in range(1, 9)]
        for year in (1, 2, 3):
            cohort, size = f"{subject} year {year}", rng.randrange(50, 130 - 15 * year)
            for number, topic in enumerate(topics.split(","), 1):
                name, title = f"{subject}{year}0{number}", f"{topic} {'I' * year}"
                lecturer = (rng.choice(staff),)
                classes.append(Class(name, (), title, name, cohort, lecturer, size))
                needs = ("computers",) * (subject in ("CS", "EC") and number % 2)
                for group in "ABC"[: 2 + (size > 60)]:
                    about = (
                        f"{title}, group {group}",
                        f"{name} groups",
                        cohort,
                        (rng.choice(staff),),
                    )
                    classes.append(Class(f"{name}{group}", (), *about, 30, needs))
    takers: dict[str, list[str]] = {topic: [] for topic in ELECTIVES}
    for student in range(1, 91):
        for topic in rng.sample(ELECTIVES, 4):
            takers[topic].append(f"X{student:03}")
    classes += [
        Class(f"EL{number:02}", tuple(own), topic, teachers=(f"EL-T{number % 4 + 1}",))
        for number, (topic, own) in enumerate(takers.items(), 1)
    ]
    rooms = [Room(f"Theatre {number}", seats) for number, seats in enumerate((120, 120, 80), 1)]
    rooms += [Room(f"Seminar {number}", 36) for number in range(1, 5)]
    rooms += [Room(f"Lab {number}", 30, features=("computers",)) for number in (1, 2)]
    teachers = (
        Teacher(name, tuple(slot.code for slot in slots if slot.meeting.day == away))
        for name in sorted({name for each in classes for name in each.teachers})
        if (away := rng.randrange(10)) < 5
    )
    return ClassProblem(tuple(classes), slots, tuple(rooms), tuple(teachers), term=coming_term())
