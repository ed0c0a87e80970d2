"""Placing and lifting one section."""

from solver.core.compiled import generic, step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import NOWHERE, OWN, ROOM, SLOT, supplies
from solver.sections.board.model import OTHER, SEVERITY, STUDENTS, Model, State
from solver.sections.board.rooms import free_room, holder, is_unroomed, nth_room, room_count, seat

LAPSES = {"unroomed": 1, "light": 0, "medium": 0, "heavy": 0, "proximity": 0}
UNROOMED, LIGHT, MEDIUM, HEAVY, WAITS = range(OWN, OWN + len(LAPSES))


@step
def count_pairs(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    tally, edges = state.core.tally, model.edges
    for at in range(model.edge_start[event], model.edge_start[event + 1]):
        theirs = state.core.assignment[edges[at, OTHER], SLOT]
        if theirs != NOWHERE:
            tally[LIGHT + edges[at, SEVERITY]] += sign * model.overlap[slot, theirs]
            tally[WAITS] += sign * edges[at, STUDENTS] * model.idle[slot, theirs]


@supplies(generic.shift, Model)
def shift(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    assignment, room = state.core.assignment, state.core.assignment[event, ROOM]
    count_pairs(model, state, event, slot, sign)
    if sign > 0:
        assignment[event, SLOT] = slot
        may = room != NOWHERE and model.suits[event, room]
        if not may or holder(model, state, event, slot, room) != NOWHERE:
            assignment[event, ROOM] = NOWHERE
            seat(model, state, event, 0)
    state.core.tally[UNROOMED] += sign * is_unroomed(model, state, event)
    if sign < 0:
        assignment[event, SLOT] = assignment[event, ROOM] = NOWHERE


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    """A heavy conflict is only a cost, but one that a construction should see coming."""
    for at in range(model.edge_start[event], model.edge_start[event + 1]):
        theirs = state.core.assignment[model.edges[at, OTHER], SLOT]
        heavy = LIGHT + model.edges[at, SEVERITY] == HEAVY
        if heavy and theirs != NOWHERE and model.overlap[slot, theirs]:
            return False
    return room_count(model, event) == 0 or free_room(model, state, event, slot, NOWHERE) >= 0


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """Those in whichever of its rooms has the fewest."""
    assignment, many = state.core.assignment, room_count(model, event)
    chosen, fewest, turn = NOWHERE, len(assignment), below(state.core.rng, many)
    for nth in range(many + 1):
        room, count = nth_room(model, event, turn + nth) if nth < many else chosen, 0
        if room == NOWHERE or model.closed[slot, room]:
            continue
        for at in range(model.user_start[room], model.user_start[room + 1]):
            other = model.users[at]
            if assignment[other, ROOM] == room and model.overlap[slot, assignment[other, SLOT]]:
                state.core.found[count] = other
                count += other != event
        if count < fewest:
            chosen, fewest = room, count
    return 0 if chosen == NOWHERE else fewest
