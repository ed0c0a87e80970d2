"""Finding rooms for the exams of a move, and putting them back if it is refused."""

from solver.core.compiled import step
from solver.exams.board.model import NOWHERE, Model
from solver.exams.board.rooms import choose, list_occupants, occupy, troubled
from solver.exams.board.state import COLUMNS, ROOM, Move, State, energy, enlist, listed


@step
def _unseat(model: Model, state: State, exam: int, period: int) -> None:
    occupy(model.rooms, state, exam, period, -1)
    for column in range(ROOM, COLUMNS):
        state.move.before[exam, column] = state.assignment[exam, column]
        state.assignment[exam, column] = NOWHERE


@step
def _largest_to(model: Model, move: Move, at: int, length: int) -> None:
    best = at
    for other in range(at + 1, length):
        if model.size[move.exam[other]] > model.size[move.exam[best]]:
            best = other
    move.exam[at], move.exam[best] = move.exam[best], move.exam[at]
    move.origin[at], move.origin[best] = move.origin[best], move.origin[at]
    move.goal[at], move.goal[best] = move.goal[best], move.goal[at]


@step
def _evict(model: Model, state: State, period: int, room: int, seated: int, length: int) -> int:
    """Add the room's earlier occupants to the move, to be seated again in the same period."""
    move = state.move
    for at in range(list_occupants(model.rooms, state, period, room)):
        if not listed(move, seated, move.occupants[at]):
            length = enlist(move, length, move.occupants[at], period, period)
    return length


@step
def reseat(
    model: Model, state: State, length: int, first: int, limit: float
) -> tuple[int, int, bool]:
    """Seat the move's exams, largest first, until the energy passes `limit`.

    Returns how many exams the move now has, how many of them are seated, and whether it went well.
    """
    move, rooms, own = state.move, model.rooms, length
    lifted = seated = 0
    while True:
        while lifted < length:
            _unseat(model, state, move.exam[lifted], move.origin[lifted])
            lifted += 1
        if energy(state.totals, state.fines) > limit:
            return length, seated, False
        if seated == length:
            return length, seated, True
        _largest_to(model, move, seated, length)
        exam, goal = move.exam[seated], move.goal[seated]
        choose(rooms, state, exam, model.size[exam], goal, first if seated == 0 else NOWHERE)
        occupy(rooms, state, exam, goal, 1)
        seated += 1
        room = state.assignment[exam, ROOM]
        if seated <= own and len(rooms.seats) > 1 and troubled(rooms, state, goal, room):
            length = _evict(model, state, goal, room, seated, length)


@step
def undo_reseat(model: Model, state: State, length: int, seated: int) -> None:
    move = state.move
    for at in range(length):
        exam = move.exam[at]
        if at < seated:
            occupy(model.rooms, state, exam, move.goal[at], -1)
        for column in range(ROOM, COLUMNS):
            state.assignment[exam, column] = move.before[exam, column]
        occupy(model.rooms, state, exam, move.origin[at], 1)
