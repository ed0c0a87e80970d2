"""Seating an exam in the rooms of one period."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import lowest_bit
from solver.exams.board.model import BREACHES, COST, EXCESS, NOWHERE, Rooms
from solver.exams.board.state import (
    ALONE_BREACHES,
    ALONE_COST,
    EXAMS,
    LENGTHS,
    PERIOD,
    ROOM,
    SEATED,
    SEATS,
    State,
)


@step
def _joining(rooms: Rooms, state: State, exam: int, period: int, room: int) -> tuple[int, int]:
    """The cost and breaches that an exam adds to a room that it is not in, seats apart."""
    needs, company = rooms.needs[exam], state.use[period, room, EXAMS]
    cost = rooms.cost[needs, room]
    breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
    if company > 0:
        cost += rooms.alone[exam, 0]
        cost += rooms.mixed * (state.lengths[period, room, rooms.length[exam]] == 0)
        breaches += rooms.alone[exam, 1]
    if company == 1:
        cost += state.use[period, room, ALONE_COST]
        breaches += state.use[period, room, ALONE_BREACHES]
    return cost, breaches


@step
def _tally(rooms: Rooms, state: State, exam: int, period: int, room: int, sign: int) -> None:
    use, length = state.use, rooms.length[exam]
    use[period, room, EXAMS] += sign
    use[period, room, ALONE_COST] += sign * rooms.alone[exam, 0]
    use[period, room, ALONE_BREACHES] += sign * rooms.alone[exam, 1]
    use[period, room, LENGTHS] -= state.lengths[period, room, length] > 0
    state.lengths[period, room, length] += sign
    use[period, room, LENGTHS] += state.lengths[period, room, length] > 0


@step
def occupy(rooms: Rooms, state: State, exam: int, period: int, sign: int) -> None:
    """Take up (+1) or give back (-1) the seats in the exam's row of the assignment."""
    for part in range(rooms.most):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        if sign < 0:
            _tally(rooms, state, exam, period, room, -1)
        cost, breaches = _joining(rooms, state, exam, period, room)
        if sign > 0:
            _tally(rooms, state, exam, period, room, 1)
        over = state.use[period, room, SEATED] - rooms.seats[room]
        seats = sign * state.assignment[exam, SEATS + part]
        state.use[period, room, SEATED] += seats
        state.totals[COST] += sign * (cost + rooms.split * (part > 0))
        state.totals[BREACHES] += sign * breaches
        state.totals[EXCESS] += max(over + seats, 0) - max(over, 0)


@step
def relief(rooms: Rooms, state: State, exam: int, period: int) -> float:
    """No less than the energy that the exam would save by giving back its seats."""
    saved = 0.0
    for part in range(rooms.most):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        use, needs = state.use, rooms.needs[exam]
        shares = use[period, room, EXAMS] > 1
        saved += rooms.cost[needs, room] + rooms.split * (part > 0)
        saved += rooms.mixed * (use[period, room, LENGTHS] > 1)
        saved += shares * use[period, room, ALONE_COST]
        if state.totals[BREACHES] or state.totals[EXCESS]:
            breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
            breaches += shares * use[period, room, ALONE_BREACHES]
            over = max(use[period, room, SEATED] - rooms.seats[room], 0)
            saved += state.fines[BREACHES] * breaches
            saved += state.fines[EXCESS] * min(over, state.assignment[exam, SEATS + part])
    return saved


@step
def uses(assignment: np.ndarray, exam: int, room: int, parts: int) -> bool:
    found = False
    for part in range(parts):
        found |= assignment[exam, ROOM + part] == room
    return found


@step
def _cheapest(rooms: Rooms, state: State, exam: int, period: int, part: int, left: int) -> int:
    """The room for the `left` students still to seat: the smallest of the cheapest."""
    chosen, least, further = NOWHERE, np.inf, rooms.most - part - 1
    for room in range(rooms.smallest[exam], len(rooms.seats)):
        if uses(state.assignment, exam, room, part):
            continue
        free = max(rooms.seats[room] - state.use[period, room, SEATED], 0)
        price = 0.0
        if free < left and further and free:
            # Suppose that the rest go into rooms like this one. The 1 favours the larger room.
            price = (rooms.split + 1) * left / free
            price += state.fines[EXCESS] * max(left - free * (further + 1), 0)
        elif free < left:
            price = state.fines[EXCESS] * (left - free)
        if price >= least:
            continue
        cost, breaches = _joining(rooms, state, exam, period, room)
        price += cost + state.fines[BREACHES] * breaches
        if price < least:
            chosen, least = room, price
            if price == 0:
                break
    return chosen


@step
def choose(rooms: Rooms, state: State, exam: int, size: int, period: int, first: int) -> None:
    """Write rooms into the exam's row, starting with `first` if given, but do not occupy them."""
    left, most = size, min(rooms.most, len(rooms.seats))
    for part in range(rooms.most):
        room, seats = NOWHERE, NOWHERE
        if part == 0 or left > 0:
            given = part == 0 and first != NOWHERE
            room = first if given else _cheapest(rooms, state, exam, period, part, left)
            free = rooms.seats[room] - (0 if given else state.use[period, room, SEATED])
            seats = free if 0 < free < left and part < most - 1 else left
            left -= seats
        state.assignment[exam, ROOM + part], state.assignment[exam, SEATS + part] = room, seats


@step
def troubled(rooms: Rooms, state: State, period: int, room: int) -> bool:
    """Whether the room is overfull, or shared against a hard rule."""
    use = state.use
    return use[period, room, SEATED] > rooms.seats[room] or (
        use[period, room, EXAMS] > 1 and use[period, room, ALONE_BREACHES] > 0
    )


@step
def list_occupants(rooms: Rooms, state: State, period: int, room: int) -> int:
    """Put into the move's `occupants` those of the period's members that are in the room."""
    found = 0
    for at in range(state.members.shape[1]):
        word = state.members[period, at]
        while word:
            exam = 64 * at + lowest_bit(word)
            word &= word - 1
            if state.assignment[exam, PERIOD] == period and uses(
                state.assignment, exam, room, rooms.most
            ):
                state.move.occupants[found] = exam
                found += 1
    return found
