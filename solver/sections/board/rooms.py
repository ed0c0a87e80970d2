"""Finding a section a room. None is ever booked twice: a section goes without instead."""

from solver.core.compiled import step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.sections.board.model import OLD_ROOM, SECTION, Model, State

BLOCKED = -2  # a room that no one section could free: it is closed, or several have it


@step
def occupant(model: Model, state: State, event: int, slot: int, room: int) -> int:
    """Return the one other section in the room at the pattern's times, or NOWHERE or BLOCKED."""
    if model.closed[slot, room]:
        return BLOCKED
    assignment = state.core.assignment
    found = NOWHERE
    for at in range(model.user_start[room], model.user_start[room + 1]):
        other = model.users[at]
        if (
            assignment[other, ROOM] == room
            and other != event
            and model.overlap[slot, assignment[other, SLOT]]
        ):
            if found != NOWHERE:
                return BLOCKED
            found = other
    return found


@step
def room_count(model: Model, event: int) -> int:
    """Count the rooms that a section may use."""
    return model.room_start[event + 1] - model.room_start[event]


@step
def nth_room(model: Model, event: int, nth: int) -> int:
    """Return one of a section's rooms. `nth` may wrap round the end of the list once."""
    count = room_count(model, event)
    return model.rooms[model.room_start[event] + (nth if nth < count else nth - count)]


@step
def free_room(model: Model, state: State, event: int, slot: int, excluded: int) -> int:
    """Return a room of the section's that is free, looking from a random start, or NOWHERE."""
    count = room_count(model, event)
    first = below(state.core.rng, count)
    for at in range(count):
        room = nth_room(model, event, first + at)
        if room != excluded and occupant(model, state, event, slot, room) == NOWHERE:
            return room
    return NOWHERE


@step
def set_room(state: State, event: int, room: int, logged: int) -> int:
    """Change a section's room, add that to the `logged` rows of the log, and return its length."""
    state.undo_log[logged, SECTION] = event
    state.undo_log[logged, OLD_ROOM] = state.core.assignment[event, ROOM]
    state.core.assignment[event, ROOM] = room
    return logged + 1


@step
def undo_rooms(state: State, logged: int) -> None:
    """Take back the changes of room in the first `logged` rows of the log, latest first."""
    for at in range(logged - 1, -1, -1):
        state.core.assignment[state.undo_log[at, SECTION], ROOM] = state.undo_log[at, OLD_ROOM]


@step
def seat(model: Model, state: State, event: int, logged: int) -> int:
    """Give a placed section a room, if need be by moving the occupant. Return the log's length."""
    assignment = state.core.assignment
    slot = assignment[event, SLOT]
    room = free_room(model, state, event, slot, NOWHERE)
    if room != NOWHERE:
        return set_room(state, event, room, logged)
    for at in range(room_count(model, event)):
        room = nth_room(model, event, at)
        other = occupant(model, state, event, slot, room)
        if other in (NOWHERE, BLOCKED):
            continue
        spare = free_room(model, state, other, assignment[other, SLOT], room)
        if spare != NOWHERE:
            logged = set_room(state, other, spare, logged)
            return set_room(state, event, room, logged)
    return logged


@step
def is_unroomed(model: Model, state: State, event: int) -> int:
    """Return 1 if the section needs a room and has none, or else 0."""
    return int(state.core.assignment[event, ROOM] == NOWHERE and room_count(model, event) > 0)
