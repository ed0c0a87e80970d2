"""The events that a change of timetable has spread over more rooms."""

from collections.abc import Iterable

from solver.core.placements import Room, Timetable
from solver.core.words import listed


def new_splits(before: Timetable, after: Timetable, rooms: Iterable[Room]) -> dict[str, str]:
    """Return a sentence for each event that is split over more rooms than before, by its code."""
    building_of = {room.code: room.building for room in rooms}
    sentences = {}
    for code, placement in sorted(after.items()):
        if code not in before or len(placement.seats) <= max(len(before[code].seats), 1):
            continue
        numbers = " + ".join(f"{seats:,}" for _, seats in placement.seats)
        used = [room for room, _ in placement.seats]
        buildings = {building_of[room] for room in used} - {""}
        apart = ", in different buildings" if len(buildings) > 1 else ""
        sentences[code] = f"{code} is now split {numbers} over {listed(used)}{apart}."
    return sentences
