"""Finding a section a room. None is ever booked twice: a section goes without instead."""

import numpy as np

from solver.core.compiled import long_step, step
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.core.compiled.vectors import lowest_bit, unsigned
from solver.sections.board.model import OFFENCES, ROOM_POINTS, Model, State
from solver.sections.board.pairs import note_offence, price_distance
from solver.sections.board.times import close_among, gap_to


@step
def is_closed(model: Model, hours: int, weeks: int, room: int) -> bool:
    return model.rooms.closed_weeks[unsigned(hours), unsigned(room)] & weeks != 0


@step
def note_occupants(
    model: Model, state: State, event: int, hours: int, weeks: int, room: int, most: int
) -> int:
    """Note as offenders up to `most` of the events in the room at this time, and count them."""
    count = 0
    for word in range(state.in_room.shape[1]):
        found = close_among(state, hours, word, state.in_room[unsigned(room), word])
        while found:
            other = 64 * word + lowest_bit(found)
            found &= found - 1
            if gap_to(model, state, event, hours, weeks, other) < model.times.changeover:
                note_offence(state, other, np.inf)
                count += 1
                if count == most:
                    return count
    return count


@step
def is_free(model: Model, state: State, event: int, hours: int, weeks: int, room: int) -> bool:
    """Return whether a lifted event could have the room at this time."""
    if is_closed(model, hours, weeks, room):
        return False
    occupants = note_occupants(model, state, event, hours, weeks, room, 1)
    state.scratch.counts[OFFENCES] -= occupants
    return occupants == 0


@step
def room_upheaval(model: Model, event: int, slot: int, room: int) -> int:
    """Return what a repair pays if an event keeps its time but not its room."""
    home = model.common.home
    has_left = home[event, SLOT] == slot and home[event, ROOM] not in (NOWHERE, room)
    return model.repair.new_room if has_left else 0


@step
def price_room(model: Model, state: State, event: int, slot: int, room: int) -> float:
    """Return what a room, or going without one, adds to the last price of a time."""
    price = price_distance(model, state, event, room) + room_upheaval(model, event, slot, room)
    if room == NOWHERE and model.rooms.needed[event]:
        return price + state.core.fine[0] * state.urgency[event]
    return price + model.rooms.points[event, room] * model.common.costs[ROOM_POINTS]


@long_step
def cheapest_room(
    model: Model, state: State, event: int, slot: int, weeks: int, budget: float
) -> tuple[int, float]:
    """Return the cheapest free room within the budget and its price, or NOWHERE and infinity.

    The time must just have been priced.
    """
    rooms, counts = model.rooms, state.scratch.counts
    hours, offences = model.times.hours[slot], counts[OFFENCES]
    cheapest, least = NOWHERE, np.inf
    for at in range(unsigned(rooms.option_start[event]), unsigned(rooms.option_start[event + 1])):
        room = rooms.options[at]
        own_price = rooms.points[unsigned(event), unsigned(room)] * model.common.costs[ROOM_POINTS]
        if own_price > budget or own_price >= least:
            break
        if is_free(model, state, event, hours, weeks, room):
            price = price_room(model, state, event, slot, room)
            counts[OFFENCES] = offences
            if price <= budget and price < least:
                cheapest, least = room, price
    return cheapest, least
