"""Placing and lifting one section."""

import numpy as np

from solver.core.compiled import generic, long_step, step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT, away_from_home, supplies
from solver.sections.board.days import recount_days
from solver.sections.board.model import (
    HEAVY,
    OFFENCES,
    ROOM_POINTS,
    TIME_POINTS,
    UNROOMED,
    UNWANTED_ROOM,
    UNWANTED_TIME,
    UPHEAVAL,
    Model,
    State,
)
from solver.sections.board.pairs import count_pairs, price_time
from solver.sections.board.rooms import (
    cheapest_room,
    is_closed,
    is_free,
    note_occupants,
    room_upheaval,
)
from solver.sections.board.times import flip_close, pick_up, set_down, weeks_in


@long_step
def _count(model: Model, state: State, event: int, sign: int) -> None:
    """Add (+1) or remove (-1) all that a placed event has, but for its day rules."""
    tally = state.core.tally
    slot, room = state.core.assignment[event, SLOT], state.core.assignment[event, ROOM]
    time_points, room_points = model.times.points[event, slot], model.rooms.points[event, room]
    tally[UNWANTED_TIME] += sign * (time_points > 0)
    tally[TIME_POINTS] += sign * time_points
    tally[UNWANTED_ROOM] += sign * (room_points > 0)
    tally[ROOM_POINTS] += sign * room_points
    tally[UPHEAVAL] += sign * room_upheaval(model, event, slot, room)
    tally[UPHEAVAL] += (
        sign * away_from_home(model.common, event, slot) * model.repair.new_time[event]
    )
    if room == NOWHERE and model.rooms.needed[event]:
        tally[UNROOMED] += sign
        state.faults[event] += sign
    count_pairs(model, state, event, sign)


@long_step
def put(model: Model, state: State, event: int, slot: int, room: int) -> None:
    """Place a lifted event in a room that is free, or in none."""
    set_down(model, state, event, slot, room)
    flip_close(model, state, event)
    _count(model, state, event, 1)
    recount_days(model, state, event)


@long_step
def take(model: Model, state: State, event: int) -> None:
    """Undo `put`."""
    _count(model, state, event, -1)
    flip_close(model, state, event)
    pick_up(state, event)
    recount_days(model, state, event)


@long_step
def _free_room(model: Model, state: State, event: int, slot: int) -> int:
    """Return the cheapest room that is free for a lifted event, or NOWHERE."""
    weeks = weeks_in(model, event, slot)
    price_time(model, state, event, model.times.hours[slot], weeks, np.inf)
    room, _ = cheapest_room(model, state, event, slot, weeks, np.inf)
    return room


@long_step
def _vacate_a_room(model: Model, state: State, event: int, slot: int) -> int:
    """Send the one occupant of one of the event's rooms to another. Return it, or NOWHERE."""
    rooms, hours, weeks = model.rooms, model.times.hours[slot], weeks_in(model, event, slot)
    for at in range(rooms.option_start[event], rooms.option_start[event + 1]):
        room = rooms.options[at]
        state.scratch.counts[OFFENCES] = 0
        if is_closed(model, hours, weeks, room):
            continue
        if note_occupants(model, state, event, hours, weeks, room, 2) != 1:
            continue
        other = state.scratch.offenders[0]
        other_slot = state.core.assignment[other, SLOT]
        spare = _free_room(model, state, other, other_slot)  # in which its own counts as taken
        if spare != NOWHERE:
            take(model, state, other)
            put(model, state, other, other_slot, spare)
            return room
    return NOWHERE


@supplies(generic.place, Model)
def place(model: Model, state: State, event: int, slot: int) -> None:
    room = state.core.assignment[event, ROOM]
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    state.scratch.counts[OFFENCES] = 0
    suits = room != NOWHERE and model.rooms.suits[event, room]
    if not (suits and is_free(model, state, event, hours, weeks, room)):
        room = _free_room(model, state, event, slot)
    if room == NOWHERE:
        room = _vacate_a_room(model, state, event, slot)
    put(model, state, event, slot, room)


@supplies(generic.lift, Model)
def lift(model: Model, state: State, event: int, slot: int) -> None:
    take(model, state, event)


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    price_time(model, state, event, hours, weeks, np.inf)
    # A heavy conflict is only a cost, but one that a construction should see coming.
    for at in range(state.scratch.counts[OFFENCES]):
        if state.scratch.offences[at] >= max(model.common.costs[HEAVY], 1):
            return False
    rooms = model.rooms
    for at in range(rooms.option_start[event], rooms.option_start[event + 1]):
        if is_free(model, state, event, hours, weeks, rooms.options[at]):
            return True
    return not rooms.needed[event]


@step
def _emptiest_room(model: Model, state: State, event: int, hours: int, weeks: int) -> int:
    """Return whichever of the event's open rooms has the fewest others in it, or NOWHERE."""
    start = model.rooms.option_start[event]
    options = model.rooms.option_start[event + 1] - start
    first = below(state.core.rng, options)
    emptiest, fewest = NOWHERE, len(state.hours)
    for at in range(options):
        room = model.rooms.options[start + (first + at) % options]
        if is_closed(model, hours, weeks, room):
            continue
        state.scratch.counts[OFFENCES] = 0
        count = note_occupants(model, state, event, hours, weeks, room, fewest)
        if count < fewest:
            emptiest, fewest = room, count
    return emptiest


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """List the sections that have its room, and those with which it would break a hard rule."""
    scratch, found = state.scratch, state.core.found
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    room = _emptiest_room(model, state, event, hours, weeks)
    price_time(model, state, event, hours, weeks, np.inf)
    if room != NOWHERE:
        note_occupants(model, state, event, hours, weeks, room, len(state.hours))
    count = 0
    for at in range(scratch.counts[OFFENCES]):
        is_listed = False
        for nth in range(count):
            is_listed |= found[nth] == scratch.offenders[at]
        if scratch.offences[at] == np.inf and not is_listed:
            found[count] = scratch.offenders[at]
            count += 1
    return count
