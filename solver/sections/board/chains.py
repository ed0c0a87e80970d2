"""A move in the making: events are lifted and set down on trial, and only their energy is known.

The tally and `close_to` stay as they were until the move is made.
"""

import numpy as np

from solver.core.compiled import long_step, step
from solver.core.compiled.generic import (
    BARRED,
    MOVED,
    NOWHERE,
    ROOM,
    SLOT,
    away_from_home,
    change_in_moved,
)
from solver.core.compiled.vectors import flip, unsigned
from solver.sections.board.days import has_day_rules, price_days
from solver.sections.board.model import (
    CHAIN_LENGTH,
    IN_STEP,
    KIND,
    LIKENESS,
    LINK_EVENT,
    LONGEST_CHAIN,
    NEW_ROOM,
    NEW_SLOT,
    NUMBER,
    OFFENCES,
    OLD_ROOM,
    OLD_SLOT,
    OTHER,
    TIME_POINTS,
    TOGETHER,
    WORK,
    Model,
    State,
)
from solver.sections.board.pairs import price_time
from solver.sections.board.placing import put, take
from solver.sections.board.rooms import price_room
from solver.sections.board.times import pick_up, set_down, weeks_in

MAKING_WORK = 4  # moving an event in earnest takes about as long as pricing this many places


@step
def own_price(model: Model, event: int, slot: int) -> float:
    """Return what a pattern costs an event, wherever the others are."""
    costs = model.common.costs
    price = model.times.points[unsigned(event), unsigned(slot)] * costs[TIME_POINTS]
    if away_from_home(model.common, event, slot):
        price += costs[MOVED] + model.repair.new_time[event]
    return float(price)


@step
def days_price(model: Model, state: State, event: int, slot: int) -> float:
    """Return the whole energy of a lifted event's day rules, if it had this pattern."""
    if not has_day_rules(model, event):
        return 0.0
    set_down(model, state, event, slot, NOWHERE)
    price = price_days(model, state, event)
    pick_up(state, event)
    return price


@step
def is_moving(state: State, event: int) -> bool:
    return state.moving[0, event >> 6] >> (event & 63) & 1 != 0


@step
def join_chain(state: State, event: int) -> bool:
    """Add an event to the chain unless it is in it. Return False if the chain is too long."""
    counts, chain = state.scratch.counts, state.scratch.chain
    if is_moving(state, event):
        return True
    length = counts[CHAIN_LENGTH]
    if length == LONGEST_CHAIN:
        return False
    chain[length, LINK_EVENT] = event
    chain[length, OLD_SLOT] = state.core.assignment[event, SLOT]
    chain[length, OLD_ROOM] = state.core.assignment[event, ROOM]
    flip(state.moving, 0, event)
    counts[CHAIN_LENGTH] += 1
    return True


@step
def join_offenders(state: State, dearer_than: float, most: int) -> bool:
    """Add to the chain the noted events that cost too much. Return False if there are too many."""
    scratch = state.scratch
    longest = scratch.counts[CHAIN_LENGTH] + most
    for at in range(scratch.counts[OFFENCES]):
        if scratch.offences[at] > max(dearer_than, 0.0):
            if not join_chain(state, scratch.offenders[at]):
                return False
            if scratch.counts[CHAIN_LENGTH] > longest:
                return False
    return True


@step
def join_companions(model: Model, state: State, event: int) -> None:
    """Add to the chain the events that rules keep in step with this one."""
    edges, starts = model.pairs.edges, model.pairs.edge_start
    for edge in range(starts[event], starts[event + 1]):
        kind = edges[edge, KIND]
        if kind == TOGETHER or (kind == LIKENESS and edges[edge, NUMBER] & IN_STEP):
            join_chain(state, edges[edge, OTHER])


@long_step
def lift_from(model: Model, state: State, first: int) -> float:
    """Lift the chain's events from this one on, and return the energy that it saves."""
    chain, common = state.scratch.chain, model.common
    saved = 0.0
    for link in range(first, state.scratch.counts[CHAIN_LENGTH]):
        event, slot, room = chain[link, LINK_EVENT], chain[link, OLD_SLOT], chain[link, OLD_ROOM]
        pick_up(state, event)
        hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
        saved += own_price(model, event, slot) + price_time(
            model, state, event, hours, weeks, np.inf
        )
        saved += price_room(model, state, event, slot, room)
        saved += days_price(model, state, event, slot) - price_days(model, state, event)
        if not common.allowed[event, slot]:
            saved += state.core.fine[0] * common.distances[BARRED] * state.urgency[event]
        state.scratch.counts[WORK] += 1
    return saved


@step
def take_back(model: Model, state: State) -> None:
    """Put the chain's events where they were, and note where each had got to."""
    chain, assignment = state.scratch.chain, state.core.assignment
    for link in range(state.scratch.counts[CHAIN_LENGTH]):
        event = chain[link, LINK_EVENT]
        chain[link, NEW_SLOT], chain[link, NEW_ROOM] = (
            assignment[event, SLOT],
            assignment[event, ROOM],
        )
        if assignment[event, SLOT] != NOWHERE:
            pick_up(state, event)
        set_down(model, state, event, chain[link, OLD_SLOT], chain[link, OLD_ROOM])
        flip(state.moving, 0, event)


@step
def make(model: Model, state: State) -> None:
    """Make in earnest a move that has been taken back, one event at a time."""
    chain, common, tally = state.scratch.chain, model.common, state.core.tally
    for link in range(state.scratch.counts[CHAIN_LENGTH]):
        event, origin, goal = chain[link, LINK_EVENT], chain[link, OLD_SLOT], chain[link, NEW_SLOT]
        if origin != goal or chain[link, OLD_ROOM] != chain[link, NEW_ROOM]:
            take(model, state, event)
            put(model, state, event, goal, chain[link, NEW_ROOM])
            tally[MOVED] += change_in_moved(common, event, origin, goal)
            tally[BARRED] -= not common.allowed[event, origin]
            state.scratch.counts[WORK] += MAKING_WORK
