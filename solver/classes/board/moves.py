"""The search kernel for a feasible board: moves and swaps that make no clash.

Most random swaps would clash, so a class looks only at slots where it has no neighbour, or one
that could take its own place. Rooms come after the price.
"""

from solver.classes.board.model import Model, State
from solver.classes.board.placing import LAST, RUNS, SINGLES, enter, runs, single
from solver.classes.board.rooms import find_path, follow_path, vacate
from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack
from solver.core.compiled.generic import MOVED, NOWHERE, SLOT, away, keep_if_best, weigh
from solver.core.compiled.vectors import singly, unsigned


@step
def _day_cost(model: Model, day: int) -> int:
    if model.tabled:
        return model.day_cost[unsigned(day)]
    return model.common.costs[RUNS] * runs(day) + model.common.costs[SINGLES] * single(day)


@step
def _price(model: Model, state: State, event: int, origin: int, goal: int) -> int:
    """Students who have a class in `goal` are those of the swap's other half, and feel nothing."""
    common, days = model.common, state.days
    a, b = unsigned(model.day[origin]), unsigned(model.day[goal])
    leaves, enters = 1 << model.hour[origin], 1 << model.hour[goal]
    late = common.costs[LAST] * (int(model.is_last[goal]) - int(model.is_last[origin]))
    cost = common.costs[MOVED] * (away(common, event, goal) - away(common, event, origin))
    first, end = unsigned(model.group_start[event]), unsigned(model.group_start[event + 1])
    for at in range(first, end):
        group = singly(model.groups, at)
        here, there = days[a, group], days[b, group]
        if a == b:
            change = _day_cost(model, here ^ leaves | enters) - _day_cost(model, here)
        else:
            change = _day_cost(model, here ^ leaves) - _day_cost(model, here)
            change += _day_cost(model, there | enters) - _day_cost(model, there)
        cost += (change + late) * model.group_size[group] * (there & enters == 0)
    return cost


@step
def _make(model: Model, state: State, event: int, other: int, origin: int, goal: int) -> bool:
    """Send the class to `goal` and any other to `origin`, if both can have rooms."""
    mine, theirs = find_path(model, state, event, goal, other, 0), NOWHERE
    if mine == NOWHERE:
        return False
    if other != NOWHERE:
        theirs = find_path(model, state, other, origin, event, 1)
        if theirs == NOWHERE:
            return False
    for turn in range(4):
        who, sign = other if turn & 1 else event, 1 if turn > 1 else -1
        slot = goal if turn in (1, 2) else origin
        if who != NOWHERE:
            enter(model, state, who, slot, sign)
            state.core.tally[MOVED] += sign * away(model.common, who, slot)
            if sign < 0:
                vacate(state, who, slot)
    follow_path(state, goal, mine, 0)
    follow_path(state, origin, theirs, 1)
    return True


@step
def _visit(
    model: Model, state: State, event: int, goal: int, temperature: float, headroom: float
) -> bool:
    """Try the class in one slot, with each partner there and then alone.

    A neighbour in that slot must be the only one, and free to take the place of the class.
    """
    origin, busy, rng = state.core.assignment[event, SLOT], state.busy, state.core.rng
    blocked, partners, found = busy[goal, event], 0, state.core.found
    if blocked:
        found[0], partners = state.rivals[goal, event], 1
    else:
        for at in range(state.filled[goal]):
            found[partners] = other = unsigned(state.members[goal, at])
            partners += busy[origin, other] == 0
        found[partners] = NOWHERE
        partners += state.filled[goal] < state.occupant.shape[1]
    if partners == 0:
        return False
    alone = _price(model, state, event, origin, goal)
    for at in range(partners):
        other, slack = found[at], draw_slack(rng, temperature, headroom)
        cost = alone
        if other != NOWHERE:
            if not model.common.allowed[other, origin]:
                continue
            cost += _price(model, state, other, goal, origin)
        if cost <= slack and _make(model, state, event, other, origin, goal):
            return True
    return False


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """A move is one class tried in one slot."""
    common, core, goals, taken = model.common, state.core, state.goals, 0
    headroom = level - weigh(core.tally, common.costs)
    while moves > 0:
        event, count = below(core.rng, len(core.assignment)), 0
        origin = unsigned(core.assignment[event, SLOT])
        for at in range(unsigned(common.start[event]), unsigned(common.start[event + 1])):
            goals[unsigned(count)] = slot = unsigned(common.options[at])
            blocked = state.busy[slot, unsigned(event)]
            rival = unsigned(state.rivals[slot, unsigned(event)] * (blocked == 1))
            swaps = (blocked == 1) & (state.busy[origin, rival] == 1)
            count += ((blocked == 0) | swaps) & (slot != origin)
        turn = below(core.rng, count)
        moves -= max(count, 1)
        for at in range(count):
            goal = goals[turn + at - count * (turn + at >= count)]
            if _visit(model, state, event, goal, temperature, headroom):
                taken += 1
                keep_if_best(common, core)
                headroom = level - weigh(core.tally, common.costs)
                break
    return taken
