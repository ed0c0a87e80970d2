"""Which exams are in a room, kept as a doubly linked ring for each room in each period."""

from solver.core.compiled import step
from solver.core.compiled.vectors import unsigned
from solver.exams.board.model import Rooms
from solver.exams.board.state import NEXT, PERIOD, PREVIOUS, State


@step
def _room_node(rooms: Rooms, period: int, room: int) -> int:
    return unsigned(period * len(rooms.seats) + room)


@step
def _part_node(rooms: Rooms, exam: int, part: int) -> int:
    return unsigned(rooms.closed.size + exam * rooms.most_per_exam + part)


@step
def enter_room(rooms: Rooms, state: State, exam: int, part: int, period: int, room: int) -> None:
    """Put a part of the exam into the room's ring."""
    rings, node, head = state.rings, _part_node(rooms, exam, part), _room_node(rooms, period, room)
    following = rings[head, NEXT]
    rings[node, NEXT], rings[node, PREVIOUS] = following, head
    rings[head, NEXT] = rings[following, PREVIOUS] = node


@step
def leave_room(rooms: Rooms, state: State, exam: int, part: int) -> None:
    """Take a part of the exam out of its room's ring."""
    rings, node = state.rings, _part_node(rooms, exam, part)
    following, preceding = rings[node, NEXT], rings[node, PREVIOUS]
    rings[preceding, NEXT], rings[following, PREVIOUS] = following, preceding


@step
def list_occupants(rooms: Rooms, state: State, period: int, room: int) -> int:
    """List the room's placed exams in the move's `occupants`, and return how many there are."""
    head, found = _room_node(rooms, period, room), 0
    node = state.rings[head, NEXT]
    while node != head:
        exam = (node - rooms.closed.size) // rooms.most_per_exam
        if state.assignment[exam, PERIOD] == period:  # one that is only being tried has none
            state.move.occupants[found] = exam
            found += 1
        node = state.rings[node, NEXT]
    return found
