"""Peckish initialisation and directed mutation (the paper's sections 3.2 and 3.4)."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, uniform
from solver.core.compiled.handles import lift
from solver.search.methods.evolution.compiled.blaming import blame
from solver.search.methods.evolution.compiled.state import (
    BIRTHS,
    PLACEMENTS,
    SLOT,
    Rules,
    Workspace,
    cost,
    distance,
    put,
    put_back,
    take_out,
)

# An event takes another slot, or swaps with another event, or shares out the rooms again with one.
NEW_SLOT, NEW_EVENT, NEW_ROOMS = range(3)
NEW_EVENT_CHANCE, NEW_ROOMS_CHANCE = 0.06, 0.02
PAIR_DISCOUNT = 4  # variants that move two events are dearer, so this many times fewer are tried


@step
def _draw(space: Workspace, at: int, count: int) -> int:
    """Swap a random one of the `variants` from `at` to `count` into `at`, and return it."""
    variants = space.variants
    drawn = at + below(space.rng, count - at)
    variants[at], variants[drawn] = variants[drawn], variants[at]
    return variants[at]


@step
def _list_slots(space: Workspace, event: int) -> int:
    """List in `variants` the event's allowed slots but for its own, and count them."""
    board, count = space.board, 0
    for slot in range(board.allowed.shape[1]):
        if board.allowed[event, slot] and slot != board.assignment[event, SLOT]:
            space.variants[count] = slot
            count += 1
    return count


@step
def _list_partners(space: Workspace, event: int, in_same_slot: bool) -> int:
    """List in `variants` the events that could change places with this one, and count them."""
    board, count = space.board, 0
    origin = board.assignment[event, SLOT]
    for other in range(len(board.assignment)):
        goal = board.assignment[other, SLOT]
        may_swap = board.allowed[event, goal] and board.allowed[other, origin]
        if may_swap and other != event and (goal == origin) == in_same_slot:
            space.variants[count] = other
            count += 1
    return count


@kernel
def peckish(space: Workspace, events: np.ndarray, greediness: int, work: int) -> int:
    """Give each event, of `greediness` random slots, the one that breaks fewest hard rules.

    Stop after about `work` placements, and return how many of the events are placed.
    """
    board = space.board
    limit = space.counters[PLACEMENTS] + work
    for done in range(len(events)):
        if space.counters[PLACEMENTS] >= limit:
            return done
        event = events[done]
        count = _list_slots(space, event)
        before = distance(board)
        chosen, least = 0, np.inf
        for at in range(min(greediness, count)):
            slot = _draw(space, at, count)
            put(space, event, slot)
            added = distance(board) - before
            lift(board, event)
            if added < least:
                chosen, least = slot, added
            if added <= 0:
                break
        put(space, event, chosen)
    return len(events)


@step
def _first_kind(space: Workspace, rules: Rules, event: int) -> int:
    """Return the first kind of violation in the order that the event is blamed for."""
    blame(space, event)
    for at in range(len(rules.order)):
        if space.blame[rules.order[at]] > 0:
            return rules.order[at]
    return rules.order[0]


@step
def _note(space: Workspace, at: int, kind: int) -> None:
    """Note how the board stands, as the outcome of this variant."""
    space.distances[at] = distance(space.board)
    space.costs[at] = cost(space.board)
    space.remaining[at] = space.board.tally[kind]


@step
def _enter(space: Workspace, event: int, operator: int, variant: int) -> None:
    """Place the event that was taken out into row 0, as the variant has it."""
    if operator == NEW_SLOT:
        put(space, event, variant)
        return
    take_out(space, variant, 1)
    put(space, event, space.rows[1, SLOT])
    put(space, variant, space.rows[0, SLOT])


@step
def _leave(space: Workspace, event: int, operator: int, variant: int) -> None:
    """Undo `_enter`."""
    lift(space.board, event)
    if operator != NEW_SLOT:
        lift(space.board, variant)
        put_back(space, variant, 1)


@step
def _least_of_kind(space: Workspace, count: int) -> int:
    """Return the variant that leaves least of the one kind, whatever else it breaks."""
    chosen, least = 0, (space.remaining[0], space.distances[0], space.costs[0])
    for at in range(1, count):
        outcome = (space.remaining[at], space.distances[at], space.costs[at])
        if outcome < least:
            chosen, least = at, outcome
    return chosen


@step
def _least_overall(space: Workspace, count: int, strictness: float) -> int:
    """Return the variant with the least cost, after a fine for its distance from feasible.

    The fine goes by how much the variants' costs differ, so that it suits any plan's weights.
    """
    cheapest, mean = space.costs[0], 0.0
    for at in range(count):
        cheapest = min(cheapest, space.costs[at])
        mean += space.costs[at] / count
    fine = strictness * max(mean - cheapest, 1.0)
    chosen, least = 0, np.inf
    for at in range(count):
        outcome = space.costs[at] + fine * space.distances[at]
        if outcome < least:
            chosen, least = at, outcome
    return chosen


@step
def mutate(
    space: Workspace, rules: Rules, event: int, operator: int, strictness: float, may_stay: bool
) -> None:
    """Make the best of some random variants, even if it breaks a hard rule or costs more.

    If the event `may_stay`, its present place is one more variant, which loses ties.
    """
    space.mutated_in[event] = space.counters[BIRTHS]
    kind = _first_kind(space, rules, event) if rules.ranks_by_kind else 0
    if operator == NEW_SLOT:
        count = _list_slots(space, event)
        tries = min(count, rules.greediness)
    else:
        count = _list_partners(space, event, operator == NEW_ROOMS)
        tries = min(count, (rules.greediness + PAIR_DISCOUNT - 1) // PAIR_DISCOUNT)
    if tries == 0:
        return
    _note(space, tries, kind)
    take_out(space, event, 0)
    for at in range(tries):
        variant = _draw(space, at, count)
        _enter(space, event, operator, variant)
        _note(space, at, kind)
        _leave(space, event, operator, variant)
    outcomes = tries + 1 if may_stay else tries
    if rules.ranks_by_kind:
        chosen = _least_of_kind(space, outcomes)
    else:
        chosen = _least_overall(space, outcomes, strictness)
    if chosen == tries:
        put_back(space, event, 0)
    else:
        _enter(space, event, operator, space.variants[chosen])


@step
def random_operator(space: Workspace) -> int:
    chance = uniform(space.rng)
    if chance < NEW_EVENT_CHANCE:
        return NEW_EVENT
    if chance < NEW_EVENT_CHANCE + NEW_ROOMS_CHANCE:
        return NEW_ROOMS
    return NEW_SLOT
