"""Taking up and giving back an exam's seats, and what that adds to the totals."""

from solver.core.compiled import step
from solver.core.compiled.vectors import unsigned
from solver.exams.board.holds import charge_starts, hold_on
from solver.exams.board.model import BREACHES, COST, EXCESS, NOWHERE, Model, Rooms
from solver.exams.board.occupants import enter_room, leave_room
from solver.exams.board.same_rooms import charge_same_rooms
from solver.exams.board.spacing import seats_taken
from solver.exams.board.splits import price_of_split
from solver.exams.board.state import (
    ALONE,
    BARRED,
    EXAMS,
    LENGTHS,
    ROOM,
    SEATED,
    SHARED,
    SHARING_BREACHES,
    SHARING_COST,
    State,
    students_column,
)
from solver.exams.board.travel import charge_travel, list_travellers


@step
def price_of_joining(
    rooms: Rooms, state: State, exam: int, period: int, room: int
) -> tuple[int, int]:
    """Return the cost and breaches that an exam would add to a room, shortage of seats apart."""
    use, needs = state.room_use, unsigned(rooms.needs[exam])
    is_new_length = state.lengths[period, room, unsigned(rooms.length[exam])] == 0
    # These multiply, because a branch on how many exams a room has is often mispredicted.
    is_empty = use[period, room, EXAMS] == 0
    is_shared = not is_empty
    has_one_exam = use[period, room, EXAMS] == 1  # which has had the room to itself until now
    cost = rooms.cost[needs, room] + is_empty * rooms.opened_cost
    cost += is_shared * (rooms.sharing[exam, 0] + is_new_length * rooms.mixed_cost)
    cost += has_one_exam * use[period, room, SHARING_COST]
    breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
    breaches += is_shared * rooms.sharing[exam, 1]
    breaches += has_one_exam * use[period, room, SHARING_BREACHES]
    return cost, breaches


@step
def _count_in_room(rooms: Rooms, state: State, exam: int, period: int, part: int, sign: int) -> int:
    """Add (+1) or remove (-1) a part of the exam in the tallies of its room.

    Return the change in the number of seats that the room lacks.
    """
    use, length = state.room_use, unsigned(rooms.length[exam])
    room = unsigned(state.assignment[exam, ROOM + part])
    students = state.assignment[exam, students_column(state.assignment) + part]
    seats = sign * seats_taken(rooms, exam, room, students)
    was_free = rooms.seats[room] - use[period, room, SEATED]
    exams = use[period, room, EXAMS] + sign
    unwilling = use[period, room, SHARING_BREACHES] + sign * rooms.sharing[exam, 1]
    of_length = state.lengths[period, room, length]
    use[period, room, SEATED] += seats
    use[period, room, EXAMS] = exams
    use[period, room, SHARING_COST] += sign * rooms.sharing[exam, 0]
    use[period, room, SHARING_BREACHES] = unwilling
    use[period, room, LENGTHS] += int(of_length + sign > 0) - int(of_length > 0)
    state.lengths[period, room, length] = of_length + sign
    if not rooms.closed[period, room]:
        free = max(was_free - seats, 0)
        state.open_seats[2 * period + SHARED, room] = free if unwilling == 0 else BARRED
        state.open_seats[2 * period + ALONE, room] = free if exams == 0 else BARRED
    if sign > 0:
        enter_room(rooms, state, exam, part, period, room)
    else:
        leave_room(rooms, state, exam, part)
    return max(seats - was_free, 0) - max(-was_free, 0)


@step
def _occupy_in_period(rooms: Rooms, state: State, exam: int, period: int, sign: int) -> None:
    """Update the tallies of the exam's rooms in its own period, and the totals that follow."""
    for part in range(rooms.most_per_exam):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        # Either way, the price is that of joining the room as it is without the exam.
        if sign < 0:
            state.totals[EXCESS] += _count_in_room(rooms, state, exam, period, part, -1)
        cost, breaches = price_of_joining(rooms, state, exam, period, unsigned(room))
        if sign > 0:
            state.totals[EXCESS] += _count_in_room(rooms, state, exam, period, part, 1)
        state.totals[COST] += sign * (cost + rooms.split_cost[exam, part])
        state.totals[BREACHES] += sign * breaches


@step
def charge_room_links(
    model: Model, state: State, exam: int, period: int, sign: int, travellers: int
) -> None:
    """Add (+1) or take off (-1) what the exam's rooms cost beside those of other seated exams."""
    state.seated_in[exam] = period if sign > 0 else NOWHERE
    charge_travel(model, state, exam, travellers, sign)
    charge_same_rooms(model.same_rooms, state, exam, sign)


@step
def occupy_listed(
    model: Model, state: State, exam: int, period: int, sign: int, travellers: int
) -> None:
    """Do as `occupy` does, for an exam whose `travellers` are listed in the move."""
    if model.holds.in_use:
        charge_starts(model, state, exam, period, -1)
    _occupy_in_period(model.rooms, state, exam, period, sign)
    if model.holds.in_use:
        charge_starts(model, state, exam, period, 1)
        hold_on(model, state, exam, period, sign)
    if model.splits.in_use:
        state.totals[COST] += sign * price_of_split(model.splits, state.assignment, exam)
    if model.links_rooms:
        charge_room_links(model, state, exam, period, sign, travellers)


@step
def occupy(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Take up (+1) or give back (-1) the seats in the exam's row of the assignment."""
    travellers = 0
    if model.travel.in_use and (sign > 0 or state.room_link_cost[exam] or model.travel.is_hard):
        travellers = list_travellers(model, state, exam, period)
    occupy_listed(model, state, exam, period, sign, travellers)


@step
def occupy_unpriced(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Update only the rooms' own tallies as `occupy` would. The caller restores the totals."""
    for part in range(model.rooms.most_per_exam):
        if state.assignment[exam, ROOM + part] == NOWHERE:
            break
        _count_in_room(model.rooms, state, exam, period, part, sign)
    if model.holds.in_use:
        hold_on(model, state, exam, period, sign)


@step
def _most_saved_in_period(rooms: Rooms, state: State, exam: int, period: int) -> float:
    saved = 0.0
    for part in range(rooms.most_per_exam):
        room = state.assignment[exam, ROOM + part]
        if room == NOWHERE:
            break
        use, needs = state.room_use, rooms.needs[exam]
        shares = use[period, room, EXAMS] > 1
        saved += rooms.cost[needs, room] + rooms.split_cost[exam, part] + rooms.opened_cost
        saved += rooms.mixed_cost * (use[period, room, LENGTHS] > 1)
        saved += shares * use[period, room, SHARING_COST]
        if state.totals[BREACHES] or state.totals[EXCESS]:
            breaches = rooms.breaches[needs, room] + rooms.closed[period, room]
            breaches += shares * use[period, room, SHARING_BREACHES]
            over = max(use[period, room, SEATED] - rooms.seats[room], 0)
            students = state.assignment[exam, students_column(state.assignment) + part]
            saved += state.fines[BREACHES] * breaches
            saved += state.fines[EXCESS] * min(over, seats_taken(rooms, exam, room, students))
    return saved


@step
def most_saved(model: Model, state: State, exam: int, period: int) -> float:
    """Return an upper bound on the energy that the exam would save by giving back its seats."""
    totals = state.totals
    saved = _most_saved_in_period(model.rooms, state, exam, period)
    if model.splits.in_use:
        saved += price_of_split(model.splits, state.assignment, exam)
    # No tally says which exams break the hard rules that span periods, so any of them may.
    if model.holds.in_use:
        saved += state.fines[BREACHES] * totals[BREACHES] + state.fines[EXCESS] * totals[EXCESS]
    if model.links_rooms:
        saved += state.fines[BREACHES] * totals[BREACHES] + state.room_link_cost[exam]
    return saved


@step
def overcrowded(rooms: Rooms, state: State, period: int, room: int) -> bool:
    """Return whether the room is overfull, or shared against a hard rule."""
    use = state.room_use
    return use[period, room, SEATED] > rooms.seats[room] or (
        use[period, room, EXAMS] > 1 and use[period, room, SHARING_BREACHES] > 0
    )
