"""Placing and lifting one class, whatever that breaks."""

from solver.classes.board.model import FIRST_PATH, Model, State
from solver.classes.board.rooms import find_path, follow_path, is_roomed, vacate
from solver.core.compiled import generic, step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import FIRST_OWN, NOWHERE, ROOM, SLOT, supplies
from solver.core.compiled.vectors import count_bits, unsigned

# What each violation adds to the distance from feasible, and its position in the tally.
DISTANCES = {"clash": 2, "unroomed": 1, "last_slot": 0, "three_in_a_row": 0, "single_class": 0}
CLASH, UNROOMED, LAST_SLOT, THREE_IN_A_ROW, SINGLE_CLASS = range(
    FIRST_OWN, FIRST_OWN + len(DISTANCES)
)


@step
def count_runs(hours: int) -> int:
    """Count the runs of three classes in the bitmask of a day's hours."""
    return count_bits(hours & (hours >> 1) & (hours >> 2))


@step
def is_single(hours: int) -> int:
    """Return 1 if the bitmask of a day's hours has just one class, or else 0."""
    return int(count_bits(hours) == 1)


@step
def _count_clashes(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    """Count the clashes of a class that joins (+1) or leaves (-1), and tell its neighbours."""
    state.core.tally[CLASH] += sign * state.neighbour_count[slot, event]
    row = unsigned(slot)
    first, end = model.neighbour_start[event], model.neighbour_start[event + 1]
    for at in range(unsigned(first), unsigned(end)):
        neighbour = unsigned(model.neighbours[at])
        state.neighbour_count[row, neighbour] += sign
        state.neighbour_sum[row, neighbour] += sign * event


@step
def _count_days(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    """Update the day of each group that attends a class that joins (+1) or leaves (-1)."""
    tally = state.core.tally
    row, day, hour_bit = unsigned(slot), unsigned(model.day[slot]), 1 << model.hour[slot]
    for at in range(unsigned(model.group_start[event]), unsigned(model.group_start[event + 1])):
        group = unsigned(model.groups[at])
        was_busy = state.attending[row, group] > 0
        state.attending[row, group] += sign
        if was_busy == (state.attending[row, group] > 0):
            continue  # a clashing class fills the hour either way
        before, size = state.busy_hours[day, group], model.group_size[group]
        after = before ^ hour_bit
        state.busy_hours[day, group] = after
        tally[LAST_SLOT] += sign * size * model.is_last[slot]
        tally[THREE_IN_A_ROW] += size * (count_runs(after) - count_runs(before))
        tally[SINGLE_CLASS] += size * (is_single(after) - is_single(before))


@step
def join_slot(model: Model, state: State, event: int, slot: int) -> None:
    """Put a class in a slot, without giving it a room."""
    _count_clashes(model, state, event, slot, 1)
    _count_days(model, state, event, slot, 1)
    state.members[slot, state.member_count[slot]] = event
    state.member_count[slot] += 1
    state.core.assignment[event, SLOT] = slot


@step
def leave_slot(model: Model, state: State, event: int, slot: int) -> None:
    """Take a class out of its slot and its room."""
    _count_clashes(model, state, event, slot, -1)
    _count_days(model, state, event, slot, -1)
    state.member_count[slot] -= 1
    last = state.member_count[slot]
    for at in range(last):
        if state.members[slot, at] == event:
            state.members[slot, at] = state.members[slot, last]
    state.core.assignment[event, SLOT] = NOWHERE
    vacate(state, event, slot)


@step
def _try_to_seat(model: Model, state: State, event: int, slot: int) -> None:
    """Give a room to a class that is counted as unroomed, if others can make way."""
    free_room = find_path(model, state, event, slot, NOWHERE, FIRST_PATH)
    if free_room != NOWHERE:
        follow_path(state, slot, free_room, FIRST_PATH)
        state.core.tally[UNROOMED] -= 1


@supplies(generic.place, Model)
def place(model: Model, state: State, event: int, slot: int) -> None:
    assignment, tally = state.core.assignment, state.core.tally
    join_slot(model, state, event, slot)
    room = assignment[event, ROOM]
    if room != NOWHERE and state.occupant[slot, room] == NOWHERE:
        state.occupant[slot, room] = event
        tally[UNROOMED] += not is_roomed(model, event, slot, room)
    else:
        assignment[event, ROOM] = NOWHERE
        tally[UNROOMED] += 1
        _try_to_seat(model, state, event, slot)


@supplies(generic.lift, Model)
def lift(model: Model, state: State, event: int, slot: int) -> None:
    assignment, tally = state.core.assignment, state.core.tally
    tally[UNROOMED] -= not is_roomed(model, event, slot, assignment[event, ROOM])
    leave_slot(model, state, event, slot)
    if tally[UNROOMED] == 0:
        return
    # Whoever is waiting for a room may now have one.
    for at in range(state.member_count[slot]):
        other = state.members[slot, at]
        if assignment[other, ROOM] == NOWHERE:
            _try_to_seat(model, state, other, slot)


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    if state.neighbour_count[slot, event]:
        return False
    for at in range(model.room_start[event], model.room_start[event + 1]):
        if state.occupant[slot, model.rooms[at]] == NOWHERE:
            return True
    return False


@step
def _pick_occupant(state: State, slot: int, leaving: int) -> int:
    """After a failed search for a room, return a random class whose leaving would free one.

    Any class in a room that the search reached will do. Return NOWHERE if there is none, or if one
    is already among the first `leaving` classes in `found`.
    """
    chosen, reached = NOWHERE, 0
    for room in range(state.occupant.shape[1]):
        if state.came_from[FIRST_PATH, room] == NOWHERE:
            continue
        for at in range(leaving):
            if state.core.found[at] == state.occupant[slot, room]:
                return NOWHERE
        reached += 1
        if below(state.core.rng, reached) == 0:  # reservoir sampling
            chosen = state.occupant[slot, room]
    return chosen


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """List the neighbours in the slot and, if rooms are short, one class that has a room."""
    assignment, found = state.core.assignment, state.core.found
    count = 0
    for at in range(model.neighbour_start[event], model.neighbour_start[event + 1]):
        if assignment[model.neighbours[at], SLOT] == slot:
            found[count] = model.neighbours[at]
            count += 1
    if find_path(model, state, event, slot, NOWHERE, FIRST_PATH) == NOWHERE:
        occupant = _pick_occupant(state, slot, count)
        if occupant != NOWHERE:
            found[count] = occupant
            count += 1
    return count
