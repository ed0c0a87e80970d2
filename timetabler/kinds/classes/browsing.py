"""The views of a timetable of classes: by teacher, room, cohort and student."""

from solver.classes.records import ClassProblem
from solver.core.placements import Timetable
from timetabler.browsing.subjects import (
    GROUP,
    PERSON,
    Browsing,
    Everybody,
    Index,
    Shape,
    Subjects,
    index_of,
    rooms,
)
from timetabler.kinds.teaching.grid import start_of


def _by_teacher(problem: ClassProblem, timetable: Timetable) -> Index:
    return index_of(event.teachers for event in problem.events)


def _by_cohort(problem: ClassProblem, timetable: Timetable) -> Index:
    return index_of(event.cohorts for event in problem.events)


def _by_student(problem: ClassProblem, timetable: Timetable) -> Index:
    """Return the classes of each student, and of each part of a cohort that stands for several."""
    parts = {part.name: part.classes for cohort in problem.cohorts for part in cohort.parts}
    return {**parts, **index_of(event.students for event in problem.events)}


BROWSING: Browsing[ClassProblem] = Browsing(
    subjects=[
        Subjects(
            view="teacher",
            parameter="teacher",
            noun="teacher",
            index=_by_teacher,
            are_people=True,
            printed_as="teacher",
        ),
        rooms(everybody=Everybody.EVENTS),
        Subjects(
            view="cohort",
            parameter=GROUP,
            noun="cohort",
            index=_by_cohort,
            are_people=True,
            printed_as="group",
        ),
        Subjects(
            view="person",
            parameter=PERSON,
            noun="student",
            index=_by_student,
            everybody=Everybody.WORST_OFF,
            are_people=True,
        ),
    ],
    shape=Shape.FRAME,
    starts=lambda problem: [(start_of(slot.meeting), slot.code) for slot in problem.slots],
)
