"""The rule that exams be in the same rooms."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import BREACHES, COST, HARD, NOWHERE, SameRooms
from solver.exams.board.state import (
    PERIOD,
    ROOM,
    State,
    add_to_move,
    count_rooms,
    in_move,
    uses_room,
)

# Missing the room of a hard rule must look worse than turning another exam out of it.
BREACHES_FOR_MISSING = 3


@step
def _rooms_in_common(assignment: np.ndarray, exam: int, parts: int, other: int) -> int:
    """Count the other exam's rooms that are among this one's first `parts`."""
    common = 0
    for part in range(count_rooms(assignment, other)):
        common += uses_room(assignment, exam, assignment[other, ROOM + part], parts)
    return common


@step
def charge_same_rooms(links: SameRooms, state: State, exam: int, sign: int) -> None:
    """Add (+1) or take off (-1) the rules that the exam's rooms break with seated exams."""
    assignment = state.assignment
    for link in range(links.start[exam], links.start[exam + 1]):
        other, parts = links.other[link], count_rooms(assignment, exam)
        if state.seated_in[other] == NOWHERE:
            continue
        fewer = min(parts, count_rooms(assignment, other))
        if _rooms_in_common(assignment, exam, parts, other) == fewer:
            continue
        if links.weight[link] == HARD:
            state.totals[BREACHES] += sign
        else:
            state.totals[COST] += sign * links.weight[link]
            state.room_link_cost[exam] += sign * links.weight[link]
            state.room_link_cost[other] += sign * links.weight[link]


@step
def price_of_parting(links: SameRooms, state: State, exam: int, parts: int, room: int) -> float:
    """Estimate what the rules would charge if the exam took this room after its first `parts`."""
    assignment, price = state.assignment, 0.0
    for link in range(links.start[exam], links.start[exam + 1]):
        other = links.other[link]
        theirs = count_rooms(assignment, other)
        if state.seated_in[other] == NOWHERE or uses_room(assignment, other, room, theirs):
            continue
        if _rooms_in_common(assignment, exam, parts, other) == theirs:
            continue  # it has all of the other's rooms, and may add any
        if links.weight[link] == HARD:
            price += BREACHES_FOR_MISSING * state.fines[BREACHES]
        else:
            price += links.weight[link]
    return price


@step
def add_room_mates(links: SameRooms, state: State, exam: int, length: int) -> int:
    """Add to the move the exams that must change rooms with this one, and return its length."""
    for link in range(links.start[exam], links.start[exam + 1]):
        other = links.other[link]
        if not in_move(state.move, length, other):
            period = state.assignment[other, PERIOD]
            length = add_to_move(state.move, length, other, period, period)
    return length
