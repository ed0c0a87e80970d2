"""Kernels written once, for every board whose event has a slot and at most one room.

A kind supplies `place`, `lift`, `is_clear` and `in_the_way` for its own type of model. Numba picks
among them as it compiles, since it would never cache a kernel that took them as arguments.

In array shapes, E counts events, S slots and K kinds of violation.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numba.extending import overload

from solver.core.compiled import STEP_OPTIONS, Function, kernel, step
from solver.core.compiled.addresses import Address
from solver.core.compiled.chance import below, draw_slack

NOWHERE = -1  # no slot, no room or no event
SLOT, ROOM = range(2)  # the columns of an assignment
DISTANCE, COST = range(2)  # the rows of a table of prices, and of `best`

# Every tally starts with the events in a slot that is not allowed, and those away from home.
BARRED, MOVED, FIRST_OWN = range(3)

# The moves of `random_walk`. An event takes a new slot, and ...
MOVE_TYPES = 4
ALONE = 0  # no other moves
SWAP = 1  # a random event, whose slot it was, takes the old one
SWAP_BLOCKER = 2  # an event that is in its way takes the old one
EJECT_BLOCKER = 3  # an event that is in its way takes a random one


class Common(NamedTuple):
    """The arrays that every kind's model has. A search never changes them."""

    allowed: np.ndarray  # (E, S) where each event may go
    option_start: np.ndarray  # (E + 1) where each event's slice of `options` starts
    options: np.ndarray  # each event's allowed slots
    home: np.ndarray  # (E, 2) the assignment to stay near, or NOWHERE
    distances: np.ndarray  # (K) what one violation adds to the distance from feasible
    costs: np.ndarray  # (K) what one violation adds to the cost


class Core(NamedTuple):
    """The arrays that every kind's state has."""

    assignment: np.ndarray  # (E, 2) each event's slot and room
    tally: np.ndarray  # (K) the number of violations of each kind
    best_assignment: np.ndarray  # (E, 2)
    best: np.ndarray  # (2) the distance and cost of `best_assignment`
    fine: np.ndarray  # (1) the energy of one unit of distance
    found: np.ndarray  # (E + 1) scratch space for a list of events
    rng: np.ndarray  # (1) the state of the random numbers


class Model(Protocol):
    """A kind's named tuple of the arrays that describe its problem."""

    @property
    def common(self) -> Common: ...


class State(Protocol):
    """A kind's named tuple of the arrays that a search changes."""

    @property
    def core(self) -> Core: ...


def place(model: Model, state: State, event: int, slot: int) -> None:
    """Put a lifted event in a slot, updating its row of the assignment and the kind's own counts.

    A room that is in the row already is the one to try first.
    """
    raise NotImplementedError


def lift(model: Model, state: State, event: int, slot: int) -> None:
    """Take an event out of the slot that it is in, undoing `place`."""
    raise NotImplementedError


def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    """Return whether a lifted event could go to the slot without another having to leave."""
    raise NotImplementedError


def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """List in `found` the distinct events that would have to leave, and return their number."""
    raise NotImplementedError


def supplies(stub: Callable, model_type: type) -> Callable[[Function], Function]:
    """Register a function as the one that kernels call in place of `stub`, for one kind's model."""

    def register(function: Function) -> Function:
        def choose(model: Any, *others: Any) -> Function | None:  # numba passes its own types
            arrays = model.target if isinstance(model, Address) else model
            return function if arrays.instance_class is model_type else None

        overload(stub, jit_options=STEP_OPTIONS, strict=False)(choose)
        return function

    return register


@step
def weighted_sum(tally: np.ndarray, weights: np.ndarray) -> int:
    """Return the weighted sum of the violations of each kind."""
    total = 0
    for kind in range(len(tally)):
        total += tally[kind] * weights[kind]
    return total


@step
def total_distance(common: Common, core: Core) -> int:
    return weighted_sum(core.tally, common.distances)


@step
def total_cost(common: Common, core: Core) -> int:
    return weighted_sum(core.tally, common.costs)


@step
def energy(common: Common, core: Core) -> float:
    """Return the cost, plus the fine for being infeasible."""
    return total_cost(common, core) + core.fine[0] * total_distance(common, core)


@step
def away_from_home(common: Common, event: int, slot: int) -> int:
    """Return 1 if the event has a home slot and this is another, or else 0."""
    home = common.home[event, SLOT]
    return int(home != NOWHERE and home != slot)


@step
def change_in_moved(common: Common, event: int, origin: int, goal: int) -> int:
    """Return what a move adds to the number of events that are away from home."""
    return away_from_home(common, event, goal) - away_from_home(common, event, origin)


@step
def keep_if_best(common: Common, core: Core) -> None:
    distance, cost = total_distance(common, core), total_cost(common, core)
    best = core.best
    if distance < best[DISTANCE] or (distance == best[DISTANCE] and cost < best[COST]):
        best[DISTANCE], best[COST] = distance, cost
        for event in range(len(core.assignment)):
            core.best_assignment[event, SLOT] = core.assignment[event, SLOT]
            core.best_assignment[event, ROOM] = core.assignment[event, ROOM]


@step
def pick_slot(common: Common, rng: np.ndarray, event: int) -> int:
    """Return one of the event's allowed slots, at random."""
    first = common.option_start[event]
    return common.options[first + below(rng, common.option_start[event + 1] - first)]


@step
def _place(model: Model, state: State, event: int, slot: int) -> None:
    state.core.tally[BARRED] += not model.common.allowed[event, slot]
    state.core.tally[MOVED] += away_from_home(model.common, event, slot)
    place(model, state, event, slot)


@step
def _lift(model: Model, state: State, event: int) -> None:
    slot = state.core.assignment[event, SLOT]
    state.core.tally[BARRED] -= not model.common.allowed[event, slot]
    state.core.tally[MOVED] -= away_from_home(model.common, event, slot)
    lift(model, state, event, slot)


@kernel
def place_event(model: Model, state: State, event: int, slot: int) -> None:
    _place(model, state, event, slot)


@kernel
def lift_event(model: Model, state: State, event: int) -> None:
    _lift(model, state, event)


@kernel
def place_by_address(model: Model, state: State, event: int, slot: int) -> None:
    """Place an event for a `Handle`, which has only the addresses of the model and the state."""
    _place(model, state, event, slot)


@kernel
def lift_by_address(model: Model, state: State, event: int) -> None:
    """Lift an event for a `Handle`."""
    _lift(model, state, event)


@kernel
def remember(common: Common, core: Core) -> None:
    keep_if_best(common, core)


@kernel
def load(model: Model, state: State, wanted: np.ndarray) -> None:
    """Change the board to the assignment `wanted` (E, 2), moving only the events that differ."""
    assignment = state.core.assignment
    for _ in range(2):  # twice, since a lift may give its room to an event that had none
        for event in range(len(assignment)):
            slot, room = assignment[event, SLOT], assignment[event, ROOM]
            if slot != NOWHERE and (slot != wanted[event, SLOT] or room != wanted[event, ROOM]):
                _lift(model, state, event)
    # Events with no room yet go last, so that they are seated around the others.
    for with_room in (True, False):
        for event in range(len(assignment)):
            slot, room = wanted[event, SLOT], wanted[event, ROOM]
            waiting = assignment[event, SLOT] == NOWHERE and slot != NOWHERE
            if waiting and (room != NOWHERE) == with_room:
                assignment[event, ROOM] = room
                _place(model, state, event, slot)


@kernel
def price(model: Model, state: State, event: int, added: np.ndarray) -> None:
    """Fill `added` (2, S) with the distance and the cost that a lifted event adds."""
    common, core = model.common, state.core
    for at in range(common.option_start[event], common.option_start[event + 1]):
        slot = common.options[at]
        distance, cost = total_distance(common, core), total_cost(common, core)
        _place(model, state, event, slot)
        added[DISTANCE, slot] = total_distance(common, core) - distance
        added[COST, slot] = total_cost(common, core) - cost
        _lift(model, state, event)


@kernel
def fill(
    model: Model, state: State, events: np.ndarray, enough: int, most: int, only_clean: bool
) -> int:
    """Place lifted events as `Board.fill` does.

    It tries `enough` slots for each if one of those is clean, and otherwise goes on up to `most`.
    """
    common, core = model.common, state.core
    for nth in range(len(events)):
        event = events[nth]
        start = common.option_start[event]
        options = common.option_start[event + 1] - start
        # With few tries, events that all began at one slot would keep finding it taken.
        first = below(core.rng, options) if enough < options else 0
        distance_without = total_distance(common, core)
        best, least = NOWHERE, (0, 0)
        for tried in range(min(most, options)):
            if tried >= enough and least[DISTANCE] <= distance_without:
                break
            slot = common.options[start + (first + tried) % options]
            _place(model, state, event, slot)
            standing = total_distance(common, core), total_cost(common, core)
            _lift(model, state, event)
            if best == NOWHERE or standing < least:
                best, least = slot, standing
        if only_clean and least[DISTANCE] > distance_without:
            return nth
        _place(model, state, event, best)
    return len(events)


@kernel
def count_open(model: Model, state: State, counts: np.ndarray) -> None:
    """Fill `counts` (E) with the number of clear slots that each unplaced event has."""
    common = model.common
    for event in range(len(counts)):
        if state.core.assignment[event, SLOT] == NOWHERE:
            counts[event] = 0
            for at in range(common.option_start[event], common.option_start[event + 1]):
                counts[event] += is_clear(model, state, event, common.options[at])


@kernel
def blockers(model: Model, state: State, event: int, rows: np.ndarray) -> int:
    """Fill `rows` (any, 2) with each allowed slot and each event that is in the way there.

    Return the number of rows used. Those that do not fit are left out.
    """
    common = model.common
    used = 0
    for at in range(common.option_start[event], common.option_start[event + 1]):
        slot = common.options[at]
        count = in_the_way(model, state, event, slot)
        for nth in range(min(count, len(rows) - used)):
            rows[used, 0], rows[used, 1] = slot, state.core.found[nth]
            used += 1
    return used


@kernel
def blame(model: Model, state: State, violations: np.ndarray) -> None:
    """Fill `violations` (E, K) with what lifting each placed event would take off the tally."""
    assignment, tally = state.core.assignment, state.core.tally
    for event in range(len(assignment)):
        slot, room = assignment[event, SLOT], assignment[event, ROOM]
        if slot == NOWHERE:
            continue
        for kind in range(len(tally)):
            violations[event, kind] = tally[kind]
        _lift(model, state, event)
        for kind in range(len(tally)):
            violations[event, kind] -= tally[kind]
        assignment[event, ROOM] = room
        _place(model, state, event, slot)


@step
def _relocate(
    model: Model, state: State, event: int, goal: int, other: int, other_goal: int
) -> None:
    """Send an event to `goal` and, unless `other` is NOWHERE, that one to `other_goal`."""
    _lift(model, state, event)
    if other != NOWHERE:
        _lift(model, state, other)
    _place(model, state, event, goal)
    if other != NOWHERE:
        _place(model, state, other, other_goal)


@step
def _pick_blocker(model: Model, state: State, event: int, slot: int) -> int:
    """Return a random event that is in the way in the slot, or NOWHERE."""
    count = in_the_way(model, state, event, slot)
    if count == 0:
        return NOWHERE
    return state.core.found[below(state.core.rng, count)]


@kernel
def random_walk(
    model: Model, state: State, events: np.ndarray, moves: int, temperature: float, level: float
) -> int:
    """Make random moves of those in `events`, undo any that costs too much, and count the rest.

    It is slow beside a kind's own moves, but needs no feasible timetable to start from.
    """
    common, core = model.common, state.core
    assignment, rng = core.assignment, core.rng
    accepted = 0
    for _ in range(moves):
        event = events[below(rng, len(events))]
        move = below(rng, MOVE_TYPES)
        origin, goal = assignment[event, SLOT], pick_slot(common, rng, event)
        other = NOWHERE
        if move == SWAP:
            other = below(rng, len(assignment))
            goal = assignment[other, SLOT]
        if goal == origin or not common.allowed[event, goal]:
            continue
        if move in (SWAP_BLOCKER, EJECT_BLOCKER):
            other = _pick_blocker(model, state, event, goal)

        other_origin, other_goal = NOWHERE, origin
        if other != NOWHERE:
            other_origin = assignment[other, SLOT]
            if move == EJECT_BLOCKER or not common.allowed[other, origin]:
                other_goal = pick_slot(common, rng, other)

        before = energy(common, core)
        limit = before + draw_slack(rng, temperature, level - before)
        _relocate(model, state, event, goal, other, other_goal)
        if energy(common, core) > limit:
            _relocate(model, state, event, origin, other, other_origin)
        else:
            accepted += 1
            keep_if_best(common, core)
    return accepted
