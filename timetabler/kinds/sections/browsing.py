"""The views of a timetable of sections: by instructor, room, course, cohort and student."""

from datetime import datetime

from solver.core.placements import Timetable
from solver.core.problem import once_per_problem
from solver.sections.problem import SectionProblem
from solver.sections.sectioning import attendance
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


def _by_instructor(problem: SectionProblem, timetable: Timetable) -> Index:
    return index_of(problem.instructors)


def _by_course(problem: SectionProblem, timetable: Timetable) -> Index:
    return index_of({section.course for section in own} for own in problem.members)


def _by_cohort(problem: SectionProblem, timetable: Timetable) -> Index:
    cohort_of = problem.cohort_of
    students = (
        timetable[section.code].students if section.code in timetable else ()
        for section in problem.events
    )
    return index_of({cohort_of[each].code for each in own if each in cohort_of} for own in students)


@once_per_problem
def _starts(problem: SectionProblem) -> list[tuple[datetime, str]]:
    return [
        (start_of(meeting), pattern.code)
        for pattern in problem.slots
        for meeting in pattern.meetings
    ]


BROWSING: Browsing[SectionProblem] = Browsing(
    subjects=[
        Subjects(
            view="person",
            parameter=PERSON,
            noun="instructor",
            index=_by_instructor,
            are_people=True,
            printed_as="person",
        ),
        rooms(everybody=Everybody.EVENTS),
        Subjects(
            view="course", parameter=GROUP, noun="course", index=_by_course, printed_as="group"
        ),
        Subjects(
            view="cohort",
            parameter="cohort",
            noun="cohort",
            index=_by_cohort,
            printed_as="cohort",
            suits=lambda problem: bool(problem.cohorts),
        ),
        Subjects(
            view="student",
            parameter="student",
            noun="student",
            index=attendance,
            everybody=Everybody.WORST_OFF,
            are_people=True,
            suits=lambda problem: bool(problem.asked),
        ),
    ],
    shape=Shape.HOURS,
    starts=_starts,
)
