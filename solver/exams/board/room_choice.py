"""Choosing an exam's rooms in a period, one part after another.

Most exams find a room that holds them and costs nothing, so those that hold them are tried first,
from the smallest up. The others are tried only if they could still be cheaper.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.compiled.vectors import LANES, at_least, lowest_bit, unsigned
from solver.exams.board.holds import offer_across_periods
from solver.exams.board.model import BREACHES, EXCESS, NOWHERE, Model
from solver.exams.board.rooms import price_of_joining
from solver.exams.board.same_rooms import price_of_parting
from solver.exams.board.spacing import students_fitting
from solver.exams.board.splits import adds_building, even_out
from solver.exams.board.state import (
    ALONE,
    BARRED,
    ROOM,
    SEATED,
    SHARED,
    State,
    students_column,
    uses_room,
)
from solver.exams.board.travel import list_travellers, list_ways, price_of_ways


class Request(NamedTuple):
    """An exam's wish for one more room."""

    exam: int
    period: int
    part: int  # how many rooms it has so far
    left: int  # its students who have no seat yet
    further: int  # how many rooms it may take after this one
    split_cost: int  # of the first of those
    ways: int  # how many of the move's `ways` lead to this room
    row: int  # of the state's `open_seats`


@step
def _price_of_shortage(state: State, request: Request, free: int) -> float:
    """Estimate the energy of having seats for only `free` of the students who are left."""
    left, further = request.left, request.further
    if further == 0 or free == 0 or free >= left:
        return state.fines[EXCESS] * max(left - free, 0)
    # Suppose that the rest go into rooms like this one. The 1 favours the larger room.
    splitting = (request.split_cost + 1) * left / free
    return splitting + state.fines[EXCESS] * max(left - free * (further + 1), 0)


@step
def _offer(model: Model, state: State, exam: int, period: int, room: int) -> tuple[int, int]:
    """Return how many of the exam's students fit into a room, and the breaches in other periods."""
    if model.holds.in_use:
        free, breaches = offer_across_periods(model, state, exam, period, room)
    else:
        free, breaches = model.rooms.seats[room] - state.room_use[period, room, SEATED], 0
    return students_fitting(model.rooms, exam, room, max(free, 0)), breaches


@step
def _price_beside_other_rooms(
    model: Model, state: State, request: Request, room: int, free: int
) -> float:
    """Estimate what a room adds beside the exam's earlier parts, and under rules on same rooms."""
    splits, exam, part, price = model.splits, request.exam, request.part, 0.0
    if splits.in_use:
        is_tiny = free < splits.least_students and (part > 0 or free < request.left)
        price += splits.building_cost * adds_building(splits, state.assignment, exam, part, room)
        price += splits.small_cost * is_tiny
    return price + price_of_parting(model.same_rooms, state, exam, part, room)


@step
def _price_of_room(model: Model, state: State, request: Request, room: int, limit: float) -> float:
    """Estimate the energy of taking a room, but stop counting once it has reached `limit`."""
    exam, period = request.exam, request.period
    if uses_room(state.assignment, exam, room, request.part):
        return np.inf
    price = price_of_ways(model.travel, state, room, request.ways) if model.travel.in_use else 0.0
    if price >= limit:
        return price
    free, breaches_elsewhere = _offer(model, state, exam, period, room)
    price += _price_of_shortage(state, request, free)
    if price >= limit:
        return price
    cost, breaches = price_of_joining(model.rooms, state, exam, period, room)
    price += cost + state.fines[BREACHES] * (breaches + breaches_elsewhere)
    if model.splits.in_use or model.links_rooms:
        price += _price_beside_other_rooms(model, state, request, room, free)
    return price


@step
def _cheapest_roomy(
    model: Model, state: State, request: Request, first: int, floor: int
) -> tuple[int, float]:
    """Return the cheapest room from `first` on with an open seat for everybody, and its price.

    No room costs less than `floor`.
    """
    chosen, least = NOWHERE, np.inf
    for block in range(first, len(model.rooms.seats), LANES):
        roomy = at_least(state.open_seats, request.row, block, request.left)
        while roomy:
            room = unsigned(block + lowest_bit(roomy))
            roomy &= roomy - 1  # clears that bit
            price = _price_of_room(model, state, request, room, least)
            if price <= floor:
                return room, price
            if price < least:
                chosen, least = room, price
    return chosen, least


@step
def _cheapest_room(model: Model, state: State, request: Request) -> int:
    """Return the smallest of the cheapest rooms for the students who are still to be seated."""
    rooms, exam, left = model.rooms, request.exam, request.left
    smallest, floor = rooms.smallest[exam], rooms.least_cost[unsigned(rooms.needs[exam])]
    first = max(rooms.first_fitting[exam], smallest) if request.part == 0 else 0
    chosen, least = _cheapest_roomy(model, state, request, first, floor)
    least_otherwise = min(_price_of_shortage(state, request, left - 1), state.fines[BREACHES])
    if least < floor + least_otherwise:
        return chosen
    for at in range(len(rooms.seats) - 1, smallest - 1, -1):
        room = unsigned(at)
        open_seats = state.open_seats[request.row, room]
        has_been_priced = open_seats >= left and room >= first
        if has_been_priced or (open_seats == BARRED and least < state.fines[BREACHES]):
            continue
        if floor + _price_of_shortage(state, request, rooms.seats[room]) > least:
            break  # the rooms that remain are no larger
        price = _price_of_room(model, state, request, room, least + 1)  # so as to see a tie
        if price < least or (price == least and room < chosen):
            chosen, least = room, price
    return chosen


@step
def _request(
    model: Model, state: State, exam: int, period: int, part: int, left: int, travellers: int
) -> Request:
    """Return the exam's wish for the room after its first `part`, and list the ways to it."""
    rooms = model.rooms
    further = rooms.most[exam] - part - 1
    return Request(
        exam=exam,
        period=period,
        part=part,
        left=left,
        further=further,
        split_cost=rooms.split_cost[exam, part + 1] if further > 0 else 0,
        ways=list_ways(model, state, exam, part, travellers),
        row=2 * period + (ALONE if rooms.sharing[exam, 1] else SHARED),
    )


@step
def choose_rooms(model: Model, state: State, exam: int, period: int, first: int) -> int:
    """Write rooms into the exam's empty row, starting with `first` if given. Do not occupy them.

    Return how many `travellers` it has listed in the move.
    """
    rooms, assignment = model.rooms, state.assignment
    left = model.size[exam]
    parts = min(rooms.most[exam], len(rooms.seats))
    travellers = list_travellers(model, state, exam, period) if model.travel.in_use else 0
    for part in range(parts):
        if part == 0 and first != NOWHERE:
            # The room's other exams will be seated again if it overflows.
            room = first
            free = students_fitting(rooms, exam, room, rooms.seats[room])
        else:
            request = _request(model, state, exam, period, part, left, travellers)
            room = _cheapest_room(model, state, request)
            free, _ = _offer(model, state, exam, period, unsigned(room))
        students = free if 0 < free < left and part < parts - 1 else left
        assignment[exam, ROOM + part] = room
        assignment[exam, students_column(assignment) + part] = students
        left -= students
        if left == 0:
            if part > 0 and model.splits.small_cost > 0:
                even_out(model.splits, assignment, exam, part, free)
            break
    return travellers
