"""The ways between the rooms of two exams that the same people attend."""

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import lowest_bit, scalar_load, unsigned
from solver.exams.board.clock import pause_between
from solver.exams.board.model import BREACHES, COST, Model, Travel
from solver.exams.board.state import (
    FAR_PRICE,
    MINUTES_FREE,
    NEIGHBOUR,
    ROOM,
    SITE,
    State,
    count_rooms,
)

ALL_THE_TIME = 1 << 30  # minutes


@step
def _minutes_free(model: Model, edge: int, period: int, theirs: int, pause: int) -> int:
    """Return how long the last of the edge's people to finish has to get to their next exam."""
    if not model.travel.is_hard:
        return ALL_THE_TIME
    between_starts = abs(model.pairs.begins[theirs] - model.pairs.begins[period])
    stay = model.travel.stays[edge, 0 if period < theirs else 1]
    return max(min(pause, between_starts - stay), 0)


@step
def _edges_that_matter(model: Model, state: State, period: int, first: int, end: int) -> int:
    """Return a bit for each of up to 64 edges, set if it leads to an exam in a nearby period."""
    # This has no branch, since which edges matter is not predictable, and it stores nothing.
    found = 0
    for at in range(min(end - first, 64)):
        theirs = scalar_load(state.seated_in, model.pairs.other[unsigned(first + at)])
        found |= int(model.travel.matters[unsigned(period), unsigned(theirs + 1)]) << at
    return found


@step
def list_travellers(model: Model, state: State, exam: int, period: int) -> int:
    """Fill the move's `travellers` for the exam in this period, and return how many there are."""
    pairs, travel, rows, found = model.pairs, model.travel, state.move.travellers, 0
    end = pairs.start[exam + 1]
    for first in range(pairs.start[exam], end, 64):
        edges = _edges_that_matter(model, state, period, first, end)
        while edges:
            edge = unsigned(first + lowest_bit(edges))
            edges &= edges - 1  # clears that bit
            other = pairs.other[edge]
            theirs, pause = unsigned(state.seated_in[other]), 0
            if model.clock.in_use or travel.is_hard:
                pause = pause_between(model, exam, period, other, theirs)
            if pause >= 0:  # otherwise it is a clash, and nobody travels
                rows[found, NEIGHBOUR] = other
                rows[found, FAR_PRICE] = travel.price[edge] * travel.in_a_row[period, theirs]
                rows[found, MINUTES_FREE] = _minutes_free(model, edge, period, theirs, pause)
                found += 1
    return found


@step
def _way(
    travel: Travel, assignment: np.ndarray, exam: int, parts: int, other: int
) -> tuple[bool, int]:
    """Return whether the exam's first rooms are far from the other's, and the longest way."""
    is_far, longest = False, 0
    for their_part in range(count_rooms(assignment, other)):
        their_site = travel.site[unsigned(assignment[other, ROOM + their_part])]
        for part in range(parts):
            site = travel.site[unsigned(assignment[exam, ROOM + part])]
            is_far |= travel.far[their_site, site]
            longest = max(longest, travel.minutes[their_site, site])
    return is_far, longest


@step
def charge_travel(model: Model, state: State, exam: int, travellers: int, sign: int) -> None:
    """Add (+1) or take off (-1) the terms between the exam's rooms and those of its travellers."""
    rows, parts = state.move.travellers, count_rooms(state.assignment, exam)
    for at in range(travellers):
        other = unsigned(rows[at, NEIGHBOUR])
        is_far, minutes = _way(model.travel, state.assignment, exam, parts, other)
        cost = sign * is_far * rows[at, FAR_PRICE]
        state.totals[COST] += cost
        state.room_link_cost[exam] += cost
        state.room_link_cost[other] += cost
        state.totals[BREACHES] += sign * (minutes > rows[at, MINUTES_FREE])


@step
def list_ways(model: Model, state: State, exam: int, parts: int, travellers: int) -> int:
    """Fill the move's `ways` for the room after the exam's first `parts`, and count them."""
    travel, assignment = model.travel, state.assignment
    rows, ways, found = state.move.travellers, state.move.ways, 0
    for at in range(travellers):
        other, price = unsigned(rows[at, NEIGHBOUR]), rows[at, FAR_PRICE]
        if parts > 0:
            is_far_already, _ = _way(travel, assignment, exam, parts, other)
            price = 0 if is_far_already else price
        their_parts = count_rooms(assignment, other)
        for their_part in range(their_parts):
            ways[found, SITE] = travel.site[unsigned(assignment[other, ROOM + their_part])]
            # The other's rooms are seldom far from each other, so each bears a share of the price.
            ways[found, FAR_PRICE] = np.ceil(price / their_parts)
            ways[found, MINUTES_FREE] = rows[at, MINUTES_FREE]
            found += 1
    return found


@step
def price_of_ways(travel: Travel, state: State, room: int, ways: int) -> float:
    """Estimate the energy of the move's first `ways`, if they lead to this room."""
    rows, site = state.move.ways, travel.site[room]
    cost = late = 0
    for at in range(ways):
        their_site = unsigned(rows[at, SITE])
        cost += travel.far[site, their_site] * rows[at, FAR_PRICE]
        if travel.is_hard:
            late += travel.minutes[site, their_site] > rows[at, MINUTES_FREE]
    return cost + late * state.fines[BREACHES]
