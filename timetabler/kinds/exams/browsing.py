"""The views of an exam timetable: by room, by department and by student."""

from solver.core.placements import Timetable
from solver.exams.records import ExamProblem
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


def _by_department(problem: ExamProblem, timetable: Timetable) -> Index:
    return index_of([exam.department] for exam in problem.exams)


def _by_person(problem: ExamProblem, timetable: Timetable) -> Index:
    """Return the exams of students, cohorts and staff. A tutor may also be a student."""
    if not problem.attendances:
        return problem.diaries
    staff = {
        name: sorted({*exams, *problem.diaries.get(name, ())})
        for name, exams in problem.attendances.items()
    }
    return problem.diaries | staff


BROWSING: Browsing[ExamProblem] = Browsing(
    subjects=[
        rooms(everybody=Everybody.SITTINGS),
        Subjects(
            view="department",
            parameter=GROUP,
            noun="department",
            index=_by_department,
            everybody=Everybody.COUNTS,
            printed_as="group",
        ),
        Subjects(
            view="person",
            parameter=PERSON,
            noun="student",
            index=_by_person,
            everybody=Everybody.WORST_OFF,
            are_people=True,
        ),
    ],
    shape=Shape.FRAME,
    starts=lambda problem: [(period.start, period.code) for period in problem.periods],
    staff=lambda problem: problem.attendances,
)
