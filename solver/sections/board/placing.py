"""Placing and lifting one section."""

from solver.core.compiled import generic, step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import FIRST_OWN, NOWHERE, ROOM, SLOT, supplies
from solver.sections.board.model import OTHER, SAME_INSTRUCTOR, SEVERITY, STUDENTS, Model, State
from solver.sections.board.rooms import free_room, is_unroomed, nth_room, occupant, room_count, seat

# What each violation adds to the distance from feasible, and its position in the tally.
# The conflicts are in the order of `SEVERITIES`, so an edge's is at LIGHT plus its severity.
DISTANCES = {"unroomed": 1, "light": 0, "medium": 0, "heavy": 0, "proximity": 0, "clash": 1}
UNROOMED, LIGHT, MEDIUM, HEAVY, PROXIMITY, CLASH = range(FIRST_OWN, FIRST_OWN + len(DISTANCES))


@step
def count_pairs(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    """Add (+1) or remove (-1) the conflicts, waits and clashes that a section has in a pattern."""
    tally, edges = state.core.tally, model.edges
    for at in range(model.edge_start[event], model.edge_start[event + 1]):
        other_slot = state.core.assignment[edges[at, OTHER], SLOT]
        if other_slot != NOWHERE:
            tally[LIGHT + edges[at, SEVERITY]] += sign * model.overlap[slot, other_slot]
            tally[PROXIMITY] += sign * edges[at, STUDENTS] * model.idle_hours[slot, other_slot]
            tally[CLASH] += sign * edges[at, SAME_INSTRUCTOR] * model.coincide[slot, other_slot]


@supplies(generic.place, Model)
def place(model: Model, state: State, event: int, slot: int) -> None:
    assignment = state.core.assignment
    count_pairs(model, state, event, slot, 1)
    assignment[event, SLOT] = slot
    room = assignment[event, ROOM]
    suits = room != NOWHERE and model.suits[event, room]
    if not suits or occupant(model, state, event, slot, room) != NOWHERE:
        assignment[event, ROOM] = NOWHERE
        seat(model, state, event, 0)
    state.core.tally[UNROOMED] += is_unroomed(model, state, event)


@supplies(generic.lift, Model)
def lift(model: Model, state: State, event: int, slot: int) -> None:
    count_pairs(model, state, event, slot, -1)
    state.core.tally[UNROOMED] -= is_unroomed(model, state, event)
    state.core.assignment[event, SLOT] = NOWHERE
    state.core.assignment[event, ROOM] = NOWHERE


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    # A heavy conflict is only a cost, but one that a construction should see coming.
    for at in range(model.edge_start[event], model.edge_start[event + 1]):
        other_slot = state.core.assignment[model.edges[at, OTHER], SLOT]
        is_heavy = LIGHT + model.edges[at, SEVERITY] == HEAVY
        if is_heavy and other_slot != NOWHERE and model.overlap[slot, other_slot]:
            return False
    if room_count(model, event) == 0:
        return True
    return free_room(model, state, event, slot, NOWHERE) != NOWHERE


@step
def _list_occupants(model: Model, state: State, event: int, slot: int, room: int) -> int:
    """List in `found` the other sections in the room at the pattern's times, and count them."""
    assignment = state.core.assignment
    count = 0
    for at in range(model.user_start[room], model.user_start[room + 1]):
        other = model.users[at]
        in_room = other != event and assignment[other, ROOM] == room
        if in_room and model.overlap[slot, assignment[other, SLOT]]:
            state.core.found[count] = other
            count += 1
    return count


@step
def _list_emptiest_room(model: Model, state: State, event: int, slot: int) -> int:
    """List the sections in whichever of this one's open rooms has the fewest."""
    rooms = room_count(model, event)
    first = below(state.core.rng, rooms)
    emptiest, fewest = NOWHERE, len(state.core.assignment)
    for at in range(rooms):
        room = nth_room(model, event, first + at)
        if model.closed[slot, room]:
            continue
        count = _list_occupants(model, state, event, slot, room)
        if count < fewest:
            emptiest, fewest = room, count
    if emptiest == NOWHERE:
        return 0
    return _list_occupants(model, state, event, slot, emptiest)


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """List the sections that have its room, and those that have its instructor."""
    found = state.core.found
    count = _list_emptiest_room(model, state, event, slot)
    for at in range(model.edge_start[event], model.edge_start[event + 1]):
        other = model.edges[at, OTHER]
        other_slot = state.core.assignment[other, SLOT]
        if not model.edges[at, SAME_INSTRUCTOR] or other_slot == NOWHERE:
            continue
        is_listed = False
        for nth in range(count):
            is_listed |= found[nth] == other
        if model.coincide[slot, other_slot] and not is_listed:
            found[count] = other
            count += 1
    return count
