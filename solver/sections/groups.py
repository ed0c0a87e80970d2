"""Moving one student to another group by hand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.sections.courses import Course, Part, course_code, with_parents
from solver.sections.placements import positions_of
from solver.sections.problem import SectionProblem
from solver.sections.records import Section

MOST_WEIGHED = 500  # ways to take a course with one section, of which the best is chosen


@dataclass(frozen=True, kw_only=True)
class Switch:
    """A student's move to the group `to`, with all that follows. Sections are given as events."""

    to: int
    leaves: list[int]
    joins: list[int]
    overfills: list[int]  # those that they join, and that are full already
    new_clashes: list[tuple[int, int]]
    ended_clashes: list[tuple[int, int]]


class Enrolment:
    """One student's sections in a timetable, and the other groups that they could have."""

    def __init__(self, problem: SectionProblem, timetable: Timetable, student: str) -> None:
        if student not in problem.asked:
            raise ProblemError(f"There is no student {student} in this timetable.")
        self.problem = problem
        self.timetable = timetable
        self.student = student
        self._positions = positions_of(problem, timetable)
        self.events = {
            problem.index[code]
            for code, placement in timetable.items()
            if student in placement.students
        }

    def switches_from(self, event: int) -> list[Switch]:
        """Return the moves to the other groups of the event's part, and to other configurations."""
        own = self._section_asked_for(event)
        course = self.problem.courses[course_code(own)]
        others: list[Section] = []
        for configuration, parts in course.configurations.items():
            if configuration == own.configuration:
                others += next(part.sections for part in parts if part.name == own.part)
            else:
                others += parts[0].sections
        found = [self._best_with(course, section) for section in others]
        return [switch for switch in found if switch and switch.to not in self.events]

    def switch_to(self, event: int) -> Switch:
        """Return the move to this group, or say why there is none."""
        section = self._section_asked_for(event)
        if event in self.events:
            raise ProblemError(f"{self.student} is in {section.code} already.")
        switch = self._best_with(self.problem.courses[course_code(section)], section)
        if switch is None:
            raise ProblemError(f"Give {section.code} and the groups that go with it a time first.")
        return switch

    def placements_after(self, switch: Switch) -> Timetable:
        """Return the new placements of the sections that the student leaves and joins."""
        placements = {}
        for event in (*switch.leaves, *switch.joins):
            code = self.problem.events[event].code
            students = set(self.timetable[code].students) ^ {self.student}
            placements[code] = replace(self.timetable[code], students=tuple(sorted(students)))
        return placements

    def _section_asked_for(self, event: int) -> Section:
        """Of sections that are taught jointly, return the one of the student's own course."""
        for section in self.problem.members[event]:
            if course_code(section) in self.problem.asked[self.student]:
                return section
        code = self.problem.events[event].code
        raise ProblemError(f"{self.student} has not asked for the course of {code}.")

    def _best_with(self, course: Course, section: Section) -> Switch | None:
        required = {each.part: each for each in with_parents(section, self.problem.sections)}
        parts = course.configurations[section.configuration]
        ways = islice(self._ways(parts, required, chosen=[]), MOST_WEIGHED)
        switches = [self._switch(course, section, way) for way in ways]
        return min(switches, key=_harm, default=None)

    def _ways(
        self, parts: Sequence[Part], required: dict[str, Section], chosen: list[Section]
    ) -> Iterator[list[Section]]:
        """Yield a section of each part. The student keeps whichever of their own still fit."""
        if len(chosen) == len(parts):
            yield chosen
            return
        part, event_of = parts[len(chosen)], self.problem.event_of
        parents = {"", *(section.code for section in chosen)}
        offered = [required[part.name]] if part.name in required else part.sections
        fitting = [
            section
            for section in offered
            if section.parent in parents and event_of[section.code] in self._positions
        ]
        own = [section for section in fitting if event_of[section.code] in self.events]
        for section in own[:1] or fitting:
            yield from self._ways(parts, required, [*chosen, section])

    def _switch(self, course: Course, wanted: Section, way: list[Section]) -> Switch:
        event_of = self.problem.event_of
        of_course = {event_of[section.code] for section in course.sections}
        after = (self.events - of_course) | {event_of[section.code] for section in way}
        joins = sorted(after - self.events)
        clashes_before, clashes_after = self._clashes(self.events), self._clashes(after)
        return Switch(
            to=event_of[wanted.code],
            leaves=sorted(self.events - after),
            joins=joins,
            overfills=[event for event in joins if self._is_full(event)],
            new_clashes=sorted(clashes_after - clashes_before),
            ended_clashes=sorted(clashes_before - clashes_after),
        )

    def _is_full(self, event: int) -> bool:
        limit = self.problem.limit_of(event)
        students = self.timetable[self.problem.events[event].code].students
        return limit is not None and len(students) >= limit

    def _clashes(self, events: set[int]) -> set[tuple[int, int]]:
        clashes = set()
        for first, second in combinations(sorted(events), 2):
            if self.problem.clash(self._positions[first], self._positions[second]):
                clashes.add((first, second))
        return clashes


def _harm(switch: Switch) -> tuple[int, int]:
    return len(switch.overfills), len(switch.new_clashes) - len(switch.ended_clashes)
