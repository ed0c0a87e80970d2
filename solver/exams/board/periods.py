"""What an exam's period does to its neighbours, its links, its staff and the side rooms."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import WIDE, add_scaled, flip, subtract_rows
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
def _enter(state: State, exam: int, period: int) -> None:
    lists = state.lists
    flip(state.members, period, exam)
    lists.position[exam] = lists.length[period]
    lists.exams[period, lists.length[period]] = exam
    lists.length[period] += 1


@step
def _leave(state: State, exam: int, period: int) -> None:
    lists = state.lists
    flip(state.members, period, exam)
    lists.length[period] -= 1
    last = lists.exams[period, lists.length[period]]
    lists.exams[period, lists.position[exam]] = last
    lists.position[last] = lists.position[exam]


@step
def update_neighbours(pairs: Pairs, state: State, exam: int, period: int, sign: int) -> None:
    """Tell an exam's neighbours that it has entered (+1) or left (-1) a period."""
    if sign > 0:
        _enter(state, exam, period)
    else:
        _leave(state, exam, period)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other, students = pairs.other[edge], sign * pairs.students[edge]
        state.shared[other, period] += students
        for start in range(0, pairs.price.shape[1], WIDE):
            add_scaled(state.pair_cost, other, pairs.price, period, start, students)


@step
def update_neighbours_after_move(
    pairs: Pairs, state: State, exam: int, origin: int, goal: int
) -> None:
    """Record leaving and entering in one pass, which is where accepted moves spend their time."""
    _leave(state, exam, origin)
    _enter(state, exam, goal)
    change, starts, blocks = state.move.price_change, state.move.changed_blocks, 0
    for start in range(0, pairs.price.shape[1], WIDE):
        starts[blocks] = start
        blocks += subtract_rows(change, pairs.price, goal, origin, start)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other, students = pairs.other[edge], pairs.students[edge]
        state.shared[other, origin] -= students
        state.shared[other, goal] += students
        for block in range(blocks):
            add_scaled(state.pair_cost, other, change, 0, starts[block], students)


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
