"""Which sections a timetable gives to each student, and whether those make up their courses."""

from collections import defaultdict
from collections.abc import Collection

from solver.core.placements import Timetable
from solver.sections.courses import Course, Part
from solver.sections.problem import SectionProblem
from solver.sections.records import Section


def attendance(problem: SectionProblem, timetable: Timetable) -> dict[str, list[int]]:
    """Return each student's events, in order."""
    events = defaultdict(list)
    for event, section in enumerate(problem.events):
        if placement := timetable.get(section.code):
            for student in dict.fromkeys(placement.students):
                events[student].append(event)
    return dict(events)


def sections_taken(
    problem: SectionProblem, course: Course, events: Collection[int]
) -> list[Section]:
    """Return the sections of a course that a student with these events has."""
    return [section for section in course.sections if problem.event_of[section.code] in events]


def makes_up(problem: SectionProblem, course: Course, events: Collection[int]) -> bool:
    """Return whether these events give one whole configuration of a course, with every parent.

    Sections of one course may be taught jointly, so an event can stand for either of them.
    """
    own = {problem.event_of[section.code] for section in sections_taken(problem, course, events)}
    for parts in course.configurations.values():
        by_part = [_events_in(problem, part, own) for part in parts]
        if all(len(found) == 1 for found in by_part) and set().union(*by_part) == own:
            return True
    return False


def _events_in(problem: SectionProblem, part: Part, events: set[int]) -> set[int]:
    """Return those of the events that are sections of the part, and have their parents."""
    return {
        problem.event_of[section.code]
        for section in part.sections
        if problem.event_of[section.code] in events
        and (not section.parent or problem.event_of[section.parent] in events)
    }
