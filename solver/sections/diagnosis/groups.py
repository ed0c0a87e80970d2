"""Courses whose groups cannot hold their students."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.words import counted, listed, some
from solver.sections.courses import Course, Part
from solver.sections.problem import SectionProblem
from solver.sections.records import Section


class _Narrowest(NamedTuple):
    """The part that lets the fewest students through, and how many that is."""

    places: float
    part: Part


def too_few_places(problem: SectionProblem) -> Iterator[Finding]:
    demand = Counter(course for courses in problem.asked.values() for course in courses)
    for code, students in demand.items():
        limits = _narrowest_parts(problem, problem.courses[code])
        if sum(each.places for each in limits) < students:
            yield Finding(
                cause=f"{code} has {counted(students, 'student')}, but "
                f"{listed(_places_in_words(problem, each) for each in limits)}.",
                remedy="Add a group, or raise the groups' limits.",
                events=_events(problem, [s for each in limits for s in each.part.sections]),
            )
    yield from _full_joint_sections(problem, demand)


def _limit(problem: SectionProblem, section: Section) -> float:
    limit = problem.limit_of(problem.event_of[section.code])
    return math.inf if limit is None else limit


def _narrowest_parts(problem: SectionProblem, course: Course) -> list[_Narrowest]:
    """Return one for each configuration. A section takes no more than its children can."""
    takes = {section.code: _limit(problem, section) for section in course.sections}
    by_configuration = defaultdict(list)
    for part in reversed(course.parts):  # so that children come before their parents
        places = sum(takes[section.code] for section in part.sections)
        by_configuration[part.configuration].append(_Narrowest(places, part))
        if part.parent is not None:
            for parent in course.parts[part.parent].sections:
                below = sum(takes[child.code] for child in _open_to(parent, part))
                takes[parent.code] = min(takes[parent.code], below)
    return [
        min(by_configuration[name], key=lambda each: each.places) for name in course.configurations
    ]


def _open_to(parent: Section, part: Part) -> list[Section]:
    return [section for section in part.sections if section.parent in ("", parent.code)]


def _places_in_words(problem: SectionProblem, narrowest: _Narrowest) -> str:
    places, part = narrowest
    groups = f"its {part.name} groups" if part.name else "its groups"
    if part.configuration:
        groups += f" in the configuration {part.configuration}"
    words = f"{groups} have {counted(int(places), 'place')}"
    if places < sum(_limit(problem, section) for section in part.sections):
        words += " that the groups under them can follow up"
    return words


def _events(problem: SectionProblem, sections: list[Section]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(section.merged_into or section.code for section in sections))


def _full_joint_sections(problem: SectionProblem, demand: Counter[str]) -> Iterator[Finding]:
    """Find joint sections that hold each course's students, but not all of them together."""
    needed_by = defaultdict(set)
    for code in demand:
        for part in problem.courses[code].compulsory_parts:
            if len(part.sections) == 1:
                needed_by[problem.event_of[part.sections[0].code]].add(code)
    for event, courses in needed_by.items():
        limit, sizes = problem.limit_of(event), [demand[code] for code in courses]
        if limit is not None and max(sizes) <= limit < sum(sizes):
            yield Finding(
                cause=f"{listed(each.code for each in problem.members[event])} are taught jointly "
                f"to {counted(sum(sizes), 'student')}, but have {counted(limit, 'place')}.",
                remedy="Raise their limits, or teach them apart.",
                events=(problem.events[event].code,),
            )


def childless_parents(problem: SectionProblem) -> Iterator[Finding]:
    for course in problem.courses.values():
        for part in course.parts:
            if part.parent is None:
                continue
            parents = course.parts[part.parent].sections
            if childless := [each for each in parents if not _open_to(each, part)]:
                yield Finding(
                    cause=f"No student can be put into {some(each.code for each in childless)}, "
                    f"since every {part.name} group of {course.code} has another parent.",
                    remedy=f"Give each a {part.name} group of its own, or remove it.",
                    events=_events(problem, childless),
                    certain=False,
                )
