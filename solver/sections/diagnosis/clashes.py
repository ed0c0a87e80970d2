"""Overlaps that break no hard rule, but that every timetable will have."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product

from solver.core.findings import Finding
from solver.core.words import counted, listed, some
from solver.sections.diagnosis.options import Options, codes_of
from solver.sections.links import links_of
from solver.sections.problem import SectionProblem
from solver.sections.records import HEAVY

MOST_LISTED = 10  # pairs of courses, after which the rest are summed up


def students_who_must_clash(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    """Find courses that overlap whichever groups their students are in, the most wanted first."""
    if not problem.weights.student_clash:
        return
    takers = defaultdict(list)
    for student, courses in problem.asked.items():
        for pair in combinations_with_replacement(sorted(courses), 2):
            takers[pair].append(student)
    parts = {
        code: [
            {problem.event_of[section.code] for section in part.sections}
            for part in course.compulsory_parts
        ]
        for code, course in problem.courses.items()
    }

    findings = []
    for (one, other), students in takers.items():
        both = combinations(parts[one], 2) if one == other else product(parts[one], parts[other])
        events = next((a | b for a, b in both if _always_overlap(options, a, b)), None)
        if events:
            codes = codes_of(problem, sorted(events))
            names = listed(dict.fromkeys((one, other)))
            findings.append(
                Finding(
                    cause=f"{counted(len(students), 'student')} of {names} will have a clash in "
                    f"any timetable, since the times of {some(codes, 5)} always overlap.",
                    remedy="Allow one of them another time, or add a group at another time.",
                    events=codes,
                    people=tuple(students),
                    certain=False,
                )
            )
    findings.sort(key=lambda finding: -len(finding.people))
    yield from findings[:MOST_LISTED]
    if rest := findings[MOST_LISTED:]:
        people = tuple(dict.fromkeys(student for each in rest for student in each.people))
        yield Finding(
            cause=f"There will be a clash in {counted(len(rest), 'more pair')} of courses too, "
            f"for {counted(len(people), 'student')} in all.",
            remedy="Mend those above, and check again to see these.",
            events=tuple(dict.fromkeys(code for each in rest for code in each.events)),
            people=people,
            certain=False,
        )


def _always_overlap(options: Options, part: set[int], other: set[int]) -> bool:
    return part.isdisjoint(other) and all(
        options.always_within(*pair, 0) for pair in product(part, other)
    )


def unavoidable_conflicts(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    for pair, link in links_of(problem).items():
        if link.severity != HEAVY or not options.always_within(*pair, problem.weights.changeover):
            continue
        if problem.shared_instructors(*pair) and options.always_within(*pair, 0):
            continue  # it is a certain problem, and reported as one
        codes = codes_of(problem, pair)
        yield Finding(
            cause=f"{listed(codes)} are a heavy conflict, and always overlap.",
            remedy="Allow one of them another pattern.",
            events=codes,
            certain=False,
        )
