"""Kernels written once, for every board whose event has a slot and at most one room.

A kind supplies `shift`, `is_clear` and `in_the_way` for its own type of model. Numba picks among
them as it compiles, since it would never cache a kernel that took them as arguments.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload

from solver.core.compiled import STEP_OPTIONS, Function, kernel, step
from solver.core.compiled.chance import below, draw_slack

SLOT, ROOM = range(2)  # the columns of an assignment
NOWHERE = -1
BARRED, MOVED, OWN = range(3)  # the first kinds of lapse in a tally; a board's own follow


class Common(NamedTuple):
    """The field `common` of a model. E counts events, S slots and K kinds of lapse."""

    allowed: np.ndarray  # (E, S)
    start: np.ndarray  # (E + 1) cuts `options`
    options: np.ndarray  # each event's allowed slots
    home: np.ndarray  # (E, 2) the assignment to stay near, or NOWHERE
    distances: np.ndarray  # (K) what each lapse adds to the distance from feasible ...
    costs: np.ndarray  # (K) ... and to the cost


class Core(NamedTuple):
    """The field `core` of a state."""

    assignment: np.ndarray  # (E, 2)
    tally: np.ndarray  # (K)
    best_assignment: np.ndarray
    best: np.ndarray  # (2) its distance and cost
    fine: np.ndarray  # (1) for each unit of distance
    found: np.ndarray  # (E + 1) scratch space for events
    rng: np.ndarray


def shift(model: Any, state: Any, event: int, slot: int, sign: int) -> None:
    """Place (+1) or lift (-1) an event, in its row of the assignment and the board's own tallies.

    A room that is in the row already is the one to try first.
    """
    raise NotImplementedError


def is_clear(model: Any, state: Any, event: int, slot: int) -> bool:
    """Whether a lifted event could go there without another having to leave."""
    raise NotImplementedError


def in_the_way(model: Any, state: Any, event: int, slot: int) -> int:
    """List in `found` the distinct events that would have to leave, and count them."""
    raise NotImplementedError


def supplies(stub: Callable, kind: type) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        def choose(model: Any, *others: Any) -> Any:
            return function if model.instance_class is kind else None

        overload(stub, jit_options=STEP_OPTIONS, strict=False)(choose)
        return function

    return register


@step
def weigh(tally: np.ndarray, weights: np.ndarray) -> int:
    total = 0
    for kind in range(len(tally)):
        total += tally[kind] * weights[kind]
    return total


@step
def away(common: Common, event: int, slot: int) -> int:
    return int(common.home[event, SLOT] != NOWHERE and common.home[event, SLOT] != slot)


@step
def keep_if_best(common: Common, core: Core) -> None:
    far, cost = weigh(core.tally, common.distances), weigh(core.tally, common.costs)
    if far < core.best[0] or (far == core.best[0] and cost < core.best[1]):
        core.best[0], core.best[1] = far, cost
        for event in range(len(core.assignment)):
            core.best_assignment[event, SLOT] = core.assignment[event, SLOT]
            core.best_assignment[event, ROOM] = core.assignment[event, ROOM]


@step
def pick_slot(common: Common, rng: np.ndarray, event: int) -> int:
    first = common.start[event]
    return common.options[first + below(rng, common.start[event + 1] - first)]


@step
def _change(model: Any, state: Any, event: int, slot: int, sign: int) -> None:
    state.core.tally[BARRED] += sign * (not model.common.allowed[event, slot])
    state.core.tally[MOVED] += sign * away(model.common, event, slot)
    shift(model, state, event, slot, sign)


@kernel
def change(model: Any, state: Any, event: int, slot: int, sign: int) -> None:
    _change(model, state, event, slot, sign)


@kernel
def remember(common: Common, core: Core) -> None:
    keep_if_best(common, core)


@kernel
def load(model: Any, state: Any, wanted: np.ndarray) -> None:
    """Events with no room yet go last, so that they are seated around the others."""
    assignment = state.core.assignment
    for turn in range(4):
        for event in range(len(assignment)):
            slot, room, now = wanted[event, SLOT], wanted[event, ROOM], assignment[event, SLOT]
            if turn < 2:  # twice, since a lift may give its room to an event that had none
                if now != NOWHERE and (now != slot or assignment[event, ROOM] != room):
                    _change(model, state, event, now, -1)
            elif now == NOWHERE and slot != NOWHERE and (room != NOWHERE or turn == 3):
                assignment[event, ROOM] = room
                _change(model, state, event, slot, 1)


@kernel
def price(model: Any, state: Any, event: int, added: np.ndarray) -> None:
    """Fill `added` (2 + K, S) with the distance, cost and lapses that a lifted event would add."""
    common, tally = model.common, state.core.tally
    for at in range(common.start[event], common.start[event + 1]):
        slot = common.options[at]
        far, cost = weigh(tally, common.distances), weigh(tally, common.costs)
        for kind in range(len(tally)):
            added[2 + kind, slot] = -tally[kind]
        _change(model, state, event, slot, 1)
        for kind in range(len(tally)):
            added[2 + kind, slot] += tally[kind]
        added[0, slot] = weigh(tally, common.distances) - far
        added[1, slot] = weigh(tally, common.costs) - cost
        _change(model, state, event, slot, -1)


@kernel
def count_open(model: Any, state: Any, counts: np.ndarray) -> None:
    common = model.common
    for event in range(len(counts)):
        if state.core.assignment[event, SLOT] == NOWHERE:
            counts[event] = 0
            for at in range(common.start[event], common.start[event + 1]):
                counts[event] += is_clear(model, state, event, common.options[at])


@kernel
def blockers(model: Any, state: Any, event: int, rows: np.ndarray) -> int:
    """List as far as fits in `rows` each allowed slot, with each event that is in its way."""
    common, used = model.common, 0
    for at in range(common.start[event], common.start[event + 1]):
        slot = common.options[at]
        for each in range(min(in_the_way(model, state, event, slot), len(rows) - used)):
            rows[used, 0], rows[used, 1] = slot, state.core.found[each]
            used += 1
    return used


@kernel
def blame(model: Any, state: Any, lapses: np.ndarray) -> None:
    """Fill `lapses` (E, K) with what lifting each event would take off the tally."""
    assignment, tally = state.core.assignment, state.core.tally
    for event in range(len(assignment)):
        slot, room = assignment[event, SLOT], assignment[event, ROOM]
        for sign in range(-1, 2 if slot != NOWHERE else -1, 2):
            for kind in range(len(tally)):
                lapses[event, kind] -= sign * tally[kind]
            if sign > 0:
                assignment[event, ROOM] = room
            _change(model, state, event, slot, sign)


@step
def _energy(common: Common, core: Core) -> float:
    return weigh(core.tally, common.costs) + core.fine[0] * weigh(core.tally, common.distances)


@step
def _relocate(model: Any, state: Any, a: int, to_a: int, b: int, to_b: int) -> None:
    assignment = state.core.assignment
    for turn in range(4):
        event = b if turn & 1 else a
        if event != NOWHERE:
            slot = assignment[event, SLOT] if turn < 2 else to_b if turn & 1 else to_a
            _change(model, state, event, slot, -1 if turn < 2 else 1)


@kernel
def wander(
    model: Any, state: Any, picks: np.ndarray, moves: int, temperature: float, level: float
) -> int:
    """Move, swap and kick the events in `picks`, and take back whatever proves too dear.

    It is slow beside a kind's own moves, but needs no clean timetable to start from.
    """
    common, core, taken = model.common, state.core, 0
    assignment, rng = core.assignment, core.rng
    for _ in range(moves):
        event, other, way = picks[below(rng, len(picks))], NOWHERE, below(rng, 4)
        origin, goal = assignment[event, SLOT], pick_slot(common, rng, event)
        if way == 1:
            other = below(rng, len(assignment))
            goal = assignment[other, SLOT]
        if goal == origin or not common.allowed[event, goal]:
            continue
        many = in_the_way(model, state, event, goal) if way > 1 else 0
        if many:
            other = core.found[below(rng, many)]
        theirs, refuge = assignment[other, SLOT], origin
        if other != NOWHERE and (way == 3 or not common.allowed[other, origin]):
            refuge = pick_slot(common, rng, other)
        now = _energy(common, core)
        limit = now + draw_slack(rng, temperature, level - now)
        _relocate(model, state, event, goal, other, refuge)
        if _energy(common, core) > limit:
            _relocate(model, state, event, origin, other, theirs)
        else:
            taken += 1
            keep_if_best(common, core)
    return taken
