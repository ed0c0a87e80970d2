"""What an exam's period does to its neighbours, its links, its staff and the side rooms."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import flip
from solver.exams.board.clock import charge_close_exams
from solver.exams.board.model import (
    BREACHES,
    COST,
    EXCESS,
    HARD,
    NOWHERE,
    OTHER,
    WEIGHT,
    Model,
    Pairs,
)
from solver.exams.board.state import PERIOD, State
from solver.exams.board.terms import link_broken


@step
def update_neighbours(pairs: Pairs, state: State, exam: int, period: int, sign: int) -> None:
    """Record in `members` and `shared` that an exam has entered (+1) or left (-1) a period."""
    flip(state.members, period, exam)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        state.shared[pairs.other[edge], period] += sign * pairs.students[edge]


@step
def update_neighbours_after_move(
    pairs: Pairs, shared: np.ndarray, members: np.ndarray, exam: int, origin: int, goal: int
) -> None:
    """Record leaving and entering in one pass, which is where accepted moves spend their time."""
    flip(members, origin, exam)
    flip(members, goal, exam)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other, students = pairs.other[edge], pairs.students[edge]
        shared[other, origin] -= students
        shared[other, goal] += students


@step
def count_clashes(pairs: Pairs, assignment: np.ndarray, exam: int, period: int) -> tuple[int, int]:
    """Count the exam's people once for each other exam that they have in the period.

    Return those who may not have a clash, and those whose clashes have a weight.
    """
    forbidden = excused = 0
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        if assignment[pairs.other[edge], PERIOD] == period:
            forbidden += pairs.people[edge]
            excused += pairs.excused[edge]
    return forbidden, excused


@step
def occupy_side_rooms(pairs: Pairs, taken: np.ndarray, exam: int, period: int, sign: int) -> int:
    """Take up (+1) or give back (-1) the exam's places in `taken` (kinds of side room, P).

    Return the change in the number of places that are lacking.
    """
    if period == NOWHERE:
        return 0
    change = 0
    for kind in range(len(taken)):
        places = sign * pairs.side_needs[exam, kind, 0]
        end = pairs.begins[period] + pairs.side_needs[exam, kind, 1]
        reached = np.int64(period)
        while reached < len(pairs.begins) and pairs.begins[reached] < end:
            over = taken[kind, reached] - pairs.side_places[kind, reached]
            taken[kind, reached] += places
            change += max(over + places, 0) - max(over, 0)
            reached += 1
    return change


@step
def _price_for_staff(
    model: Model, assignment: np.ndarray, exam: int, origin: int, goal: int
) -> int:
    """Return the change in what the exam's staff pay for their pairs of exams."""
    staff, change = model.staff, 0
    for at in range(staff.start[exam], staff.start[exam + 1]):
        theirs = assignment[staff.other[at], PERIOD]
        if theirs != NOWHERE and goal != NOWHERE:
            change += staff.people[at] * staff.price[goal, theirs]
        if theirs != NOWHERE and origin != NOWHERE:
            change -= staff.people[at] * staff.price[origin, theirs]
    return change


@step
def set_period(model: Model, state: State, exam: int, goal: int) -> None:
    """Write an exam's period, and update the totals for all that no table prices."""
    pairs, assignment, totals = model.pairs, state.assignment, state.totals
    origin = assignment[exam, PERIOD]
    if model.clock.in_use:
        charge_close_exams(model, state, exam, origin, -1)
        charge_close_exams(model, state, exam, goal, 1)
    if model.staff.in_use:
        totals[COST] += _price_for_staff(model, assignment, exam, origin, goal)
    totals[EXCESS] += occupy_side_rooms(pairs, state.side_taken, exam, origin, -1)
    totals[EXCESS] += occupy_side_rooms(pairs, state.side_taken, exam, goal, 1)
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        weight = pairs.links[link, WEIGHT]
        theirs = assignment[pairs.links[link, OTHER], PERIOD]
        change = int(link_broken(pairs, link, goal, theirs))
        change -= int(link_broken(pairs, link, origin, theirs))
        if weight == HARD:
            totals[BREACHES] += change
        else:
            totals[COST] += change * weight
    assignment[exam, PERIOD] = goal
