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
    join_chain,
    join_offenders,
    lift_from,
    make,
    own_price,
    take_back,
)
from solver.sections.board.days import price_days
from solver.sections.board.keeping import keep_best
from solver.sections.board.model import CHAIN_LENGTH, LINK_EVENT, OLD_SLOT, WORK, Model, State
from solver.sections.board.pairs import price_distance, price_time
from solver.sections.board.rooms import cheapest_room, is_closed, note_occupants, price_room
from solver.sections.board.times import set_down, weeks_in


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

    Return its price, or infinity if there is no such place but in the pattern that is shunned.
    """
    common = model.common
    start = common.option_start[event]
    options = common.option_start[event + 1] - start
    without = price_days(model, state, event)
    budget += without
    best_slot, best_room, least = NOWHERE, NOWHERE, np.inf
    at = below(state.core.rng, options)
    for _ in range(min(options, int(model.knobs[7]) if cheapest else int(model.knobs[6]))):
        at = at + 1 if at + 1 < options else 0
        slot = common.options[start + at]
        if slot == shunned:
            continue
        room, price = _price_place(model, state, event, slot, budget)
        if price <= budget:
            best_slot, best_room, least = slot, room, price
            budget = price - 0.5
            if not cheapest or budget < 0:
                break
    if best_slot != NOWHERE:
        set_down(model, state, event, best_slot, best_room)
    return least - without


@step
def _push(
    model: Model, state: State, event: int, slot: int, budget: float, any_room: bool, most: int
) -> float:
    """Set a lifted event down in a pattern, and lift up to `most` others that are in its way.

    With `any_room` it takes a room at random, as it does if none is free. Return the change in
    energy, or infinity if that is over budget.
    """
    rooms, counts = model.rooms, state.scratch.counts
    hours, weeks = model.times.hours[slot], weeks_in(model, event, slot)
    counts[WORK] += 1
    lifted = counts[CHAIN_LENGTH]
    change = own_price(model, event, slot)
    time_price = price_time(model, state, event, hours, weeks, np.inf)
    if not join_offenders(state, max(budget - change, 0.0) * model.knobs[8], most):
        return np.inf
    if counts[CHAIN_LENGTH] > lifted:
        most -= counts[CHAIN_LENGTH] - lifted
        change -= lift_from(model, state, lifted)
        lifted = counts[CHAIN_LENGTH]
        time_price = price_time(model, state, event, hours, weeks, np.inf)

    room = NOWHERE
    options = rooms.option_start[event + 1] - rooms.option_start[event]
    if not any_room:
        room, _ = cheapest_room(model, state, event, slot, weeks, budget - change - time_price)
    if room == NOWHERE and options:
        room = rooms.options[rooms.option_start[event] + below(state.core.rng, options)]
        if is_closed(model, hours, weeks, room):
            return np.inf
        counts[0] = 0
        note_occupants(model, state, event, hours, weeks, room, most + 1)
        for at in range(counts[0]):
            other = state.scratch.offenders[at]
            if state.moving[0, other >> 6] >> (other & 63) & 1:
                return np.inf
        price_distance(model, state, event, room)
        if not join_offenders(state, max(budget - change - time_price, 0.0), most):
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
def _try_move(model: Model, state: State, event: int, slack: float) -> bool:
    """Grow a chain from an event, and return whether all of it is set down within the slack."""
    rng, chain, counts = state.core.rng, state.scratch.chain, state.scratch.counts
    knobs = model.knobs
    counts[CHAIN_LENGTH] = 0
    join_chain(state, event)
    budget = slack + lift_from(model, state, 0)
    draw = uniform(rng)
    changes_room = draw < knobs[0] and model.common.allowed[event, chain[0, OLD_SLOT]]
    pushes_first = draw < knobs[0] + knobs[1]
    link = 0
    while link < counts[CHAIN_LENGTH]:
        event, change = chain[link, LINK_EVENT], np.inf
        if link or not pushes_first:
            shunned = NOWHERE if link else chain[0, OLD_SLOT]
            change = _find_place(model, state, event, budget, shunned, link > 0)
        if change == np.inf:
            if link == 0 and not pushes_first:
                return False
            if link and uniform(rng) > knobs[2]:
                return False
            slot = pick_slot(model.common, rng, event)
            any_room = uniform(rng) < knobs[3]
            if link == 0 and changes_room:
                slot, any_room = chain[0, OLD_SLOT], True
            most = int(knobs[5]) if link else int(knobs[4])
            change = _push(model, state, event, slot, budget, any_room, most)
        if change == np.inf:
            return False
        budget -= change
        link += 1
    return True


@kernel
def advance(
    model: Model, state: State, events: np.ndarray, moves: int, temperature: float, level: float
) -> int:
    """Move sections from among `events`, and count the moves that are accepted.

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
