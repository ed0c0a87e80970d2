"""The search kernel for a feasible board: moves and swaps that make no clash.

Most random swaps would clash, so a class looks only at slots where it has no neighbour, or one
that could take its own place. Rooms are looked for only once the price is accepted.

The innermost loops add or multiply by a condition instead of branching on it, because the
processor cannot predict those conditions.
"""

from solver.classes.board.model import FIRST_PATH, SECOND_PATH, Model, State
from solver.classes.board.placing import (
    LAST_SLOT,
    SINGLE_CLASS,
    THREE_IN_A_ROW,
    count_runs,
    is_single,
    join_slot,
    leave_slot,
)
from solver.classes.board.rooms import find_path, follow_path
from solver.core.compiled import kernel, step
from solver.core.compiled.chance import below, draw_slack
from solver.core.compiled.generic import (
    MOVED,
    NOWHERE,
    SLOT,
    change_in_moved,
    keep_if_best,
    total_cost,
)
from solver.core.compiled.vectors import scalar_load, unsigned


@step
def _day_cost(model: Model, hours: int) -> int:
    """Return one student's cost of runs and single classes, for the bitmask of a day's hours."""
    if model.has_day_cost:
        return model.day_cost[unsigned(hours)]
    costs = model.common.costs
    return costs[THREE_IN_A_ROW] * count_runs(hours) + costs[SINGLE_CLASS] * is_single(hours)


@step
def _price(model: Model, state: State, event: int, origin: int, goal: int) -> int:
    """Return the change in cost if a class goes from `origin` to `goal`."""
    common = model.common
    origin_day, goal_day = unsigned(model.day[origin]), unsigned(model.day[goal])
    origin_bit, goal_bit = 1 << model.hour[origin], 1 << model.hour[goal]
    last_slot = common.costs[LAST_SLOT] * (int(model.is_last[goal]) - int(model.is_last[origin]))
    cost = common.costs[MOVED] * change_in_moved(common, event, origin, goal)
    for at in range(unsigned(model.group_start[event]), unsigned(model.group_start[event + 1])):
        group = scalar_load(model.groups, at)
        here, there = state.busy_hours[origin_day, group], state.busy_hours[goal_day, group]
        if origin_day == goal_day:
            change = _day_cost(model, (here ^ origin_bit) | goal_bit) - _day_cost(model, here)
        else:
            change = _day_cost(model, here ^ origin_bit) - _day_cost(model, here)
            change += _day_cost(model, there | goal_bit) - _day_cost(model, there)
        # A group with a class in `goal` attends both halves of a swap, so its week is unchanged.
        affected = (there & goal_bit) == 0
        cost += (change + last_slot) * model.group_size[group] * affected
    return cost


@step
def _make_move(model: Model, state: State, event: int, other: int, origin: int, goal: int) -> bool:
    """Send the class to `goal` and any `other` to `origin`, if both can have rooms."""
    goal_room = find_path(model, state, event, goal, other, FIRST_PATH)
    if goal_room == NOWHERE:
        return False
    origin_room = NOWHERE
    if other != NOWHERE:
        origin_room = find_path(model, state, other, origin, event, SECOND_PATH)
        if origin_room == NOWHERE:
            return False

    leave_slot(model, state, event, origin)
    if other != NOWHERE:
        leave_slot(model, state, other, goal)
        join_slot(model, state, other, origin)
        state.core.tally[MOVED] += change_in_moved(model.common, other, goal, origin)
    join_slot(model, state, event, goal)
    state.core.tally[MOVED] += change_in_moved(model.common, event, origin, goal)
    follow_path(state, goal, goal_room, FIRST_PATH)
    follow_path(state, origin, origin_room, SECOND_PATH)
    return True


@step
def _list_partners(state: State, event: int, origin: int, goal: int) -> int:
    """List in `found` the classes in `goal` that could swap with this one, and count them.

    NOWHERE stands for moving alone. A neighbour in `goal` is the only possible partner.
    """
    found = state.core.found
    if state.neighbour_count[goal, event]:
        found[0] = state.neighbour_sum[goal, event]
        return 1
    count = 0
    for at in range(state.member_count[goal]):
        other = unsigned(state.members[goal, at])
        found[count] = other
        count += state.neighbour_count[origin, other] == 0
    found[count] = NOWHERE
    has_free_room = state.member_count[goal] < state.occupant.shape[1]
    return count + has_free_room


@step
def _try_slot(
    model: Model, state: State, event: int, goal: int, temperature: float, headroom: float
) -> bool:
    """Try a class in a slot from `_list_goals` with each partner, and return whether it moved."""
    origin = state.core.assignment[event, SLOT]
    partners = _list_partners(state, event, origin, goal)
    if partners == 0:
        return False
    own_cost = _price(model, state, event, origin, goal)
    for at in range(partners):
        other = state.core.found[at]
        slack = draw_slack(state.core.rng, temperature, headroom)
        cost = own_cost
        if other != NOWHERE:
            if not model.common.allowed[other, origin]:
                continue
            cost += _price(model, state, other, goal, origin)
        if cost <= slack and _make_move(model, state, event, other, origin, goal):
            return True
    return False


@step
def _list_goals(model: Model, state: State, event: int) -> int:
    """List in `goals` the other slots that a class could take with no clash, and count them.

    Such a slot has no neighbour of the class, or just one that could take the class's own slot.
    """
    common, column = model.common, unsigned(event)
    origin = unsigned(state.core.assignment[event, SLOT])
    first, end = common.option_start[event], common.option_start[event + 1]
    count = 0
    for at in range(unsigned(first), unsigned(end)):
        slot = unsigned(common.options[at])
        neighbours = state.neighbour_count[slot, column]
        only_neighbour = unsigned(state.neighbour_sum[slot, column] * (neighbours == 1))
        can_swap = (neighbours == 1) & (state.neighbour_count[origin, only_neighbour] == 1)
        state.goals[unsigned(count)] = slot
        count += ((neighbours == 0) | can_swap) & (slot != origin)
    return count


@kernel
def advance(model: Model, state: State, moves: int, temperature: float, level: float) -> int:
    """Try about `moves` moves, each of one class in one slot, and count those accepted."""
    common, core = model.common, state.core
    headroom = level - total_cost(common, core)
    accepted = 0
    while moves > 0:
        event = below(core.rng, len(core.assignment))
        count = _list_goals(model, state, event)
        first = below(core.rng, count)
        moves -= max(count, 1)
        for at in range(first, first + count):
            goal = state.goals[at if at < count else at - count]
            if _try_slot(model, state, event, goal, temperature, headroom):
                accepted += 1
                keep_if_best(common, core)
                headroom = level - total_cost(common, core)
                break
    return accepted
