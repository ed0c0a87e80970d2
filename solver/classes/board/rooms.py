"""Rooms as a bipartite matching in each slot, kept as large as it can be by augmenting paths."""

from solver.classes.board.model import Model, State
from solver.core.compiled import step
from solver.core.compiled.generic import NOWHERE, ROOM


@step
def find_path(model: Model, state: State, event: int, slot: int, leaving: int, which: int) -> int:
    """The free room at the end of the shortest chain of room changes that lets the class in.

    The room of `leaving` counts as free. Row `which` of `came_from` gets the chain.
    """
    came_from, queue = state.came_from, state.queue
    for room in range(came_from.shape[1]):
        came_from[which, room] = NOWHERE
    queue[0], done, length = event, 0, 1
    while done < length:
        asker = queue[done]
        done += 1
        for at in range(model.room_start[asker], model.room_start[asker + 1]):
            room = model.rooms[at]
            if came_from[which, room] == NOWHERE and not model.closed[slot, room]:
                came_from[which, room], holder = asker, state.occupant[slot, room]
                if holder in (NOWHERE, leaving):
                    return room
                if is_roomed(model, holder, slot, room):
                    queue[length] = holder
                    length += 1
    return NOWHERE


@step
def follow_path(state: State, slot: int, room: int, which: int) -> None:
    """The class that the path lets in must have no room."""
    assignment = state.core.assignment
    while room != NOWHERE:
        event = state.came_from[which, room]
        state.occupant[slot, room] = event
        room, assignment[event, ROOM] = assignment[event, ROOM], room


@step
def vacate(state: State, event: int, slot: int) -> None:
    room = state.core.assignment[event, ROOM]
    if room != NOWHERE:
        state.occupant[slot, room] = state.core.assignment[event, ROOM] = NOWHERE


@step
def is_roomed(model: Model, event: int, slot: int, room: int) -> bool:
    """A user may have put a class in a room that does not suit it."""
    return room != NOWHERE and model.suits[event, room] and not model.closed[slot, room]
