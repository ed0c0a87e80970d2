"""A made-up faculty: cohorts with lectures and parallel groups, and electives that are enrolled."""

import random
from datetime import time

from solver.classes.cohorts import ONE
from solver.classes.records import Class, ClassProblem, Slot, Teacher
from solver.core.placements import Room
from timetabler.kinds.classes.slots import weekly_slots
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
COMPUTING_SUBJECTS = ("CS", "EC")
GROUP_SEATS = 30


def sample_faculty(seed: int = 1) -> ClassProblem:
    rng = random.Random(seed)
    slots = weekly_slots(days=[0, 1, 2, 3, 4], first=time(8), many=7, minutes=90, gap=15)
    classes = []
    for subject in SUBJECTS:
        for year in (1, 2, 3):
            classes += _cohort_classes(rng, subject, year)
    classes += _electives(rng)
    return ClassProblem(
        events=tuple(classes),
        slots=slots,
        rooms=_rooms(),
        teachers=_absent_teachers(rng, classes, slots),
        term=coming_term(),
    )


def _cohort_classes(rng: random.Random, subject: str, year: int) -> list[Class]:
    """Return a lecture on each of the subject's topics, and its parallel groups."""
    staff = [f"{subject}-T{number}" for number in range(1, 9)]
    size = rng.randrange(50, 130 - 15 * year)
    groups = "ABC" if size > 2 * GROUP_SEATS else "AB"
    classes = []
    for number, topic in enumerate(SUBJECTS[subject].split(","), start=1):
        code = f"{subject}{year}0{number}"
        lecture = Class(
            code=code,
            title=f"{topic} {'I' * year}",
            course=code,
            cohorts=(f"{subject} year {year}",),
            teachers=(rng.choice(staff),),
            seats=size,
        )
        classes.append(lecture)
        needs_computers = subject in COMPUTING_SUBJECTS and number % 2 == 1
        for group in groups:
            classes.append(
                Class(
                    code=f"{code}{group}",
                    title=f"{lecture.title}, group {group}",
                    course=f"{code} groups",
                    cohorts=lecture.cohorts,
                    teachers=(rng.choice(staff),),
                    seats=GROUP_SEATS,
                    features=("computers",) if needs_computers else (),
                    attendance=ONE,
                )
            )
    return classes


def _electives(rng: random.Random) -> list[Class]:
    """Return the electives, of which each of 90 students takes four."""
    takers: dict[str, list[str]] = {topic: [] for topic in ELECTIVES}
    for student in range(1, 91):
        for topic in rng.sample(ELECTIVES, 4):
            takers[topic].append(f"X{student:03}")
    return [
        Class(
            code=f"EL{number:02}",
            students=tuple(students),
            title=topic,
            teachers=(f"EL-T{number % 4 + 1}",),
        )
        for number, (topic, students) in enumerate(takers.items(), start=1)
    ]


def _rooms() -> tuple[Room, ...]:
    theatres = [Room("Theatre 1", 120), Room("Theatre 2", 120), Room("Theatre 3", 80)]
    seminars = [Room(f"Seminar {number}", 36) for number in range(1, 5)]
    labs = [Room(f"Lab {number}", GROUP_SEATS, features=("computers",)) for number in (1, 2)]
    return tuple(theatres + seminars + labs)


def _absent_teachers(
    rng: random.Random, classes: list[Class], slots: tuple[Slot, ...]
) -> tuple[Teacher, ...]:
    """Give about half of the teachers a weekday on which they cannot come."""
    teachers = []
    for name in sorted({name for each in classes for name in each.teachers}):
        day_away = rng.randrange(10)
        if forbidden := tuple(slot.code for slot in slots if slot.meeting.day == day_away):
            teachers.append(Teacher(name, forbidden))
    return tuple(teachers)
