"""Placing and lifting one class, whatever that breaks."""

from solver.classes.board.model import Model, State
from solver.classes.board.rooms import find_path, follow_path, is_roomed, vacate
from solver.core.compiled import generic, step
from solver.core.compiled.chance import below
from solver.core.compiled.generic import NOWHERE, OWN, ROOM, SLOT, supplies
from solver.core.compiled.vectors import count_bits, unsigned

LAPSES = {"clash": 2, "unroomed": 1, "last_slot": 0, "three_in_a_row": 0, "single_class": 0}
CLASH, UNROOMED, LAST, RUNS, SINGLES = range(OWN, OWN + len(LAPSES))


@step
def runs(day: int) -> int:
    return count_bits(day & (day >> 1) & (day >> 2))


@step
def single(day: int) -> int:
    return int(count_bits(day) == 1)


@step
def enter(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    """All of placing (+1) or lifting (-1) but for the room."""
    tally, day, bit = state.core.tally, unsigned(model.day[slot]), 1 << model.hour[slot]
    tally[CLASH] += sign * state.busy[slot, event]
    row = unsigned(slot)
    for at in range(unsigned(model.near_start[event]), unsigned(model.near_start[event + 1])):
        near = unsigned(model.near[at])
        state.busy[row, near] += sign
        state.rivals[row, near] += sign * event
    for at in range(unsigned(model.group_start[event]), unsigned(model.group_start[event + 1])):
        group = unsigned(model.groups[at])
        state.attending[row, group] += sign
        if state.attending[row, group] == (sign > 0):
            before, size = state.days[day, group], model.group_size[group]
            state.days[day, group] = after = before ^ bit
            tally[LAST] += sign * size * model.is_last[slot]
            tally[RUNS] += size * (runs(after) - runs(before))
            tally[SINGLES] += size * (single(after) - single(before))
    state.filled[slot] += sign
    if sign > 0:
        state.members[slot, state.filled[slot] - 1] = event
    for at in range(state.filled[slot] if sign < 0 else 0):
        if state.members[slot, at] == event:
            state.members[slot, at] = state.members[slot, state.filled[slot]]
    state.core.assignment[event, SLOT] = slot if sign > 0 else NOWHERE


@supplies(generic.shift, Model)
def shift(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    assignment, tally = state.core.assignment, state.core.tally
    enter(model, state, event, slot, sign)
    room = assignment[event, ROOM]
    if sign < 0:
        tally[UNROOMED] -= not is_roomed(model, event, slot, room)
        vacate(state, event, slot)
    elif room != NOWHERE and state.occupant[slot, room] == NOWHERE:
        state.occupant[slot, room] = event
        tally[UNROOMED] += not is_roomed(model, event, slot, room)
        return
    else:
        assignment[event, ROOM] = NOWHERE
        tally[UNROOMED] += 1
    # Whoever is waiting for a room may now have one.
    for at in range(state.filled[slot] if tally[UNROOMED] else 0):
        other = state.members[slot, at]
        if assignment[other, ROOM] == NOWHERE and (sign < 0 or other == event):
            end = find_path(model, state, other, slot, NOWHERE, 0)
            follow_path(state, slot, end, 0)
            tally[UNROOMED] -= end != NOWHERE


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    if state.busy[slot, event]:
        return False
    for at in range(model.room_start[event], model.room_start[event + 1]):
        if state.occupant[slot, model.rooms[at]] == NOWHERE:
            return True
    return False


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    assignment, found, count = state.core.assignment, state.core.found, 0
    for at in range(model.near_start[event], model.near_start[event + 1]):
        if assignment[model.near[at], SLOT] == slot:
            found[count] = model.near[at]
            count += 1
    if find_path(model, state, event, slot, NOWHERE, 0) != NOWHERE:
        return count
    # Any class in a room that the search reached can make way.
    chosen, reached = NOWHERE, 0
    for room in range(state.occupant.shape[1]):
        if state.came_from[0, room] != NOWHERE:
            reached += 1
            for at in range(count):
                if found[at] == state.occupant[slot, room]:
                    return count
            if below(state.core.rng, reached) == 0:
                chosen = state.occupant[slot, room]
    found[count] = chosen
    return count + (chosen != NOWHERE)
