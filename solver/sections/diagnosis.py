"""Pairs of sections that no choice of patterns and rooms can keep apart."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from solver.core.findings import Diagnosis, Finding
from solver.core.words import some
from solver.sections.problem import SectionProblem
from solver.sections.records import HEAVY, Section
from solver.teaching import crowded_events


def diagnose(problem: SectionProblem) -> Diagnosis:
    return Diagnosis(
        findings=(
            *_room_shortages(problem),
            *_overloaded_instructors(problem),
            *_unavoidable_conflicts(problem),
        )
    )


def _always_clash(problem: SectionProblem, one: Section, other: Section) -> bool:
    return bool(one.shared_instructors(other)) and all(
        problem.pattern(pattern).coincides(problem.pattern(other_pattern))
        for pattern, other_pattern in product(one.patterns, other.patterns)
    )


def _always_overlap(problem: SectionProblem, one: Section, other: Section) -> bool:
    return all(
        problem.overlap(pattern, other_pattern)
        for pattern, other_pattern in product(one.patterns, other.patterns)
    )


def _always_closed(problem: SectionProblem, section: Section) -> bool:
    return all(
        problem.is_closed(room, problem.pattern(pattern))
        for room, pattern in product(section.rooms, section.patterns)
    )


def _room_shortages(problem: SectionProblem) -> Iterator[Finding]:
    """Find sections whose rooms are always closed, and pairs that always need one room at once."""
    by_only_room = defaultdict(list)
    for section in problem.events:
        if section.rooms and _always_closed(problem, section):
            yield Finding(
                cause=f"The rooms of {section.code} are closed whenever it may meet.",
                remedy="Allow it another room.",
                events=(section.code,),
            )
        elif len(section.rooms) == 1:
            by_only_room[section.rooms[0]].append(section)
    for room, sections in by_only_room.items():
        for one, other in combinations(sections, 2):
            if _always_overlap(problem, one, other):
                yield Finding(
                    cause=f"{one.code} and {other.code} may use only {room}, and always overlap.",
                    remedy="Allow one of them another room or pattern.",
                    events=(one.code, other.code),
                )


def _overloaded_instructors(problem: SectionProblem) -> Iterator[Finding]:
    """Find an instructor's sections that always coincide, or have too few patterns between them."""
    for instructor, taught in problem.taught.items():
        sections = [problem.events[at] for at in taught]
        groups: list[tuple[str, ...]] = [
            (one.code, other.code)
            for one, other in combinations(sections, 2)
            if _always_clash(problem, one, other)
        ]
        crowded = crowded_events({section.code: section.patterns for section in sections})
        if crowded and not groups:
            groups.append(crowded)
        for codes in groups:
            yield Finding(
                cause=f"{instructor} teaches {some(codes)}, which cannot be kept apart in time.",
                remedy="Allow one of them another pattern, or give it another instructor.",
                events=codes,
                people=(instructor,),
            )


def _unavoidable_conflicts(problem: SectionProblem) -> Iterator[Finding]:
    for (first, second), link in problem.links.items():
        one, other = problem.events[first], problem.events[second]
        if _always_clash(problem, one, other):
            continue  # it is a certain problem, and reported as one
        if link.severity == HEAVY and _always_overlap(problem, one, other):
            yield Finding(
                cause=f"{one.code} and {other.code} are a heavy conflict, and always overlap.",
                remedy="Allow one of them another pattern.",
                events=(one.code, other.code),
                certain=False,
            )
