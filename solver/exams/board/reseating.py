"""Finding rooms for the exams of a move, and putting them back if it is refused."""

from solver.core.compiled import step
from solver.exams.board.model import NOWHERE, Model
from solver.exams.board.occupants import list_occupants
from solver.exams.board.room_choice import choose_rooms
from solver.exams.board.rooms import (
    charge_room_links,
    occupy,
    occupy_listed,
    occupy_unpriced,
    overcrowded,
)
from solver.exams.board.state import (
    ROOM,
    Move,
    State,
    add_to_move,
    clear_rooms,
    energy,
    in_move,
    restore_rooms,
    save_rooms,
)
from solver.exams.board.travel import list_travellers


@step
def _unseat(model: Model, state: State, exam: int, period: int) -> None:
    """Give back the exam's seats, and save them in case the move is refused."""
    if model.links_rooms:
        state.move.had_link_cost[exam] = state.room_link_cost[exam] > 0
    occupy(model, state, exam, period, -1)
    save_rooms(state, exam)
    clear_rooms(state.assignment, exam)


@step
def _bring_largest_forward(model: Model, move: Move, at: int, length: int) -> None:
    """Swap the largest of the move's exams from position `at` onwards into that position."""
    largest = at
    for other in range(at + 1, length):
        if model.size[move.exam[other]] > model.size[move.exam[largest]]:
            largest = other
    move.exam[at], move.exam[largest] = move.exam[largest], move.exam[at]
    move.origin[at], move.origin[largest] = move.origin[largest], move.origin[at]
    move.goal[at], move.goal[largest] = move.goal[largest], move.goal[at]


@step
def _evict(model: Model, state: State, period: int, room: int, seated: int, length: int) -> int:
    """Add the room's earlier occupants to the move, to be seated again in the same period."""
    move = state.move
    for at in range(list_occupants(model.rooms, state, period, room)):
        if not in_move(move, seated, move.occupants[at]):
            length = add_to_move(move, length, move.occupants[at], period, period)
    return length


@step
def reseat(
    model: Model, state: State, length: int, first_room: int, limit: float
) -> tuple[int, int, bool]:
    """Seat the move's exams, largest first, until the energy passes `limit`.

    The first takes `first_room` unless that is NOWHERE. Return how many exams the move now has, how
    many of them are seated, and whether the energy stayed within the limit.
    """
    move, rooms = state.move, model.rooms
    # Only this many may evict others, or one move could go on to reseat a whole period.
    may_evict = length
    lifted = seated = 0
    while True:
        while lifted < length:
            _unseat(model, state, move.exam[lifted], move.origin[lifted])
            lifted += 1
        if energy(state.totals, state.fines) > limit:
            return length, seated, False
        if seated == length:
            return length, seated, True
        _bring_largest_forward(model, move, seated, length)
        exam, goal = move.exam[seated], move.goal[seated]
        given_room = first_room if seated == 0 else NOWHERE
        travellers = choose_rooms(model, state, exam, goal, given_room)
        occupy_listed(model, state, exam, goal, 1, travellers)
        seated += 1
        room = state.assignment[exam, ROOM]
        could_evict = seated <= may_evict and len(rooms.seats) > 1 and room != NOWHERE
        if could_evict and overcrowded(rooms, state, goal, room):
            length = _evict(model, state, goal, room, seated, length)


@step
def _undo_links(model: Model, state: State, exam: int, period: int, sign: int) -> None:
    """Put (+1) or take (-1) the cost of the exam's rooms on or off its own and others' accounts."""
    travellers = list_travellers(model, state, exam, period) if model.travel.in_use else 0
    charge_room_links(model, state, exam, period, sign, travellers)


@step
def _restore_links(model: Model, state: State, length: int) -> None:
    """Charge again what the old rooms of the move's exams cost beside those of other exams."""
    move = state.move
    # Of two exams with a cost between them, at least the first to be unseated was paying it.
    for at in range(length):
        if not move.had_link_cost[move.exam[at]]:
            state.seated_in[move.exam[at]] = move.origin[at]
    for at in range(length):
        if move.had_link_cost[move.exam[at]]:
            _undo_links(model, state, move.exam[at], move.origin[at], 1)


@step
def undo_reseat(model: Model, state: State, length: int, seated: int) -> None:
    """Give the move's exams their old rooms back. The first `seated` have to leave new ones.

    The caller restores the totals, so links are gone through only for exams that pay for some.
    """
    move = state.move
    for at in range(length):
        exam = move.exam[at]
        if at < seated:
            occupy_unpriced(model, state, exam, move.goal[at], -1)
            if model.links_rooms and state.room_link_cost[exam] > 0:
                _undo_links(model, state, exam, move.goal[at], -1)
        restore_rooms(state, exam)
        occupy_unpriced(model, state, exam, move.origin[at], 1)
        if model.links_rooms:
            state.seated_in[exam] = NOWHERE
    if model.links_rooms:
        _restore_links(model, state, length)
