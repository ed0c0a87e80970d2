"""The search kernel: short chains, in which a section takes a pattern and one in its way leaves."""

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack
from solver.core.compiled.generic import (
    BARRED,
    MOVED,
    NOWHERE,
    ROOM,
    SLOT,
    away,
    keep_if_best,
    pick_slot,
    weigh,
)
from solver.core.compiled.vectors import unsigned
from solver.sections.board.model import (
    HOUR_PRICE,
    LONGEST_CHAIN,
    OTHER,
    OVERLAP_PRICE,
    Model,
    State,
)
from solver.sections.board.placing import UNROOMED, count_pairs
from solver.sections.board.rooms import give, holder, is_unroomed, nth_room, room_count, seat


@step
def _price(model: Model, state: State, event: int, origin: int, goal: int) -> tuple[int, int]:
    """The change in cost, and the neighbour with which it rises most."""
    common, edges, worst, most = model.common, model.edges, NOWHERE, 0
    cost = common.costs[MOVED] * (away(common, event, goal) - away(common, event, origin))
    old, new = unsigned(origin), unsigned(goal)
    for at in range(unsigned(model.edge_start[event]), unsigned(model.edge_start[event + 1])):
        other = edges[at, OTHER]
        theirs = unsigned(state.core.assignment[unsigned(other), SLOT])
        overlaps = int(model.overlap[new, theirs]) - int(model.overlap[old, theirs])
        hours = model.idle[new, theirs] - model.idle[old, theirs]
        change = edges[at, OVERLAP_PRICE] * overlaps + edges[at, HOUR_PRICE] * hours
        cost += change
        if change > most:
            worst, most = other, change
    return cost, worst


@step
def _grow(model: Model, state: State, event: int, slack: float) -> tuple[int, int]:
    """Write new patterns for a chain of sections, and return its length and its price.

    It goes on to the worst neighbour while it is too dear, and sometimes to a room's holder.
    """
    assignment, rng, chain = state.core.assignment, state.core.rng, state.chain
    length = cost = 0
    while event >= 0 and length < LONGEST_CHAIN:
        for at in range(length):
            if chain[at, 0] == event:
                return length, cost
        origin, goal = assignment[event, SLOT], pick_slot(model.common, rng, event)
        if goal == origin:
            goal = pick_slot(model.common, rng, event)
        change, worst = _price(model, state, event, origin, goal)
        chain[length, 0], chain[length, 1], assignment[event, SLOT] = event, origin, goal
        length, cost = length + 1, cost + change
        if cost > slack:
            event = worst
        elif room_count(model, event) and below(rng, 4) == 0:
            room = nth_room(model, event, below(rng, room_count(model, event)))
            event = holder(model, state, event, goal, room)
        else:
            break
    return length, cost


@step
def _reseat(model: Model, state: State, length: int) -> tuple[int, int]:
    """The journal's length, and the change in the number of sections without a room."""
    written = change = 0
    for at in range(length):
        change -= is_unroomed(model, state, state.chain[at, 0])
        written = give(state, state.chain[at, 0], NOWHERE, written)
    for at in range(length):
        written = seat(model, state, state.chain[at, 0], written)
        change += is_unroomed(model, state, state.chain[at, 0])
    return written, change


@step
def _commit(model: Model, state: State, length: int) -> None:
    """Take the patterns back and make them again one by one, this time into the tally."""
    common, chain, assignment, tally = (
        model.common,
        state.chain,
        state.core.assignment,
        state.core.tally,
    )
    for at in range(length):
        chain[at, 2], assignment[chain[at, 0], SLOT] = assignment[chain[at, 0], SLOT], chain[at, 1]
    for at in range(length):
        event, origin, goal = chain[at, 0], chain[at, 1], chain[at, 2]
        if origin != goal:
            count_pairs(model, state, event, origin, -1)
            count_pairs(model, state, event, goal, 1)
            assignment[event, SLOT] = goal
            tally[MOVED] += away(common, event, goal) - away(common, event, origin)
            tally[BARRED] -= not common.allowed[event, origin]
    keep_if_best(common, state.core)


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    common, core, taken = model.common, state.core, 0
    assignment, fine = core.assignment, core.fine[0]
    now = weigh(core.tally, common.costs) + fine * weigh(core.tally, common.distances)
    for _ in range(moves):
        event = below(core.rng, len(assignment))
        slack = draw_slack(core.rng, temperature, level - now)
        if not common.allowed[event, assignment[event, SLOT]]:
            slack += fine * common.distances[BARRED]
        hope = slack + fine * is_unroomed(model, state, event)
        length, cost = _grow(model, state, event, hope)
        if cost <= hope:
            written, unroomed = _reseat(model, state, length)
            if cost + fine * unroomed <= slack:
                core.tally[UNROOMED] += unroomed
                _commit(model, state, length)
                now = weigh(core.tally, common.costs) + fine * weigh(core.tally, common.distances)
                taken += 1
                continue
            for at in range(written - 1, -1, -1):
                assignment[state.journal[at, 0], ROOM] = state.journal[at, 1]
        for at in range(length):
            assignment[state.chain[at, 0], SLOT] = state.chain[at, 1]
    return taken
