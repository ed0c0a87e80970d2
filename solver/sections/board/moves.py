"""The search's moves of sections.

A section either takes any place that it can afford, or pushes into a place at random. Those that
are in its way then take the cheapest places that they can find, or push in their turn.
"""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack, uniform
from solver.core.compiled.generic import NOWHERE, energy, pick_slot
from solver.sections.board.chains import (
    days_price,
    is_moving,
    join_chain,
    join_companions,
    join_offenders,
    lift_from,
    make,
    own_price,
    take_back,
)
from solver.sections.board.days import price_days
from solver.sections.board.keeping import keep_best
from solver.sections.board.model import (
    CHAIN_LENGTH,
    LINK_EVENT,
    OFFENCES,
    OLD_SLOT,
    WORK,
    Model,
    State,
)
from solver.sections.board.pairs import price_distance, price_time
from solver.sections.board.rooms import cheapest_room, is_closed, note_occupants, price_room
from solver.sections.board.times import set_down, weeks_in

# How a move begins, as shares that add up. In the rest, a section takes a place that it can afford.
NEW_ROOM = 0.15  # it keeps its time, and pushes into a room
CONVOY = NEW_ROOM + 0.08  # it pushes, and those that rules keep in step with it follow
PUSH = CONVOY + 0.52

PUSH_ON_ODDS = 0.4  # that a section which finds no place pushes, and does not end the move
ANY_ROOM_ODDS = 0.1  # that a section pushes into a room although another is free
MOST_PUSHED_FIRST, MOST_PUSHED_LATER = 3, 1
PLACES_TRIED, PLACES_COMPARED = 8, 200  # at most, for any place and for the cheapest


@step
def _price_place(
    model: Model, state: State, event: int, slot: int, budget: float
) -> tuple[int, float]:
    """Return a lifted event's best room in a pattern, and the price of both, if within budget."""
    state.scratch.counts[WORK] += 1
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    price = own_price(model, event, slot)
    if price <= budget:
        price += price_time(model, state, event, hours, weeks, budget - price)
    if price > budget:
        return NOWHERE, np.inf
    room, room_price = cheapest_room(model, state, event, slot, weeks, budget - price)
    if room == NOWHERE:
        room_price = price_room(model, state, event, slot, NOWHERE)
    price += room_price
    if price > budget:
        return NOWHERE, np.inf
    return room, price + days_price(model, state, event, slot)


@step
def _find_place(
    model: Model, state: State, event: int, budget: float, shunned: int, cheapest: bool
) -> float:
    """Set a lifted event down in the first place within budget, or in the cheapest.

    Return the change in energy, or infinity if there is no such place but in the shunned pattern.
    """
    common = model.common
    start = common.option_start[event]
    options = common.option_start[event + 1] - start
    without = price_days(model, state, event)
    budget += without
    best_slot, best_room, least = NOWHERE, NOWHERE, np.inf
    at = below(state.core.rng, options)
    for _ in range(min(options, PLACES_COMPARED if cheapest else PLACES_TRIED)):
        at = at + 1 if at + 1 < options else 0
        slot = common.options[start + at]
        if slot == shunned:
            continue
        room, price = _price_place(model, state, event, slot, budget)
        if price <= budget:
            best_slot, best_room, least = slot, room, price
            budget = price - 0.5  # costs are whole numbers
            if not cheapest or budget < 0:
                break
    if best_slot != NOWHERE:
        set_down(model, state, event, best_slot, best_room)
    return least - without


@step
def _claim_a_room(
    model: Model, state: State, event: int, slot: int, spare: float, most: int
) -> int:
    """Choose a room at random, and add to the chain up to `most` that stand in the way of it.

    Return NOWHERE if it cannot be had. The time must just have been priced.
    """
    rooms, scratch = model.rooms, state.scratch
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    start, end = rooms.option_start[event], rooms.option_start[event + 1]
    room = rooms.options[start + below(state.core.rng, end - start)]
    if is_closed(model, hours, weeks, room):
        return NOWHERE
    scratch.counts[OFFENCES] = 0
    for at in range(note_occupants(model, state, event, hours, weeks, room, most + 1)):
        if is_moving(state, scratch.offenders[at]):
            return NOWHERE
    price_distance(model, state, event, room)
    return room if join_offenders(state, spare, most) else NOWHERE


@step
def _push(
    model: Model, state: State, event: int, slot: int, budget: float, any_room: bool, most: int
) -> float:
    """Set a lifted event down in a pattern, and lift up to `most` others that are in its way.

    With `any_room` it takes a room at random, as it does if none is free. Return the change in
    energy, or infinity if that is over budget.
    """
    counts, option_start = state.scratch.counts, model.rooms.option_start
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    counts[WORK] += 1
    lifted = counts[CHAIN_LENGTH]
    change = own_price(model, event, slot)
    time_price = price_time(model, state, event, hours, weeks, np.inf)
    if not join_offenders(state, budget - change, most):
        return np.inf
    if counts[CHAIN_LENGTH] > lifted:
        most -= counts[CHAIN_LENGTH] - lifted
        change -= lift_from(model, state, lifted)
        lifted = counts[CHAIN_LENGTH]
        time_price = price_time(model, state, event, hours, weeks, np.inf)

    room, spare = NOWHERE, budget - change - time_price
    if not any_room:
        room, _ = cheapest_room(model, state, event, slot, weeks, spare)
    if room == NOWHERE and option_start[event + 1] > option_start[event]:
        room = _claim_a_room(model, state, event, slot, spare, most)
        if room == NOWHERE:
            return np.inf
        change -= lift_from(model, state, lifted)
        time_price = price_time(model, state, event, hours, weeks, np.inf)

    change += time_price + price_room(model, state, event, slot, room)
    change += days_price(model, state, event, slot) - price_days(model, state, event)
    if change > budget:
        return np.inf
    set_down(model, state, event, slot, room)
    return change


@step
def _begin(model: Model, state: State, event: int, slack: float) -> float:
    """Start a chain, and set its first event down. Return what is left of the slack."""
    rng = state.core.rng
    state.scratch.counts[CHAIN_LENGTH] = 0
    join_chain(state, event)
    origin, draw = state.scratch.chain[0, OLD_SLOT], uniform(rng)
    if NEW_ROOM <= draw < CONVOY:
        join_companions(model, state, event)
    budget = slack + lift_from(model, state, 0)
    if draw >= PUSH:
        return budget - _find_place(model, state, event, budget, origin, False)
    if draw < NEW_ROOM and model.common.allowed[event, origin]:
        slot, any_room = origin, True
    else:
        slot, any_room = pick_slot(model.common, rng, event), uniform(rng) < ANY_ROOM_ODDS
    return budget - _push(model, state, event, slot, budget, any_room, MOST_PUSHED_FIRST)


@step
def _try_move(model: Model, state: State, event: int, slack: float) -> bool:
    """Grow a chain from an event, and return whether all of it is set down within the slack."""
    rng, scratch = state.core.rng, state.scratch
    budget = _begin(model, state, event, slack)
    link = 1
    while budget > -np.inf and link < scratch.counts[CHAIN_LENGTH]:
        event = scratch.chain[link, LINK_EVENT]
        change = _find_place(model, state, event, budget, NOWHERE, True)
        if change == np.inf and uniform(rng) < PUSH_ON_ODDS:
            slot, any_room = pick_slot(model.common, rng, event), uniform(rng) < ANY_ROOM_ODDS
            change = _push(model, state, event, slot, budget, any_room, MOST_PUSHED_LATER)
        budget -= change
        link += 1
    return budget > -np.inf


@kernel
def advance(
    model: Model, state: State, events: np.ndarray, moves: int, temperature: float, level: float
) -> int:
    """Move sections from among `events`, and count the chains that are accepted.

    Each place that is priced counts as one of the `moves`.
    """
    core, counts = state.core, state.scratch.counts
    headroom = level - energy(model.common, core)
    accepted = counts[WORK] = 0
    while counts[WORK] < moves:
        event = events[below(core.rng, len(events))]
        is_accepted = _try_move(model, state, event, draw_slack(core.rng, temperature, headroom))
        take_back(model, state)
        if is_accepted:
            make(model, state)
            keep_best(model, state)
            headroom = level - energy(model.common, core)
            accepted += 1
    return accepted
