"""Instructors and rooms that are wanted for more than there is of them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from solver.core.findings import Finding
from solver.core.words import listed, some
from solver.sections.diagnosis.options import Options, codes_of
from solver.sections.problem import SectionProblem
from solver.sections.rules import duration
from solver.teaching import crowded_events


def overbooked_rooms(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    """Find pairs that always need one room at once, and rooms that have too few hours."""
    users = defaultdict(list)
    for event, rooms in enumerate(options.rooms):
        if rooms:
            users[frozenset(rooms)].append(event)
    reported: list[frozenset[str]] = []
    for wanted in sorted(users, key=len):
        if any(earlier <= wanted for earlier in reported):
            continue
        findings = list(_always_at_once(problem, options, wanted, users[wanted]))
        if not findings:
            confined = sorted(event for own in users if own <= wanted for event in users[own])
            findings = list(_short_of_hours(problem, options, wanted, confined))
        if findings:
            reported.append(wanted)
        yield from findings


def _always_at_once(
    problem: SectionProblem, options: Options, rooms: frozenset[str], events: list[int]
) -> Iterator[Finding]:
    if len(rooms) > 1:
        return
    for pair in combinations(events, 2):
        if options.always_within(*pair, problem.weights.changeover):
            codes = codes_of(problem, pair)
            yield Finding(
                cause=f"{listed(codes)} may use only {listed(rooms)}, and always overlap.",
                remedy="Allow one of them another room or pattern.",
                events=codes,
            )


def _short_of_hours(
    problem: SectionProblem, options: Options, rooms: frozenset[str], events: list[int]
) -> Iterator[Finding]:
    for load in options.loads(events):
        if load.minutes > len(rooms) * load.open_minutes:
            codes = codes_of(problem, load.events)
            yield Finding(
                cause=f"{some(codes, 5)} may use only {some(sorted(rooms), 5)}. They need "
                f"{duration(load.minutes)} a week there, and their times leave "
                f"{duration(len(rooms) * load.open_minutes)}.",
                remedy="Allow some of them other rooms or more times.",
                events=codes,
            )
            return


def overloaded_instructors(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    for instructor, taught in problem.taught.items():
        for events, fault in _overloads(options, taught):
            codes = codes_of(problem, events)
            yield Finding(
                cause=f"{instructor} teaches {some(codes)}, which {fault}.",
                remedy="Allow one of them another pattern, or give it another instructor.",
                events=codes,
                people=(instructor,),
            )


def _overloads(options: Options, taught: list[int]) -> list[tuple[tuple[int, ...], str]]:
    """Return the plainest reason why one person cannot teach all of these."""
    inseparable = "cannot be kept apart in time"
    if pairs := [pair for pair in combinations(taught, 2) if options.always_within(*pair, 0)]:
        return [(pair, inseparable) for pair in pairs]
    for load in options.loads(taught):
        if load.minutes > load.open_minutes:
            needed, left = duration(load.minutes), duration(load.open_minutes)
            return [(load.events, f"take {needed} a week, while their times leave {left}")]
    times = {event: options.times[event] for event in taught if options.times[event]}
    crowded = crowded_events(times)
    return [(crowded, inseparable)] if crowded else []
