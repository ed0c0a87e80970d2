"""Choosing an exam's rooms in a period, one part after another."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.holds import offer_across_periods
from solver.exams.board.model import BREACHES, EXCESS, NOWHERE, Model
from solver.exams.board.rooms import price_of_joining
from solver.exams.board.same_rooms import price_of_parting
from solver.exams.board.spacing import students_fitting
from solver.exams.board.splits import adds_building, even_out
from solver.exams.board.state import ROOM, SEATED, State, students_column, uses_room
from solver.exams.board.travel import list_travellers, price_sites


@step
def _price_of_shortage(state: State, left: int, free: int, further: int, split_cost: int) -> float:
    """Estimate the energy of `free` seats for `left` students, who may use `further` more rooms."""
    if free >= left:
        return 0.0
    if further == 0 or free == 0:
        return state.fines[EXCESS] * (left - free)
    # Suppose that the rest go into rooms like this one. The 1 favours the larger room.
    splitting = (split_cost + 1) * left / free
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
    model: Model, state: State, exam: int, part: int, room: int, is_tiny: bool
) -> float:
    """Estimate what a room adds beside the exam's earlier parts, and beside other exams' rooms."""
    splits, price = model.splits, 0.0
    if splits.in_use:
        price += splits.building_cost * adds_building(splits, state.assignment, exam, part, room)
        price += splits.small_cost * is_tiny
    if model.travel.in_use:
        price += state.move.site_price[model.travel.site[room]]
    return price + price_of_parting(model.same_rooms, state, exam, part, room)


@step
def _cheapest_room(model: Model, state: State, exam: int, period: int, part: int, left: int) -> int:
    """Return the smallest of the cheapest rooms for the `left` students still to be seated."""
    rooms, chosen, least = model.rooms, NOWHERE, np.inf
    further = rooms.most[exam] - part - 1
    split_cost = rooms.split_cost[exam, part + 1] if further > 0 else 0
    for room in range(rooms.smallest[exam], len(rooms.seats)):
        if uses_room(state.assignment, exam, room, part):
            continue
        free, breaches_elsewhere = _offer(model, state, exam, period, room)
        price = _price_of_shortage(state, left, free, further, split_cost)
        if price >= least:
            continue
        cost, breaches = price_of_joining(rooms, state, exam, period, room)
        price += cost + state.fines[BREACHES] * (breaches + breaches_elsewhere)
        if model.splits.in_use or model.links_rooms:
            is_tiny = free < model.splits.least_students and (part > 0 or free < left)
            price += _price_beside_other_rooms(model, state, exam, part, room, is_tiny)
        if price < least:
            chosen, least = room, price
            if price == 0:
                break
    return chosen


@step
def choose_rooms(model: Model, state: State, exam: int, period: int, first: int) -> None:
    """Write rooms into the exam's empty row, starting with `first` if given. Do not occupy them."""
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
            if model.travel.in_use:
                price_sites(model, state, exam, part, travellers)
            room = _cheapest_room(model, state, exam, period, part, left)
            free, _ = _offer(model, state, exam, period, room)
        students = free if 0 < free < left and part < parts - 1 else left
        assignment[exam, ROOM + part] = room
        assignment[exam, students_column(assignment) + part] = students
        left -= students
        if left == 0:
            if part > 0 and model.splits.small_cost > 0:
                even_out(model.splits, assignment, exam, part, free)
            break
