"""Rooms as a bipartite matching in each slot, kept as large as it can be by augmenting paths."""

from solver.classes.board.model import Model, State
from solver.core.compiled import step
from solver.core.compiled.generic import NOWHERE, ROOM


@step
def find_path(model: Model, state: State, event: int, slot: int, leaving: int, path: int) -> int:
    """Find the shortest chain of room changes that lets a class into the slot.

    Write the chain to row `path` of `came_from`, and return the free room at its end, or NOWHERE.
    The room of the class `leaving` counts as free.
    """
    came_from, queue = state.came_from, state.queue
    for room in range(came_from.shape[1]):
        came_from[path, room] = NOWHERE
    queue[0] = event
    head, tail = 0, 1
    while head < tail:
        mover = queue[head]
        head += 1
        for at in range(model.room_start[mover], model.room_start[mover + 1]):
            room = model.rooms[at]
            if came_from[path, room] != NOWHERE or model.closed[slot, room]:
                continue
            came_from[path, room] = mover
            occupant = state.occupant[slot, room]
            if occupant in (NOWHERE, leaving):
                return room
            if is_roomed(model, occupant, slot, room):
                queue[tail] = occupant
                tail += 1
    return NOWHERE


@step
def follow_path(state: State, slot: int, room: int, path: int) -> None:
    """Make the changes of the path that ends in `room`. The class it lets in must have no room."""
    assignment = state.core.assignment
    while room != NOWHERE:
        event = state.came_from[path, room]
        vacated = assignment[event, ROOM]
        state.occupant[slot, room] = event
        assignment[event, ROOM] = room
        room = vacated


@step
def vacate(state: State, event: int, slot: int) -> None:
    """Take a class out of its room, if it has one."""
    room = state.core.assignment[event, ROOM]
    if room != NOWHERE:
        state.occupant[slot, room] = NOWHERE
        state.core.assignment[event, ROOM] = NOWHERE


@step
def is_roomed(model: Model, event: int, slot: int, room: int) -> bool:
    """Return whether the room suits the class and is open. A user may have chosen any room."""
    return room != NOWHERE and model.suits[event, room] and not model.closed[slot, room]
