"""What stands between an exam and each period."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below
from solver.exams.board.model import HARD, NOWHERE, Model
from solver.exams.board.periods import link_broken
from solver.exams.board.rooms import choose, list_occupants, occupy, troubled
from solver.exams.board.state import COLUMNS, PERIOD, ROOM, State


@step
def _add(found: np.ndarray, count: int, exam: int) -> int:
    for at in range(count):
        if found[at] == exam:
            return count
    found[count] = exam
    return count + 1


@step
def _by_people_and_rules(model: Model, state: State, exam: int, period: int) -> int:
    pairs, found, count = model.pairs, state.move.exam, 0
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        if state.assignment[pairs.other[edge], PERIOD] == period:
            found[count] = pairs.other[edge]
            count += 1
    for link in range(pairs.link_start[exam], pairs.link_start[exam + 1]):
        other, kind, weight = pairs.links[link, 0], pairs.links[link, 1], pairs.links[link, 2]
        if weight == HARD and link_broken(
            pairs.begins, kind, period, state.assignment[other, PERIOD]
        ):
            count = _add(found, count, other)
    return count


@step
def _by_seats(model: Model, state: State, exam: int, period: int, count: int) -> int:
    """Try the exam in the period without the first `count` blockers, and add those in its way."""
    rooms, move, assignment = model.rooms, state.move, state.assignment
    for at in range(count):
        _step_aside(model, state, at)
    choose(rooms, state, exam, model.size[exam], period, NOWHERE)
    occupy(rooms, state, exam, period, 1)
    for part in range(rooms.most):
        room = assignment[exam, ROOM + part]
        while room != NOWHERE and troubled(rooms, state, period, room):
            occupants = list_occupants(rooms, state, period, room)
            if occupants == 0:
                break
            move.exam[count] = move.occupants[below(state.rng, occupants)]
            _step_aside(model, state, count)
            count += 1
    occupy(rooms, state, exam, period, -1)
    for column in range(ROOM, COLUMNS):
        assignment[exam, column] = NOWHERE
    for at in range(count):
        assignment[move.exam[at], PERIOD] = move.origin[at]
        occupy(rooms, state, move.exam[at], move.origin[at], 1)
    return count


@step
def _step_aside(model: Model, state: State, at: int) -> None:
    exam = state.move.exam[at]
    state.move.origin[at] = state.assignment[exam, PERIOD]
    occupy(model.rooms, state, exam, state.assignment[exam, PERIOD], -1)
    state.assignment[exam, PERIOD] = NOWHERE


@kernel
def blockers(model: Model, state: State, exam: int, found: np.ndarray) -> int:
    """List in `found` (rows, 2) each allowed period with each exam that would have to leave it."""
    rows = 0
    for period in range(len(state.members)):
        if not model.times.allowed[exam, period]:
            continue
        count = _by_people_and_rules(model, state, exam, period)
        if len(model.rooms.seats):
            count = _by_seats(model, state, exam, period, count)
        for at in range(count):
            found[rows, 0], found[rows, 1] = period, state.move.exam[at]
            rows += 1
    return rows


@kernel
def count_open(model: Model, state: State, exam: int, counts: np.ndarray) -> None:
    """Update `counts` (E) of the allowed periods without a clash, for an exam's neighbours."""
    for edge in range(model.pairs.start[exam], model.pairs.start[exam + 1]):
        other, periods = model.pairs.other[edge], 0
        for period in range(len(state.members)):
            periods += model.times.allowed[other, period] & (state.shared[other, period] == 0)
        counts[other] = periods
