"""The search kernel: short chains, in which a section takes a pattern and one in its way leaves."""

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack
from solver.core.compiled.generic import (
    BARRED,
    MOVED,
    NOWHERE,
    SLOT,
    change_in_moved,
    energy,
    keep_if_best,
    pick_slot,
)
from solver.core.compiled.vectors import unsigned
from solver.sections.board.model import (
    GOAL,
    HOUR_PRICE,
    LONGEST_CHAIN,
    ORIGIN,
    OTHER,
    OVERLAP_PRICE,
    SAME_INSTRUCTOR,
    SECTION,
    Model,
    State,
)
from solver.sections.board.placing import UNROOMED, count_pairs
from solver.sections.board.rooms import (
    is_unroomed,
    nth_room,
    occupant,
    room_count,
    seat,
    set_room,
    undo_rooms,
)

EVICTION_ODDS = 4  # one affordable chain in this many goes on to the occupant of a room


@step
def _price(model: Model, state: State, event: int, origin: int, goal: int) -> tuple[int, int]:
    """Return the change in cost if a section moves, and the neighbour with which it rises most.

    The cost includes the fines for its instructor's clashes.
    """
    common, edges = model.common, model.edges
    cost = common.costs[MOVED] * change_in_moved(common, event, origin, goal)
    fine = int(state.core.fine[0])
    worst, worst_change = NOWHERE, 0
    old, new = unsigned(origin), unsigned(goal)
    for at in range(unsigned(model.edge_start[event]), unsigned(model.edge_start[event + 1])):
        other = edges[at, OTHER]
        other_slot = unsigned(state.core.assignment[unsigned(other), SLOT])
        overlaps = int(model.overlap[new, other_slot]) - int(model.overlap[old, other_slot])
        hours = model.idle_hours[new, other_slot] - model.idle_hours[old, other_slot]
        change = edges[at, OVERLAP_PRICE] * overlaps + edges[at, HOUR_PRICE] * hours
        if edges[at, SAME_INSTRUCTOR]:
            clashes = int(model.coincide[new, other_slot]) - int(model.coincide[old, other_slot])
            change += fine * clashes
        cost += change
        if change > worst_change:
            worst, worst_change = other, change
    return cost, worst


@step
def _grow_chain(model: Model, state: State, event: int, budget: float) -> tuple[int, int]:
    """Give new patterns to a chain of sections, and return its length and its change in cost.

    The chain goes on to the worst neighbour while it is over budget, and sometimes to the occupant
    of a room. Only the assignment changes, not the tally.
    """
    assignment, rng, chain = state.core.assignment, state.core.rng, state.chain
    length = cost = 0
    while event >= 0 and length < LONGEST_CHAIN:  # NOWHERE and BLOCKED are negative
        for at in range(length):
            if chain[at, SECTION] == event:
                return length, cost
        origin, goal = assignment[event, SLOT], pick_slot(model.common, rng, event)
        if goal == origin:
            goal = pick_slot(model.common, rng, event)
        change, worst = _price(model, state, event, origin, goal)
        chain[length, SECTION], chain[length, ORIGIN], chain[length, GOAL] = event, origin, goal
        assignment[event, SLOT] = goal
        length += 1
        cost += change
        if cost > budget:
            event = worst
        elif room_count(model, event) and below(rng, EVICTION_ODDS) == 0:
            room = nth_room(model, event, below(rng, room_count(model, event)))
            event = occupant(model, state, event, goal, room)
        else:
            break
    return length, cost


@step
def _reseat(model: Model, state: State, length: int) -> tuple[int, int]:
    """Find the chain new rooms. Return the log's length, and the change in unroomed sections."""
    logged = unroomed = 0
    for at in range(length):
        event = state.chain[at, SECTION]
        unroomed -= is_unroomed(model, state, event)
        logged = set_room(state, event, NOWHERE, logged)
    for at in range(length):
        event = state.chain[at, SECTION]
        logged = seat(model, state, event, logged)
        unroomed += is_unroomed(model, state, event)
    return logged, unroomed


@step
def _undo_patterns(state: State, length: int) -> None:
    for at in range(length):
        state.core.assignment[state.chain[at, SECTION], SLOT] = state.chain[at, ORIGIN]


@step
def _commit(model: Model, state: State, length: int) -> None:
    """Bring the tally up to date, by undoing the chain's moves and making them one at a time."""
    common, core, chain = model.common, state.core, state.chain
    _undo_patterns(state, length)
    for at in range(length):
        event, origin, goal = chain[at, SECTION], chain[at, ORIGIN], chain[at, GOAL]
        if origin != goal:
            count_pairs(model, state, event, origin, -1)
            count_pairs(model, state, event, goal, 1)
            core.assignment[event, SLOT] = goal
            core.tally[MOVED] += change_in_moved(common, event, origin, goal)
            core.tally[BARRED] -= not common.allowed[event, origin]


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Try `moves` chains, and count those accepted."""
    common, core = model.common, state.core
    fine = core.fine[0]
    headroom = level - energy(common, core)
    accepted = 0
    for _ in range(moves):
        event = below(core.rng, len(core.assignment))
        slack = draw_slack(core.rng, temperature, headroom)
        if not common.allowed[event, core.assignment[event, SLOT]]:
            slack += fine * common.distances[BARRED]
        # A section with no room may find one in its new pattern, which would save its fine.
        budget = slack + fine * is_unroomed(model, state, event)
        length, cost = _grow_chain(model, state, event, budget)
        if cost > budget:
            _undo_patterns(state, length)
            continue
        logged, unroomed = _reseat(model, state, length)
        if cost + fine * unroomed > slack:
            undo_rooms(state, logged)
            _undo_patterns(state, length)
            continue
        core.tally[UNROOMED] += unroomed
        _commit(model, state, length)
        keep_if_best(common, core)
        headroom = level - energy(common, core)
        accepted += 1
    return accepted
