"""Making children: a parent is chosen, put on the board, mutated, and judged."""

import numpy as np

from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, uniform
from solver.core.compiled.generic import weighted_sum
from solver.core.compiled.handles import lift
from solver.search.methods.evolution.compiled.blaming import (
    blame,
    offender,
    sampled_event,
    worst_event,
)
from solver.search.methods.evolution.compiled.operators import mutate, random_operator
from solver.search.methods.evolution.compiled.state import (
    BINARY,
    BIRTHS,
    COST,
    DISTANCE,
    DOUBLING,
    EACH,
    FIRST_ROOM,
    NOWHERE,
    ONCE,
    PLACEMENTS,
    SLOT,
    SUCCESSES,
    Members,
    Rules,
    Workspace,
    cost,
    distance,
    put,
)

MOST_DOUBLINGS = 40  # after which a penalty grows by 1, so that it stays exact in a float
OFFENDER_CHANCE = 0.75  # below 1, since a plan may have a hard violation that nothing can remove
# How dearly a mutation counts hard violations is drawn from this range, and doubles at each repair.
LEAST_STRICTNESS, STRICTNESS_RANGE = 0.1, 10.0
MOST_REPAIRS = 5
MOST_WORK = 20_000  # placements, after which a child gets no more mutations


@kernel
def penalty_by_slot(scheme: int, violations: np.ndarray, weights: np.ndarray) -> float:
    """Return one number for a timetable's `violations` (S, K) in each slot (section 3.3)."""
    penalty = 0.0
    for slot in range(len(violations)):
        in_slot = 0.0
        for kind in range(len(weights)):
            count = violations[slot, kind]
            if scheme == ONCE:
                count = min(count, 1.0)
            elif scheme == DOUBLING:
                count = 2 ** min(count, MOST_DOUBLINGS) - 1 + max(count - MOST_DOUBLINGS, 0.0)
            in_slot += count * weights[kind]
        penalty += int(in_slot > 0) if scheme == BINARY else in_slot
    return penalty


@kernel
def count_by_slot(space: Workspace) -> None:
    """Fill `violations` with what is blamed on the events in each slot."""
    violations, assignment = space.violations, space.board.assignment
    for slot in range(len(violations)):
        for kind in range(len(space.blame)):
            violations[slot, kind] = 0
    for event in range(len(assignment)):
        blame(space, event)
        for kind in range(len(space.blame)):
            violations[assignment[event, SLOT], kind] += space.blame[kind]


@kernel
def record(space: Workspace, rules: Rules, members: Members, member: int) -> bool:
    """Store the board's timetable as a member, and return whether it is the best yet."""
    board = space.board
    if rules.penalty == EACH:
        members.penalties[member] = weighted_sum(board.tally, rules.weights)
    else:
        count_by_slot(space)
        members.penalties[member] = penalty_by_slot(rules.penalty, space.violations, rules.weights)
    source, target = board.assignment, members.assignments[member]
    for event in range(len(source)):
        for column in range(source.shape[1]):
            target[event, column] = source[event, column]
    for kind in range(len(board.tally)):
        members.tallies[member, kind] = board.tally[kind]
    members.born[member] = space.counters[BIRTHS]
    space.counters[BIRTHS] += 1

    standing = (distance(board), cost(board))
    is_best = standing < (members.best[DISTANCE], members.best[COST])
    if is_best:
        members.best[DISTANCE], members.best[COST] = standing
    return is_best


@step
def _take_places(space: Workspace, wanted: np.ndarray, columns: int) -> None:
    """Move the events whose first `columns` differ from those in the assignment `wanted`."""
    assignment, count = space.board.assignment, 0
    for event in range(len(wanted)):
        differs = False
        for column in range(columns):
            differs |= assignment[event, column] != wanted[event, column]
        if differs:
            lift(space.board, event)
            space.variants[count] = event
            count += 1
    for at in range(count):
        event = space.variants[at]
        for column in range(FIRST_ROOM, wanted.shape[1]):
            assignment[event, column] = wanted[event, column]
        put(space, event, wanted[event, SLOT])


@step
def _load(space: Workspace, members: Members, member: int) -> None:
    """Put a member on the board. Trials shuffle rooms, which are put back only if it matters."""
    wanted, tally = members.assignments[member], space.board.tally
    _take_places(space, wanted, FIRST_ROOM)
    matters = False
    for kind in range(len(tally)):
        matters |= tally[kind] != members.tallies[member, kind]
    if matters:
        _take_places(space, wanted, wanted.shape[1])


@step
def _tournament(space: Workspace, rules: Rules, members: Members) -> int:
    """Return the fittest of some random members, and of equals the youngest."""
    penalties, born = members.penalties, members.born
    winner = below(space.rng, len(penalties))
    for _ in range(rules.entrants - 1):
        entrant = below(space.rng, len(penalties))
        if (penalties[entrant], -born[entrant]) < (penalties[winner], -born[winner]):
            winner = entrant
    return winner


@step
def _first_event(space: Workspace, rules: Rules) -> int:
    """Return an event to mutate, or NOWHERE. Those that break hard rules mostly go first."""
    if rules.mutates_worst:
        return worst_event(space)
    if distance(space.board) > 0 and uniform(space.rng) < OFFENDER_CHANCE:
        event = offender(space, NOWHERE)
        if event != NOWHERE:
            return event
    return sampled_event(space)


@step
def _event_to_repair(space: Workspace, rules: Rules, moved: int) -> int:
    """Return an event that breaks a hard rule, if possible in the moved one's slot, or NOWHERE."""
    if rules.mutates_worst:
        return worst_event(space)
    event = offender(space, space.board.assignment[moved, SLOT])
    return offender(space, NOWHERE) if event == NOWHERE else event


@step
def _mutate_and_repair(space: Workspace, rules: Rules, may_stay: bool, limit: int) -> None:
    """Mutate an event and then, while that has broken a hard rule, the events that break it.

    The repairs end when the count of placements reaches `limit`.
    """
    before = distance(space.board)
    strictness = LEAST_STRICTNESS * STRICTNESS_RANGE ** uniform(space.rng)
    event = _first_event(space, rules)
    repairs = 0
    while event != NOWHERE:
        mutate(space, rules, event, random_operator(space), strictness, may_stay)
        is_spent = repairs == MOST_REPAIRS or space.counters[PLACEMENTS] >= limit
        if is_spent or distance(space.board) <= before:
            return
        event = _event_to_repair(space, rules, event)
        repairs += 1
        strictness *= 2
        may_stay = False


@kernel
def breed(
    space: Workspace,
    rules: Rules,
    members: Members,
    places: np.ndarray,
    mutations: float,
    work: int,
) -> int:
    """Put a child in each of the places, and return how many were filled.

    A child gets about `mutations` mutations, with their repairs. The kernel stops after about
    `work` placements, and as soon as the board holds the best timetable yet.
    """
    counters = space.counters
    limit = counters[PLACEMENTS] + work
    for done in range(len(places)):
        child = places[done]
        parent = _tournament(space, rules, members) if rules.entrants else child
        penalty = members.penalties[parent]
        _load(space, members, parent)
        child_limit = counters[PLACEMENTS] + MOST_WORK
        extra = round(2 * (mutations - 1) * uniform(space.rng))
        for nth in range(1 + extra):
            may_stay = nth > 0  # or else copies of the best would crowd out all others
            _mutate_and_repair(space, rules, may_stay, child_limit)
            if counters[PLACEMENTS] >= child_limit:
                break
        is_best = record(space, rules, members, child)
        counters[SUCCESSES] += members.penalties[child] < penalty
        if is_best or counters[PLACEMENTS] >= limit:
            return done + 1
    return len(places)
