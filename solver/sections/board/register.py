"""The students' requests as arrays, and their seats to and from a timetable."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from solver.core.compiled.generic import NOWHERE
from solver.core.placements import Timetable
from solver.sections.board.model import EVENT, Courses
from solver.sections.courses import Course, Part, with_parents
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.sectioning import attendance

NO_LIMIT = 2**30


class Register:
    """Numbers the students, and the parts and sections of the courses that they ask for."""

    def __init__(self, problem: SectionProblem) -> None:
        self.problem = problem
        wanted = {code for courses in problem.asked.values() for code in courses}
        usable = (_usable(course) for code, course in problem.courses.items() if code in wanted)
        self.courses = {course.code: course for course in usable if course.parts}
        self.numbers = {
            section.code: number
            for number, section in enumerate(
                section for course in self.courses.values() for section in course.sections
            )
        }
        self.students = sorted(problem.asked)
        self.first_seats: list[dict[str, int]] = []  # each student's, by course
        seat_start = [0]
        for student in self.students:
            seat, own = seat_start[-1], {}
            for code in problem.asked[student]:
                if code in self.courses:
                    own[code] = seat
                    seat += len(self.courses[code].parts)
            self.first_seats.append(own)
            seat_start.append(seat)
        self.seat_start = np.array(seat_start, np.int32)
        self.seat_count = seat_start[-1]
        self.arrays = self._arrays()

    def _arrays(self) -> Courses:
        problem, courses = self.problem, list(self.courses.values())
        by_course = defaultdict(list)
        for student, own in enumerate(self.first_seats):
            for code, seat in own.items():
                by_course[code].append((student, seat))
        requests = [
            (student, number, seat)
            for number, course in enumerate(courses)
            for student, seat in by_course[course.code]
        ]
        taken = [sorted(own) for own in self.first_seats]
        in_turn = sorted(
            range(len(requests)), key=lambda at: (taken[requests[at][0]], requests[at])
        )
        has_choice = [
            len(course.configurations) > 1 or len(course.sections) > len(course.parts)
            for course in courses
        ]
        sections = [
            (problem.event_of[section.code], self.numbers.get(section.parent, NOWHERE), position)
            for course in courses
            for position, part in enumerate(course.parts)
            for section in part.sections
        ]
        parts = [row for course in courses for row in self._part_rows(course)]
        limits = (problem.limit_of(event) for event in range(len(problem.events)))
        return Courses(
            requests=np.array(requests, np.int32).reshape(-1, 3),
            request_start=np.cumsum([0, *(len(by_course[each.code]) for each in courses)]),
            in_turn=np.array(in_turn, np.int32),
            movable=np.flatnonzero([has_choice[course] for _, course, _ in requests]),
            part_start=np.cumsum([0, *(len(course.parts) for course in courses)]),
            parts=np.array(parts, np.int32).reshape(-1, 6),
            sections=np.array(sections, np.int32).reshape(-1, 3),
            seat_start=self.seat_start,
            limits=np.array([NO_LIMIT if each is None else each for each in limits], np.int64),
        )

    def _part_rows(self, course: Course) -> list[tuple[int, ...]]:
        branch_ends = list(range(1, len(course.parts) + 1))
        for position, part in reversed(list(enumerate(course.parts))):
            if part.parent is not None:
                branch_ends[part.parent] = max(branch_ends[part.parent], branch_ends[position])
        names = [part.configuration for part in course.parts]
        rows: list[tuple[int, ...]] = []
        for part, branch_end in zip(course.parts, branch_ends, strict=True):
            start, first = names.index(part.configuration), self.numbers[part.sections[0].code]
            parent = NOWHERE if part.parent is None else part.parent
            end = start + names.count(part.configuration)
            rows.append((parent, branch_end, start, end, first, first + len(part.sections)))
        return rows

    def seats_in(self, timetable: Timetable) -> np.ndarray:
        """Return (seats) as much of the timetable's sectioning as can be made whole."""
        seats = np.full(self.seat_count, NOWHERE, np.int32)
        attended = attendance(self.problem, timetable)
        events_of = {
            code: frozenset(self.problem.event_of[each.code] for each in course.sections)
            for code, course in self.courses.items()
        }
        known: dict[tuple[str, frozenset[int]], list[int]] = {}
        for student, own in zip(self.students, self.first_seats, strict=True):
            for code, first in own.items():
                events = events_of[code].intersection(attended.get(student, ()))
                if (code, events) not in known:
                    known[code, events] = self._seats_for(self.courses[code], events)
                seats[first : first + len(self.courses[code].parts)] = known[code, events]
        return seats

    def _seats_for(self, course: Course, events: Collection[int]) -> list[int]:
        """Return a request's seats. Of sections that do not go together, the first are kept."""
        event_of, sections = self.problem.event_of, self.problem.sections
        own = [section for section in course.sections if event_of[section.code] in events]
        # Joint sections share an event, so those whose parents are there too are the likelier.
        own.sort(
            key=lambda section: bool(section.parent) and event_of[section.parent] not in events
        )
        taken: dict[tuple[str, str], Section] = {}
        for section in own:
            line = with_parents(section, sections)
            by_part = {(each.configuration, each.part): each for each in line}
            fits = all(taken.get(part, each) is each for part, each in by_part.items())
            if fits and section.configuration == own[0].configuration:
                taken |= by_part
        held = (taken.get((part.configuration, part.name)) for part in course.parts)
        return [NOWHERE if each is None else self.numbers[each.code] for each in held]

    def students_by_event(self, seats: np.ndarray) -> list[tuple[str, ...]]:
        """Return each event's students, in order of their codes."""
        found: list[dict[str, None]] = [{} for _ in self.problem.events]
        holders = np.repeat(np.arange(len(self.students)), np.diff(self.seat_start))
        is_taken = seats != NOWHERE
        events = self.arrays.sections[seats[is_taken], EVENT]
        for student, event in zip(holders[is_taken].tolist(), events.tolist(), strict=True):
            found[event][self.students[student]] = None
        return [tuple(students) for students in found]


def _usable(course: Course) -> Course:
    """Return the course without the sections from which no whole configuration can be made."""
    usable = {section.code for section in course.sections}
    for part in reversed(course.parts):
        parents = {section.parent for section in part.sections if section.code in usable}
        if part.parent is not None and "" not in parents:
            usable -= {each.code for each in course.parts[part.parent].sections} - parents
    for section in course.sections:
        if section.parent and section.parent not in usable:
            usable.discard(section.code)

    broken = {
        part.configuration
        for part in course.parts
        if usable.isdisjoint(section.code for section in part.sections)
    }
    kept = [at for at, part in enumerate(course.parts) if part.configuration not in broken]
    parts = (
        Part(
            part.name,
            part.configuration,
            sections=tuple(each for each in part.sections if each.code in usable),
            parent=None if part.parent is None else kept.index(part.parent),
        )
        for part in (course.parts[at] for at in kept)
    )
    return Course(course.code, tuple(parts))
