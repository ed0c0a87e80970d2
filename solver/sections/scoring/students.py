"""Students' clashes, and faults in how students are put into sections."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations

from solver.core.placements import Timetable
from solver.core.score import Violation
from solver.core.words import counted, listed, titled
from solver.sections.courses import course_code
from solver.sections.problem import SectionProblem
from solver.sections.records import STUDENT_CLASH
from solver.sections.rules import Position
from solver.sections.sectioning import attendance, makes_up


def clashes(
    problem: SectionProblem, timetable: Timetable, positions: Mapping[int, Position]
) -> Iterator[Violation]:
    """Yield each two sections that overlap or lack the time to travel, with those who have both."""
    in_both = defaultdict(list)
    for student, events in attendance(problem, timetable).items():
        for pair in combinations(events, 2):
            in_both[pair].append(student)
    for (first, second), students in sorted(in_both.items()):
        one, other = positions[first], positions[second]
        if not problem.clash(one, other):
            continue
        codes = (problem.events[first].code, problem.events[second].code)
        if one.time.gap(other.time) < 0:
            fault = "overlap"
        else:
            fault = f"leave too little time between {one.room} and {other.room}"
        who = f"{counted(len(students), 'student')} {'has' if len(students) == 1 else 'have'} both"
        yield Violation(
            STUDENT_CLASH.name,
            hard=False,
            message=f"{listed(codes)} {fault}, and {who}.",
            events=codes,
            people=tuple(students),
            count=len(students),
            size=len(students),
            cost=len(students) * problem.weights.student_clash,
        )


def bad_sectioning(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    yield from _wrong_lists(problem, timetable)
    yield from _incomplete_courses(problem, timetable)


def _wrong_lists(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield each section that has too many students, or any who have not asked for its course."""
    for event, section in enumerate(problem.events):
        students = timetable[section.code].students if section.code in timetable else ()
        limit = problem.limit_of(event)
        if limit is not None and len(students) > limit:
            message = (
                f"{titled(section)} has {counted(len(students), 'student')}, but takes {limit}."
            )
            yield Violation(
                "over_limit",
                hard=True,
                message=message,
                events=(section.code,),
                size=len(students) - limit,
            )
        courses = {course_code(member) for member in problem.members[event]}
        strays = [each for each in students if courses.isdisjoint(problem.asked.get(each, ()))]
        if strays:
            message = f"{titled(section)} has {counted(len(strays), 'student')} of other courses."
            yield Violation(
                "not_asked",
                hard=True,
                message=message,
                events=(section.code,),
                people=tuple(strays),
            )


def _incomplete_courses(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield each course that some of its students do not have whole.

    An unplaced section holds no students, and is reported itself, so its course is passed over.
    """
    events_of = {
        code: frozenset(problem.event_of[section.code] for section in course.sections)
        for code, course in problem.courses.items()
    }

    @cache
    def is_whole(code: str, events: frozenset[int]) -> bool:
        return makes_up(problem, problem.courses[code], events)

    attended = attendance(problem, timetable)
    lacking = defaultdict(list)
    for student, courses in problem.asked.items():
        for code in courses:
            if not is_whole(code, events_of[code].intersection(attended.get(student, ()))):
                lacking[code].append(student)
    for code, students in lacking.items():
        sections = tuple(problem.events[event].code for event in sorted(events_of[code]))
        if all(section in timetable for section in sections):
            who = f"{counted(len(students), 'student')} {'is' if len(students) == 1 else 'are'}"
            yield Violation(
                "not_sectioned",
                hard=True,
                message=f"{who} not in one group of each part of {code}.",
                events=sections,
                people=tuple(students),
            )
