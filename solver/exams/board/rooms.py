"""Seating an exam in the rooms of one period."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import lowest_bit
from solver.exams.board.model import BREACHES, COST, EXCESS, NOWHERE, Rooms
from solver.exams.board.state import (
    EXAMS,
    LENGTHS,
    PERIOD,
    ROOM,
    SEATED,
    SEATS,
    SHARING_BREACHES,
    SHARING_COST,
    State,
)


@step
def _price_of_joining(
    rooms: Rooms, state: State, exam: int, period: int, room: int
) -> tuple[int, int]:
    """Return the cost and breaches that an exam would add to a room, shortage of seats apart."""
    needs, occupants = rooms.needs[exam], state.room_use[period, room, EXAMS]
    cost = rooms.cost[needs, room]
    breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
    if occupants > 0:
        cost += rooms.sharing[exam, 0]
        cost += rooms.mixed_cost * (state.lengths[period, room, rooms.length[exam]] == 0)
        breaches += rooms.sharing[exam, 1]
    if occupants == 1:  # the exam that had the room to itself now shares it too
        cost += state.room_use[period, room, SHARING_COST]
        breaches += state.room_use[period, room, SHARING_BREACHES]
    return cost, breaches


@step
def _count_in_room(
    rooms: Rooms, state: State, exam: int, period: int, room: int, sign: int
) -> None:
    """Add (+1) or remove (-1) the exam in all of a room's tallies but that of its seats."""
    use, length = state.room_use, rooms.length[exam]
    use[period, room, EXAMS] += sign
    use[period, room, SHARING_COST] += sign * rooms.sharing[exam, 0]
    use[period, room, SHARING_BREACHES] += sign * rooms.sharing[exam, 1]
    use[period, room, LENGTHS] -= state.lengths[period, room, length] > 0
    state.lengths[period, room, length] += sign
    use[period, room, LENGTHS] += state.lengths[period, room, length] > 0


@step
def occupy(rooms: Rooms, state: State, exam: int, period: int, sign: int) -> None:
    """Take up (+1) or give back (-1) the seats in the exam's row of the assignment."""
    for part in range(rooms.most_per_exam):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        # Either way, the price is that of joining the room as it is without the exam.
        if sign < 0:
            _count_in_room(rooms, state, exam, period, room, -1)
        cost, breaches = _price_of_joining(rooms, state, exam, period, room)
        if sign > 0:
            _count_in_room(rooms, state, exam, period, room, 1)
        over = state.room_use[period, room, SEATED] - rooms.seats[room]
        seats = sign * state.assignment[exam, SEATS + part]
        state.room_use[period, room, SEATED] += seats
        state.totals[COST] += sign * (cost + rooms.split_cost[exam, part])
        state.totals[BREACHES] += sign * breaches
        state.totals[EXCESS] += max(over + seats, 0) - max(over, 0)


@step
def most_saved(rooms: Rooms, state: State, exam: int, period: int) -> float:
    """Return an upper bound on the energy that the exam would save by giving back its seats."""
    saved = 0.0
    for part in range(rooms.most_per_exam):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        use, needs = state.room_use, rooms.needs[exam]
        shares = use[period, room, EXAMS] > 1
        saved += rooms.cost[needs, room] + rooms.split_cost[exam, part]
        saved += rooms.mixed_cost * (use[period, room, LENGTHS] > 1)
        saved += shares * use[period, room, SHARING_COST]
        if state.totals[BREACHES] or state.totals[EXCESS]:
            breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
            breaches += shares * use[period, room, SHARING_BREACHES]
            over = max(use[period, room, SEATED] - rooms.seats[room], 0)
            saved += state.fines[BREACHES] * breaches
            saved += state.fines[EXCESS] * min(over, state.assignment[exam, SEATS + part])
    return saved


@step
def uses_room(assignment: np.ndarray, exam: int, room: int, parts: int) -> bool:
    """Return whether the room is among the exam's first `parts` rooms."""
    found = False
    for part in range(parts):
        found |= assignment[exam, ROOM + part] == room
    return found


@step
def _price_of_shortage(state: State, left: int, free: int, further: int, split_cost: int) -> float:
    """Estimate the energy of `free` seats for `left` students, who may use `further` more rooms."""
    if free >= left:
        return 0.0
    if further == 0 or free == 0:
        return state.fines[EXCESS] * (left - free)
    # Suppose that the rest go into rooms like this one. The 1 favours the larger room.
    splitting = (split_cost + 1) * left / free
    return splitting + state.fines[EXCESS] * max(left - free * (further + 1), 0)


@step
def _cheapest_room(rooms: Rooms, state: State, exam: int, period: int, part: int, left: int) -> int:
    """Return the smallest of the cheapest rooms for the `left` students still to be seated."""
    chosen, least = NOWHERE, np.inf
    further = rooms.most_per_exam - part - 1
    split_cost = rooms.split_cost[exam, part + 1] if further > 0 else 0
    for room in range(rooms.smallest[exam], len(rooms.seats)):
        if uses_room(state.assignment, exam, room, part):
            continue
        free = max(rooms.seats[room] - state.room_use[period, room, SEATED], 0)
        price = _price_of_shortage(state, left, free, further, split_cost)
        if price >= least:
            continue
        cost, breaches = _price_of_joining(rooms, state, exam, period, room)
        price += cost + state.fines[BREACHES] * breaches
        if price < least:
            chosen, least = room, price
            if price == 0:
                break
    return chosen


@step
def choose_rooms(rooms: Rooms, state: State, exam: int, size: int, period: int, first: int) -> None:
    """Write rooms into the exam's row, starting with `first` if given, but do not occupy them."""
    left = size
    last_part = min(rooms.most_per_exam, len(rooms.seats)) - 1
    for part in range(rooms.most_per_exam):
        room, seats = NOWHERE, NOWHERE
        if part == 0 or left > 0:
            if part == 0 and first != NOWHERE:
                # The room's other exams will be seated again if it overflows.
                room = first
                free = rooms.seats[room]
            else:
                room = _cheapest_room(rooms, state, exam, period, part, left)
                free = rooms.seats[room] - state.room_use[period, room, SEATED]
            seats = free if 0 < free < left and part < last_part else left
            left -= seats
        state.assignment[exam, ROOM + part] = room
        state.assignment[exam, SEATS + part] = seats


@step
def overcrowded(rooms: Rooms, state: State, period: int, room: int) -> bool:
    """Return whether the room is overfull, or shared against a hard rule."""
    use = state.room_use
    return use[period, room, SEATED] > rooms.seats[room] or (
        use[period, room, EXAMS] > 1 and use[period, room, SHARING_BREACHES] > 0
    )


@step
def list_occupants(rooms: Rooms, state: State, period: int, room: int) -> int:
    """List the room's exams in the move's `occupants`, and return how many there are."""
    found = 0
    for at in range(state.members.shape[1]):
        word = state.members[period, at]
        while word:
            exam = 64 * at + lowest_bit(word)
            word &= word - 1  # clears that bit
            if state.assignment[exam, PERIOD] != period:
                continue  # the move in hand has taken it away
            if uses_room(state.assignment, exam, room, rooms.most_per_exam):
                state.move.occupants[found] = exam
                found += 1
    return found
