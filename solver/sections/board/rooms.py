"""Finding a section a room. None is ever booked twice: a section goes without instead."""

from solver.core.compiled import step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.sections.board.model import Model, State

SEVERAL = -2


@step
def holder(model: Model, state: State, event: int, slot: int, room: int) -> int:
    """The other section that has the room at those times: one, NOWHERE or SEVERAL."""
    assignment, found = state.core.assignment, NOWHERE
    if model.closed[slot, room]:
        return SEVERAL
    for at in range(model.user_start[room], model.user_start[room + 1]):
        other = model.users[at]
        if (
            assignment[other, ROOM] == room
            and other != event
            and model.overlap[slot, assignment[other, SLOT]]
        ):
            if found != NOWHERE:
                return SEVERAL
            found = other
    return found


@step
def nth_room(model: Model, event: int, nth: int) -> int:
    first = model.room_start[event]
    many = model.room_start[event + 1] - first
    return model.rooms[first + nth - many * (nth >= many)]


@step
def room_count(model: Model, event: int) -> int:
    return model.room_start[event + 1] - model.room_start[event]


@step
def free_room(model: Model, state: State, event: int, slot: int, shunned: int) -> int:
    many = room_count(model, event)
    turn = below(state.core.rng, many)
    for at in range(many):
        room = nth_room(model, event, turn + at)
        if room != shunned and holder(model, state, event, slot, room) == NOWHERE:
            return room
    return NOWHERE


@step
def give(state: State, event: int, room: int, written: int) -> int:
    state.journal[written, 0], state.journal[written, 1] = event, state.core.assignment[event, ROOM]
    state.core.assignment[event, ROOM] = room
    return written + 1


@step
def seat(model: Model, state: State, event: int, written: int) -> int:
    """Give a placed section a room, if need be by sending its holder to another of its own."""
    assignment = state.core.assignment
    room = free_room(model, state, event, assignment[event, SLOT], NOWHERE)
    if room != NOWHERE:
        return give(state, event, room, written)
    for at in range(room_count(model, event)):
        room = nth_room(model, event, at)
        other = holder(model, state, event, assignment[event, SLOT], room)
        spare = (
            free_room(model, state, other, assignment[other, SLOT], room) if other >= 0 else NOWHERE
        )
        if spare != NOWHERE:
            return give(state, event, room, give(state, other, spare, written))
    return written


@step
def is_unroomed(model: Model, state: State, event: int) -> int:
    return int(state.core.assignment[event, ROOM] == NOWHERE and room_count(model, event) > 0)
