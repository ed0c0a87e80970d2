"""The terms between two events: ties, students in common, other rules, and links.

A price is an energy, which is the cost plus the fines. It is worked out in two steps, for the time
and then for a room, and given up as soon as it is over its budget.
"""

import numpy as np

from solver.core.compiled import long_step, step
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.core.compiled.vectors import lowest_bit, unsigned
from solver.sections.board.model import (
    AT_ONCE,
    BEFORE,
    BROKEN_RULE,
    CLASH,
    DAYS,
    DIFFERENT_WEEKS,
    END,
    HARD,
    HARD_RULES,
    INSTRUCTORS,
    KIND,
    LEAST_GAP,
    LIGHT,
    LIKENESS,
    LONGEST_DAY,
    NEARBY,
    NUMBER,
    OFFENCES,
    OTHER,
    POINTS,
    PROXIMITY,
    RULE_POINTS,
    SAME_ROOM,
    SAME_WEEKS,
    SEVERITY,
    SOFT_RULES,
    START,
    STUDENT_CLASH,
    STUDENTS,
    TOGETHER,
    UNMET_RULE,
    WEIGHT,
    WITH_TRAVEL,
    Model,
    State,
)
from solver.sections.board.times import close_among, gap_to, runs_with


@step
def _first_meeting(model: Model, hours: int, weeks: int, column: int) -> tuple[int, int, int]:
    """Return the week, the day, and the START or END of the first meeting."""
    block = model.times.block_start[hours]
    days = model.times.blocks[block, DAYS]
    return weeks & -weeks, days & -days, model.times.blocks[block, column]


@step
def _breaks(model: Model, state: State, event: int, hours: int, weeks: int, edge: int) -> bool:
    """Return whether an event, at this time, breaks a rule with the other end of an edge."""
    edges, row = model.pairs.edges, unsigned(edge)
    other, kind, number = unsigned(edges[row, OTHER]), edges[row, KIND], edges[row, NUMBER]
    if state.core.assignment[other, SLOT] == NOWHERE:
        return False
    mine, theirs, their_weeks = unsigned(hours), unsigned(state.hours[other]), state.weeks[other]
    if kind == LIKENESS:
        return model.times.unlike[mine, theirs] & number != 0
    if kind == LEAST_GAP:
        return gap_to(model, state, event, hours, weeks, other) < number
    if kind == LONGEST_DAY:
        too_long = model.times.spans[mine, theirs] > number
        return too_long & runs_with(model, state, event, weeks, other)
    if kind == TOGETHER:
        return gap_to(model, state, event, hours, weeks, other) >= 0
    if kind == SAME_WEEKS:
        return weeks & their_weeks != weeks and weeks & their_weeks != their_weeks
    if kind == DIFFERENT_WEEKS:
        return weeks & their_weeks != 0
    if kind == BEFORE:
        ends = _first_meeting(model, hours, weeks, END)
        return ends > _first_meeting(model, theirs, their_weeks, START)
    ends = _first_meeting(model, theirs, their_weeks, END)
    return ends > _first_meeting(model, hours, weeks, START)


@step
def _breaks_room_rule(model: Model, state: State, room: int, edge: int) -> bool:
    edges, assignment = model.pairs.room_edges, state.core.assignment
    other = edges[edge, OTHER]
    if assignment[other, SLOT] == NOWHERE:
        return False
    return (room == assignment[other, ROOM]) != (edges[edge, KIND] == SAME_ROOM)


@step
def note_offence(state: State, other: int, offence: float) -> None:
    scratch = state.scratch
    at = unsigned(scratch.counts[OFFENCES])
    scratch.offenders[at], scratch.offences[at] = other, offence
    scratch.counts[OFFENCES] += 1


@step
def _charge(state: State, event: int, other: int, is_hard: bool, cost: int) -> float:
    """Return the energy of an offence between two events, and note it."""
    note_offence(state, other, np.inf if is_hard else float(cost))
    if not is_hard:
        return float(cost)
    urgency = state.urgency[unsigned(event)] + state.urgency[unsigned(other)]
    return cost + state.core.fine[0] * urgency / 2


@step
def _charge_tie(model: Model, state: State, event: int, other: int, overlap: bool) -> float:
    """Charge for two events that lack the time to travel, or that also overlap."""
    ties, costs = model.pairs.ties, model.common.costs
    mine, theirs = unsigned(event), unsigned(other)
    tie = unsigned(model.pairs.tie_of[mine, theirs])
    hard = ties[tie, WITH_TRAVEL, INSTRUCTORS] + ties[tie, WITH_TRAVEL, HARD_RULES]
    points = ties[tie, WITH_TRAVEL, POINTS]
    if overlap:
        hard += ties[tie, AT_ONCE, HARD_RULES]
        points += ties[tie, AT_ONCE, POINTS]
    students = state.sectioning.shared[mine, theirs]
    cost = points * costs[RULE_POINTS] + students * costs[STUDENT_CLASH]
    return _charge(state, event, other, hard > 0, cost)


@step
def _charge_rule(model: Model, state: State, event: int, other: int, weight: int) -> float:
    cost = max(weight, 0) * model.common.costs[RULE_POINTS]
    return _charge(state, event, other, weight == HARD, cost)


@step
def _price_ties(
    model: Model, state: State, event: int, hours: int, weeks: int, budget: float
) -> float:
    """Price the overlaps, and list in `nearby` the events for which the room will matter."""
    tied, scratch = state.sectioning.tied, state.scratch
    price = 0.0
    for word in range(tied.shape[1]):
        found = close_among(state, hours, word, tied[unsigned(event), word])
        while found:
            other = 64 * word + lowest_bit(found)
            found &= found - 1
            gap = gap_to(model, state, event, hours, weeks, other)
            if gap < 0:
                price += _charge_tie(model, state, event, other, True)
                if price > budget:
                    return price
            elif gap < model.times.longest_journey:
                at = unsigned(scratch.counts[NEARBY])
                scratch.nearby[at, 0], scratch.nearby[at, 1] = other, gap
                scratch.counts[NEARBY] += 1
    return price


@step
def _price_links(
    model: Model, state: State, event: int, hours: int, weeks: int, budget: float
) -> float:
    links, starts, costs = model.pairs.links, model.pairs.link_start, model.common.costs
    price = 0
    for at in range(unsigned(starts[event]), unsigned(starts[event + 1])):
        other = unsigned(links[at, OTHER])
        if not runs_with(model, state, event, weeks, other):
            continue
        mine, theirs = unsigned(hours), unsigned(state.hours[other])
        price += model.times.idle_hours[mine, theirs] * links[at, STUDENTS] * costs[PROXIMITY]
        if model.times.gaps[mine, theirs] < model.times.changeover:
            cost = costs[unsigned(LIGHT + links[at, SEVERITY])]
            note_offence(state, other, float(cost))
            price += cost
            if price > budget:
                break
    return float(price)


@long_step
def price_time(
    model: Model, state: State, event: int, hours: int, weeks: int, budget: float
) -> float:
    """Return what a lifted event pays to others at this time, in any room, and note to whom."""
    pairs, counts = model.pairs, state.scratch.counts
    counts[OFFENCES] = counts[NEARBY] = 0
    price = _price_ties(model, state, event, hours, weeks, budget)
    for edge in range(pairs.edge_start[event], pairs.edge_start[event + 1]):
        if price > budget:
            break
        if _breaks(model, state, event, hours, weeks, edge):
            other, weight = pairs.edges[edge, OTHER], pairs.edges[edge, WEIGHT]
            price += _charge_rule(model, state, event, other, weight)
    if price > budget:
        return price
    return price + _price_links(model, state, event, hours, weeks, budget - price)


@long_step
def price_distance(model: Model, state: State, event: int, room: int) -> float:
    """Return what a room adds to the last price of a time, for travel and for rules on rooms."""
    pairs, scratch = model.pairs, state.scratch
    price = 0.0
    for at in range(scratch.counts[NEARBY]):
        other, gap = scratch.nearby[at, 0], scratch.nearby[at, 1]
        if gap < model.rooms.travel[room, state.core.assignment[other, ROOM]]:
            price += _charge_tie(model, state, event, other, False)
    for edge in range(pairs.room_edge_start[event], pairs.room_edge_start[event + 1]):
        if _breaks_room_rule(model, state, room, edge):
            other, weight = pairs.room_edges[edge, OTHER], pairs.room_edges[edge, WEIGHT]
            price += _charge_rule(model, state, event, other, weight)
    return price


@step
def _count_faults(state: State, event: int, other: int, kind: int, faults: int) -> None:
    state.core.tally[kind] += faults
    state.faults[event] += faults
    state.faults[other] += faults


@step
def _count_tie(model: Model, state: State, event: int, other: int, row: int, sign: int) -> None:
    ties, tie = model.pairs.ties, model.pairs.tie_of[event, other]
    _count_faults(state, event, other, CLASH, sign * ties[tie, row, INSTRUCTORS])
    _count_faults(state, event, other, BROKEN_RULE, sign * ties[tie, row, HARD_RULES])
    state.core.tally[UNMET_RULE] += sign * ties[tie, row, SOFT_RULES]
    state.core.tally[RULE_POINTS] += sign * ties[tie, row, POINTS]


@step
def _count_rule(state: State, event: int, other: int, weight: int, sign: int) -> None:
    if weight == HARD:
        _count_faults(state, event, other, BROKEN_RULE, sign)
    else:
        state.core.tally[UNMET_RULE] += sign
        state.core.tally[RULE_POINTS] += sign * weight


@long_step
def count_pairs(model: Model, state: State, event: int, sign: int) -> None:
    """Add (+1) or remove (-1) all that a placed event has with the others."""
    pairs, tally, tied = model.pairs, state.core.tally, state.sectioning.tied
    hours, weeks, room = state.hours[event], state.weeks[event], state.core.assignment[event, ROOM]
    for word in range(tied.shape[1]):
        found = close_among(state, hours, word, tied[event, word])
        while found:
            other = 64 * word + lowest_bit(found)
            found &= found - 1
            gap = gap_to(model, state, event, hours, weeks, other)
            if gap < model.rooms.travel[room, state.core.assignment[other, ROOM]]:
                tally[STUDENT_CLASH] += sign * state.sectioning.shared[event, other]
                _count_tie(model, state, event, other, WITH_TRAVEL, sign)
            if gap < 0:
                _count_tie(model, state, event, other, AT_ONCE, sign)

    for edge in range(pairs.edge_start[event], pairs.edge_start[event + 1]):
        if _breaks(model, state, event, hours, weeks, edge):
            _count_rule(state, event, pairs.edges[edge, OTHER], pairs.edges[edge, WEIGHT], sign)
    for edge in range(pairs.room_edge_start[event], pairs.room_edge_start[event + 1]):
        if _breaks_room_rule(model, state, room, edge):
            other, weight = pairs.room_edges[edge, OTHER], pairs.room_edges[edge, WEIGHT]
            _count_rule(state, event, other, weight, sign)

    for at in range(pairs.link_start[event], pairs.link_start[event + 1]):
        other = pairs.links[at, OTHER]
        if runs_with(model, state, event, weeks, other):
            overlap = model.times.gaps[hours, state.hours[other]] < model.times.changeover
            tally[LIGHT + pairs.links[at, SEVERITY]] += sign * overlap
            waits = model.times.idle_hours[hours, state.hours[other]]
            tally[PROXIMITY] += sign * pairs.links[at, STUDENTS] * waits
