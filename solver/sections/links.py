"""Which sections should not overlap, going by listed conflicts, past enrolments and instructors."""

from collections import Counter, defaultdict
from itertools import combinations, product
from typing import NamedTuple

from solver.core.problem import once_per_problem
from solver.sections.problem import SectionProblem
from solver.sections.records import HEAVY


class Link(NamedTuple):
    """What ties two sections, once pairs, past enrolments and instructors are all counted."""

    severity: str
    students: int


@once_per_problem
def links_of(problem: SectionProblem) -> dict[tuple[int, int], Link]:
    """Return the link of each pair of events that has one. A listed pair overrides the past."""
    links = _links_from_past(problem)
    for pair in problem.pairs:
        first, second = sorted((problem.event_of[pair.a], problem.event_of[pair.b]))
        if first != second:
            links[first, second] = Link(pair.severity, pair.students)

    for both in problem.taught_together:
        students = links[both].students if both in links else 0
        links[both] = Link(HEAVY, students + problem.weights.instructor_students)
    return links


def _links_from_past(problem: SectionProblem) -> dict[tuple[int, int], Link]:
    """Link sections by past students, spreading a course's evenly over its sections."""
    events_named = defaultdict(list)
    for section in problem.sections.values():
        events_named[section.course].append(problem.event_of[section.code])
    for code, event in problem.event_of.items():
        events_named[code] = [event]

    took_both = Counter(
        names for _, taken in problem.past for names in combinations(sorted(taken), 2)
    )
    shares: dict[tuple[int, int], float] = defaultdict(float)
    for (name, other_name), students in took_both.items():
        pairs = list(product(events_named[name], events_named[other_name]))
        for first, second in pairs:
            if first != second:
                shares[min(first, second), max(first, second)] += students / len(pairs)

    links = {}
    for pair, share in shares.items():
        students = int(share + 0.5)
        if students:
            links[pair] = Link(problem.weights.severity_for(students), students)
    return links
