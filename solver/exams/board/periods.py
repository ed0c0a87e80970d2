"""What an exam's period does to its neighbours, and to the rules that link it to other exams."""

import numpy as np

from solver.compiled import step
from solver.compiled.vectors import flip
from solver.exams.board.model import (
    BREACHES,
    COST,
    DIFFERENT,
    EARLIER,
    HARD,
    JUST_BEFORE,
    LATER,
    NOWHERE,
    SAME,
    Pairs,
)
from solver.exams.board.state import PERIOD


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
def clashes(pairs: Pairs, layout: np.ndarray, exam: int, period: int) -> int:
    found = 0
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        found += pairs.people[edge] * (layout[pairs.other[edge], PERIOD] == period)
    return found


@step
def link_broken(day: np.ndarray, kind: int, mine: int, theirs: int) -> bool:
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
    return theirs - mine != (1 if kind == JUST_BEFORE else -1) or day[mine] != day[theirs]


@step
def set_period(pairs: Pairs, layout: np.ndarray, totals: np.ndarray, exam: int, goal: int) -> None:
    """Write an exam's period, and count the links that this breaks or mends."""
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        theirs, kind = layout[pairs.links[link, 0], PERIOD], pairs.links[link, 1]
        change = int(link_broken(pairs.day, kind, goal, theirs))
        change -= int(link_broken(pairs.day, kind, layout[exam, PERIOD], theirs))
        if pairs.links[link, 2] == HARD:
            totals[BREACHES] += change
        else:
            totals[COST] += change * pairs.links[link, 2]
    layout[exam, PERIOD] = goal
