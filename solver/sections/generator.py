"""Randomised problems from a real schedule (Myers, Rickman, Yellen and Zere, section 3).

Each section keeps its real pattern and room among its choices, so the schedule stays valid.
"""

import random
from collections import defaultdict
from dataclasses import replace

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.sections.records import SEVERITIES, Pair, Pattern, Section, SectionProblem
from solver.sections.scorer import hard_violations

MOST_CHOICES = 5


def generate(
    problem: SectionProblem, schedule: Timetable, size: int, seed: int
) -> tuple[SectionProblem, Timetable]:
    """A problem of `size` sections that are linked to each other, and its part of the schedule."""
    if broken := hard_violations(problem, schedule):
        raise ProblemError(f"The schedule must keep every hard rule, but: {broken[0].message}")
    if not 1 <= size <= len(problem.events):
        raise ProblemError(f"{size} sections were asked for: use 1 to {len(problem.events)}.")
    rng = random.Random(seed)
    chosen = {at: problem.events[at] for at in sorted(_neighbourhood(problem, size, rng))}
    in_use = sorted({schedule[each.code].room for each in chosen.values()} - {""})

    def varied(section: Section) -> Section:
        at = schedule[section.code]
        alike = [p.code for p in problem.slots if _shape(p) == _shape(problem.pattern(at.period))]
        rooms = _around(at.room, [*section.rooms, *in_use], rng) if at.room else ()
        return replace(section, patterns=_around(at.period, alike, rng), rooms=rooms)

    weights, pairs = problem.weights, []
    for (a, b), (_, students) in problem.links.items():
        if a in chosen and b in chosen:
            own = students - weights.instructor_students * (
                chosen[a].instructor == chosen[b].instructor != ""
            )
            if own > 0:
                many = max(1, round(own * rng.uniform(0.5, 1.5)))
                severity = SEVERITIES[(many >= weights.medium_from) + (many >= weights.heavy_from)]
                pairs.append(Pair(chosen[a].code, chosen[b].code, severity, many))
    events = tuple(map(varied, chosen.values()))
    closed = tuple(room for room in problem.rooms if room.unavailable)
    made = SectionProblem(
        events, problem.slots, tuple(pairs), closed, weights=weights, term=problem.term
    )
    return made, {each.code: schedule[each.code] for each in events}


def _neighbourhood(problem: SectionProblem, size: int, rng: random.Random) -> set[int]:
    """Grown from a random section, towards those with the most links to what is there."""
    near = defaultdict(list)
    for a, b in problem.links:
        near[a].append(b)
        near[b].append(a)
    chosen: set[int] = set()
    frontier: list[int] = []
    while len(chosen) < size:
        added = rng.choice(frontier or sorted(set(range(len(problem.events))) - chosen))
        chosen.add(added)
        frontier = [each for each in frontier + near[added] if each not in chosen]
    return chosen


def _shape(pattern: Pattern) -> tuple[int, int]:
    """The meetings in a week, and their total length in half hours."""
    return len(pattern.meetings), round(sum(each.minutes for each in pattern.meetings) / 30)


def _around(real: str, others: list[str], rng: random.Random) -> tuple[str, ...]:
    pool = sorted(set(others) - {real})
    return tuple(sorted([real, *rng.sample(pool, min(len(pool), rng.randrange(1, MOST_CHOICES)))]))
