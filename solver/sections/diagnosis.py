"""Pairs of sections that no choice of patterns and rooms can keep apart."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from solver.core.findings import Diagnosis, Finding
from solver.sections.records import Section, SectionProblem


def diagnose(problem: SectionProblem) -> Diagnosis:
    return Diagnosis(tuple(_findings(problem)))


def _findings(problem: SectionProblem) -> Iterator[Finding]:
    def must_overlap(a: Section, b: Section) -> bool:
        choices = product(a.patterns, b.patterns)
        return all(problem.pattern(p).overlaps(problem.pattern(q)) for p, q in choices)

    confined = defaultdict(list)
    for each in problem.events:
        choices = product(each.rooms, map(problem.pattern, each.patterns))
        if each.rooms and all(problem.is_closed(*choice) for choice in choices):
            cause = f"The rooms of {each.code} are closed whenever it may meet."
            yield Finding(cause, "Allow it another room.", (each.code,))
        elif len(each.rooms) == 1:
            confined[each.rooms[0]].append(each)
    for room, sections in confined.items():
        for a, b in (pair for pair in combinations(sections, 2) if must_overlap(*pair)):
            cause = f"{a.code} and {b.code} may use only {room}, and always overlap."
            yield Finding(cause, "Allow one of them another room or pattern.", (a.code, b.code))
    for (first, second), (severity, _) in problem.links.items():
        a, b = problem.events[first], problem.events[second]
        if severity == "heavy" and must_overlap(a, b):
            cause = f"{a.code} and {b.code} are a heavy conflict, and always overlap."
            remedy = "Allow one of them another pattern."
            yield Finding(cause, remedy, (a.code, b.code), certain=False)
