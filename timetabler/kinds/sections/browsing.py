"""The views of a timetable of sections: by instructor, room and course."""

from datetime import datetime

from solver.core.placements import Timetable
from solver.sections.problem import SectionProblem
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
    return index_of(section.instructors for section in problem.events)


def _by_course(problem: SectionProblem, timetable: Timetable) -> Index:
    return index_of([section.course] for section in problem.events)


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
    ],
    shape=Shape.HOURS,
    starts=_starts,
)
