"""Making and keeping the placements of weekly classes."""

from collections.abc import Mapping, Sequence

from solver.classes.records import ClassProblem
from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.teaching import placed


def carry_over(problem: ClassProblem, timetable: Timetable) -> Timetable:
    """Return the timetable without the events, slots and rooms that the problem no longer has."""
    kept = {}
    for event in problem.events:
        placement = timetable.get(event.code)
        if placement and placement.slot in problem.slot_index:
            room = placement.room if placement.room in problem.room_index else ""
            kept[event.code] = placed(event, placement.slot, room)
    return kept


def seat(
    problem: ClassProblem, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """Return placements for the slots and rooms that a user chose. Refuse a room that is taken."""
    placements = {}
    for code, (slot, rooms) in wanted.items():
        if len(rooms) != 1 or rooms[0] not in problem.room_index:
            raise ProblemError(f"Choose one of the plan's rooms for {code}.")
        placements[code] = placed(problem.events[problem.index[code]], slot, rooms[0])
    for code, mine in placements.items():
        for other, theirs in (timetable | placements).items():
            same_room = other != code and theirs.room == mine.room
            if same_room and problem.overlap(mine.slot, theirs.slot):
                raise ProblemError(f"{other} has {mine.room} then. Move it, or swap rooms with it.")
    return placements
