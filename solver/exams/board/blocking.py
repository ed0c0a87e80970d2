"""What stands between an exam and each period."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.addresses import local_copy
from solver.core.compiled.chance import below
from solver.exams.board.clock import is_in_the_way
from solver.exams.board.model import HARD, NOWHERE, OTHER, WEIGHT, Model
from solver.exams.board.occupants import list_occupants
from solver.exams.board.room_choice import choose_rooms
from solver.exams.board.rooms import occupy, overcrowded
from solver.exams.board.state import PERIOD, ROOM, State, clear_rooms, in_move
from solver.exams.board.terms import link_broken


@step
def by_people_and_rules(model: Model, state: State, exam: int, period: int) -> int:
    """List in the move, and count, the exams that clash with this one or break a hard link."""
    pairs, found, count = model.pairs, state.move.exam, 0
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        if is_in_the_way(model, exam, period, edge, state.assignment[pairs.other[edge], PERIOD]):
            found[count] = pairs.other[edge]
            count += 1
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        other = pairs.links[link, OTHER]
        if pairs.links[link, WEIGHT] != HARD or in_move(state.move, count, other):
            continue
        if link_broken(pairs, link, period, state.assignment[other, PERIOD]):
            found[count] = other
            count += 1
    return count


@step
def _by_seats(model: Model, state: State, exam: int, period: int, count: int) -> int:
    """Try the exam in the period without the first `count` blockers, and add those in its way."""
    rooms, move, assignment = model.rooms, state.move, state.assignment
    for at in range(count):
        _step_aside(model, state, at)
    choose_rooms(model, state, exam, period, NOWHERE)
    occupy(model, state, exam, period, 1)
    for part in range(rooms.most_per_exam):
        room = assignment[exam, ROOM + part]
        while room != NOWHERE and overcrowded(rooms, state, period, room):
            occupants = list_occupants(rooms, state, period, room)
            if occupants == 0:
                break
            move.exam[count] = move.occupants[below(state.rng, occupants)]
            _step_aside(model, state, count)
            count += 1
    occupy(model, state, exam, period, -1)
    clear_rooms(assignment, exam)
    for at in range(count):
        _step_back(model, state, at)
    return count


@step
def _step_aside(model: Model, state: State, at: int) -> None:
    """Take the move's exam at this position out of its period and its rooms, for a trial."""
    exam = state.move.exam[at]
    state.move.origin[at] = state.assignment[exam, PERIOD]
    occupy(model, state, exam, state.assignment[exam, PERIOD], -1)
    state.assignment[exam, PERIOD] = NOWHERE


@step
def _step_back(model: Model, state: State, at: int) -> None:
    """Undo `_step_aside`."""
    exam, period = state.move.exam[at], state.move.origin[at]
    state.assignment[exam, PERIOD] = period
    occupy(model, state, exam, period, 1)


@kernel
def blockers(model: Model, state: State, exam: int, found: np.ndarray) -> int:
    """List in `found` (rows, 2) each allowed period with each exam that would have to leave it.

    Return the number of rows.
    """
    model, state = local_copy(model), local_copy(state)
    rows = 0
    for period in range(len(state.members)):
        if not model.times.allowed[exam, period]:
            continue
        count = by_people_and_rules(model, state, exam, period)
        if len(model.rooms.seats) > 0:
            count = _by_seats(model, state, exam, period, count)
        for at in range(count):
            found[rows, 0], found[rows, 1] = period, state.move.exam[at]
            rows += 1
    return rows


@step
def update_open(
    model: Model, state: State, exam: int, period: int, sign: int, counts: np.ndarray
) -> None:
    """Update `counts` (E) of the allowed periods without a clash, for an exam's neighbours.

    The exam has just entered (+1) or left (-1) the period.
    """
    pairs = model.pairs
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        other, students = pairs.other[edge], pairs.students[edge]
        if students > 0 and model.times.allowed[other, period]:
            is_only_one = state.shared[other, period] == (students if sign > 0 else 0)
            counts[other] -= sign * is_only_one


@kernel
def count_open(
    model: Model, state: State, exam: int, period: int, sign: int, counts: np.ndarray
) -> None:
    """Call `update_open` from Python."""
    update_open(local_copy(model), local_copy(state), exam, period, sign, counts)
