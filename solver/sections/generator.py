"""Randomised problems from a real schedule (Myers, Rickman, Yellen and Zere, section 3).

Each section keeps its real pattern and room among its choices, so the schedule stays valid.
As in the paper, the new problem has conflicts, and no students, rules or preferences.
"""

import random
from collections import defaultdict
from dataclasses import replace

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.sections.links import links_of
from solver.sections.problem import SectionProblem
from solver.sections.records import Pair, Section
from solver.sections.scorer import hard_violations
from solver.sections.times import Pattern

MOST_CHOICES = 5


def generate(
    problem: SectionProblem, schedule: Timetable, size: int, seed: int
) -> tuple[SectionProblem, Timetable]:
    """Return a problem of `size` linked sections, and their part of the schedule."""
    # A real schedule may have an instructor in two places, which the published model only prices.
    broken = [each for each in hard_violations(problem, schedule) if each.rule != "clash"]
    if broken:
        raise ProblemError(f"The schedule must keep every hard rule, but: {broken[0].message}")
    if not 1 <= size <= len(problem.events):
        raise ProblemError(f"{size} sections were asked for: use 1 to {len(problem.events)}.")
    rng = random.Random(seed)
    chosen = {at: problem.events[at] for at in sorted(_neighbourhood(problem, size, rng))}
    kept_schedule = {
        section.code: replace(schedule[section.code], students=()) for section in chosen.values()
    }
    rooms_in_use = [placement.room for placement in kept_schedule.values() if placement.room]
    pairs = _varied_pairs(problem, chosen, rng)
    sections = tuple(
        _varied_section(problem, section, schedule[section.code], rooms_in_use, rng)
        for section in chosen.values()
    )
    generated = SectionProblem(
        events=sections,
        slots=tuple(replace(pattern, generated=False) for pattern in problem.slots),
        pairs=pairs,
        rooms=tuple(room for room in problem.rooms if room.unavailable),
        weights=problem.weights,
        term=problem.term,
        closures=tuple(each for each in problem.closures if each.room in rooms_in_use),
    )
    return generated, kept_schedule


def _neighbourhood(problem: SectionProblem, size: int, rng: random.Random) -> set[int]:
    """Grow a set from a random section, favouring those with the most links to what is there."""
    linked = defaultdict(list)
    for first, second in links_of(problem):
        linked[first].append(second)
        linked[second].append(first)
    chosen: set[int] = set()
    frontier: list[int] = []  # has a section once for each of its links to a chosen one
    while len(chosen) < size:
        added = rng.choice(frontier or sorted(set(range(len(problem.events))) - chosen))
        chosen.add(added)
        frontier = [section for section in frontier + linked[added] if section not in chosen]
    return chosen


def _varied_pairs(
    problem: SectionProblem, chosen: dict[int, Section], rng: random.Random
) -> tuple[Pair, ...]:
    """Return the chosen sections' links, each with half to one and a half times its students."""
    weights = problem.weights
    pairs = []
    for (first, second), link in links_of(problem).items():
        if first not in chosen or second not in chosen:
            continue
        one, other = chosen[first], chosen[second]
        students = link.students
        if problem.shared_instructors(first, second):
            students -= weights.instructor_students  # the new problem adds them again
        if students > 0:
            varied = max(1, round(students * rng.uniform(0.5, 1.5)))
            pairs.append(Pair(one.code, other.code, weights.severity_for(varied), varied))
    return tuple(pairs)


def _varied_section(
    problem: SectionProblem,
    section: Section,
    placement: Placement,
    rooms_in_use: list[str],
    rng: random.Random,
) -> Section:
    """Give a section a random choice of rooms, and of patterns like its real one."""
    rooms: tuple[str, ...] = ()
    if placement.room:
        rooms = _choices_with(placement.room, [*section.rooms, *rooms_in_use], rng)
    size = _pattern_size(problem.pattern(placement.slot))
    alike = [pattern.code for pattern in problem.slots if _pattern_size(pattern) == size]
    patterns = _choices_with(placement.slot, alike, rng)
    return replace(section, patterns=patterns, rooms=rooms, parent="")


def _pattern_size(pattern: Pattern) -> tuple[int, int]:
    """Return the number of meetings in a week, and their total length in half hours."""
    minutes = sum(meeting.minutes for meeting in pattern.meetings)
    return len(pattern.meetings), round(minutes / 30)


def _choices_with(real: str, others: list[str], rng: random.Random) -> tuple[str, ...]:
    """Return the real choice, and a few of the others at random."""
    pool = sorted(set(others) - {real})
    count = min(len(pool), rng.randrange(1, MOST_CHOICES))
    return tuple(sorted([real, *rng.sample(pool, count)]))
