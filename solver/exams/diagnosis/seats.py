"""Whether there are seats enough, for each exam and for all of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from solver.core.findings import Finding
from solver.core.placements import Room
from solver.core.words import counted, listed, some
from solver.exams.diagnosis.graph import Graph, members
from solver.exams.records import ExamProblem
from solver.exams.rules import rule_type


def capacities(problem: ExamProblem) -> list[int] | None:
    """Return the seats in each period, or None if they are not limited."""
    if problem.seat_limit is not None:
        return [problem.seat_limit] * len(problem.periods)
    if not problem.rooms:
        return None
    return [
        sum(room.seats for room in problem.rooms if period.code not in room.unavailable)
        for period in problem.periods
    ]


def periods_needed(problem: ExamProblem) -> int:
    """Return the fewest periods that have seats for every sitting."""
    most = max(capacities(problem) or [0])
    return math.ceil(sum(exam.size for exam in problem.exams) / most) if most else 1


def too_large(graph: Graph, open_periods: list[int]) -> Iterator[Finding]:
    """Find exams, and groups that must sit together, that no period can seat."""
    problem = graph.problem
    if (seats := capacities(problem)) is None:
        return
    reported: set[str] = set()
    if problem.rooms:
        for finding in _exams_without_rooms(graph, open_periods):
            reported.update(finding.events)
            yield finding
    for leader in graph.groups:
        codes, size = graph.codes([leader]), graph.size(leader)
        if size > max(seats) and reported.isdisjoint(codes):
            if len(codes) == 1:
                what = f"{codes[0]} needs"
            else:
                what = f"{some(codes)} must sit together and need"
            cause = f"{what} {size:,} seats, but no period has more than {max(seats):,}."
            yield Finding(cause, "Add seats, or hold it in two sittings.", events=codes)


def suitable_rooms(graph: Graph) -> list[tuple[Room, ...]]:
    """Return the rooms that each exam's needs, rules and pin allow it, largest first."""
    problem = graph.problem
    kept_to = defaultdict(list)
    for rule in graph.hard_rules:
        if rule_type(rule.kind).values_refer_to == "rooms":
            for code in rule.exams:
                kept_to[code].append(rule.values)
    for pin in problem.pins:
        if pin.rooms:
            kept_to[pin.event].append(pin.rooms)
    largest_first = sorted(problem.rooms, key=lambda room: -room.seats)

    @cache
    def allowed(features: tuple[str, ...], lists: tuple[tuple[str, ...], ...]) -> tuple[Room, ...]:
        return tuple(
            room
            for room in largest_first
            if set(features) <= set(room.features) and all(room.code in each for each in lists)
        )

    return [allowed(exam.features, tuple(kept_to[exam.code])) for exam in problem.exams]


def _exams_without_rooms(graph: Graph, open_periods: list[int]) -> Iterator[Finding]:
    """Find exams whose suitable rooms are too small, or that have none."""
    problem = graph.problem
    suitable_for = suitable_rooms(graph)

    @cache
    def largest_rooms(suitable: tuple[Room, ...], periods: int) -> list[Room]:
        """Return the largest set of rooms that such an exam can have in any of the periods."""
        codes = (problem.periods[at].code for at in members(periods))
        choices = ([room for room in suitable if code not in room.unavailable] for code in codes)
        return max((rooms[: problem.most_rooms] for rooms in choices), key=_seats)

    for exam, suitable, periods in zip(problem.exams, suitable_for, open_periods, strict=True):
        rooms = largest_rooms(suitable, periods)
        needs = f" with {listed(exam.features)}" if exam.features else ""
        if not rooms:
            cause = f"No room{needs} is open to {exam.code} in any period that it may use."
            yield Finding(
                cause, "Add such a room, or relax the exam's needs and rules.", events=(exam.code,)
            )
        elif _seats(rooms) < exam.size:
            yield Finding(
                f"{exam.code} has {counted(exam.size, 'student')}, but the most that it can have "
                f"in {counted(problem.most_rooms, 'room')}{needs} is "
                f"{counted(_seats(rooms), 'seat')} ({listed(room.code for room in rooms)}).",
                "Add a larger room, relax the exam's needs and rules, or hold it in two sittings.",
                events=(exam.code,),
            )


def _seats(rooms: list[Room]) -> int:
    return sum(room.seats for room in rooms)


def too_few(problem: ExamProblem) -> Iterator[Finding]:
    """Find whether all the exams, or those of some length or more, outnumber their seats."""
    if (seats := capacities(problem)) is None:
        return
    longest = max(period.minutes for period in problem.periods)
    for least in [0, *sorted({exam.minutes for exam in problem.exams if exam.minutes <= longest})]:
        needed = sum(exam.size for exam in problem.exams if exam.minutes >= least)
        offered = sum(
            period_seats
            for period_seats, period in zip(seats, problem.periods, strict=True)
            if period.minutes >= least
        )
        if needed > offered:
            which = f" of {least} minutes or more" if least else ""
            cause = (
                f"The exams{which} need {needed:,} seats in all, "
                f"but the periods{which} have {offered:,}."
            )
            remedy = "Add seats."
            if max(seats) > 0:
                more = math.ceil((needed - offered) / max(seats))
                remedy = f"Add seats, or at least {counted(more, 'period')}{which}."
            yield Finding(cause, remedy)
            return


def too_few_with_features(problem: ExamProblem) -> Iterator[Finding]:
    """Find whether the exams that need some features outnumber the seats of such rooms."""
    for features in sorted({tuple(sorted(exam.features)) for exam in problem.exams} - {()}):
        exams = [exam for exam in problem.exams if set(features) <= set(exam.features)]
        needed = sum(exam.size for exam in exams)
        offered = sum(
            room.seats * (len(problem.periods) - len(set(room.unavailable)))
            for room in problem.rooms
            if set(features) <= set(room.features)
        )
        if needed > offered:
            yield Finding(
                f"The exams that need {listed(features)} need {needed:,} seats in all, "
                f"but such rooms have {offered:,} over all the periods.",
                "Add such rooms or more periods, or relax the exams' needs.",
                events=tuple(exam.code for exam in exams),
            )
            return
