"""What an exam's period does to its neighbours, and to the rules that link it to other exams."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import flip
from solver.exams.board.model import (
    BREACHES,
    COST,
    DIFFERENT,
    EARLIER,
    EXCESS,
    HARD,
    IS_OVERRUN,
    JUST_BEFORE,
    LATER,
    NOWHERE,
    OVERRUNS,
    SAME,
    Pairs,
)
from solver.exams.board.state import PERIOD, State


@step
def announce(
    pairs: Pairs, shared: np.ndarray, members: np.ndarray, exam: int, period: int, sign: int
) -> None:
    """Tell the tallies that an exam has entered (+1) or left (-1) a period."""
    flip(members, period, exam)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        shared[pairs.other[edge], period] += sign * pairs.students[edge]


@step
def announce_move(
    pairs: Pairs, shared: np.ndarray, members: np.ndarray, exam: int, origin: int, goal: int
) -> None:
    """Leaving and entering in one pass, which is where accepted moves spend their time."""
    flip(members, origin, exam)
    flip(members, goal, exam)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other, students = pairs.other[edge], pairs.students[edge]
        shared[other, origin] -= students
        shared[other, goal] += students


@step
def clashes(pairs: Pairs, assignment: np.ndarray, exam: int, period: int) -> int:
    found = 0
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        found += pairs.people[edge] * (assignment[pairs.other[edge], PERIOD] == period)
    return found


@step
def link_broken(begins: np.ndarray, kind: int, mine: int, theirs: int) -> bool:
    if mine == NOWHERE or theirs == NOWHERE:
        return False
    if kind == SAME:
        return mine != theirs
    if kind == DIFFERENT:
        return mine == theirs
    if kind == EARLIER:
        return mine >= theirs
    if kind == LATER:
        return mine <= theirs
    if kind >= IS_OVERRUN:
        return 0 < begins[mine] - begins[theirs] < kind - IS_OVERRUN
    if kind >= OVERRUNS:
        return 0 < begins[theirs] - begins[mine] < kind - OVERRUNS
    same_day = begins[mine] // 1440 == begins[theirs] // 1440
    return theirs - mine != (1 if kind == JUST_BEFORE else -1) or not same_day


@step
def hold_aside(pairs: Pairs, aside: np.ndarray, exam: int, period: int, sign: int) -> int:
    """Take up (+1) or give back (-1) places in side rooms, and count how many more are lacked."""
    change = 0
    for kind in range(len(aside) if period != NOWHERE else 0):
        places, at = sign * pairs.side_needs[exam, kind, 0], np.int64(period)
        end = pairs.begins[period] + pairs.side_needs[exam, kind, 1]
        while at < len(pairs.begins) and pairs.begins[at] < end:
            over = aside[kind, at] - pairs.side_places[kind, at]
            aside[kind, at] += places
            change += max(over + places, 0) - max(over, 0)
            at += 1
    return change


@step
def set_period(pairs: Pairs, state: State, exam: int, goal: int) -> None:
    """Write an exam's period, and count the links that this breaks or mends."""
    assignment, totals = state.assignment, state.totals
    totals[EXCESS] += hold_aside(pairs, state.aside, exam, assignment[exam, PERIOD], -1)
    totals[EXCESS] += hold_aside(pairs, state.aside, exam, goal, 1)
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        theirs, kind = assignment[pairs.links[link, 0], PERIOD], pairs.links[link, 1]
        change = int(link_broken(pairs.begins, kind, goal, theirs))
        change -= int(link_broken(pairs.begins, kind, assignment[exam, PERIOD], theirs))
        if pairs.links[link, 2] == HARD:
            totals[BREACHES] += change
        else:
            totals[COST] += change * pairs.links[link, 2]
    assignment[exam, PERIOD] = goal
