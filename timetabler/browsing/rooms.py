"""How full each room is in each slot, and what is in it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.core.paginator import Paginator

from solver.core.placements import Room
from timetabler.browsing.reading import Entry, Reading
from timetabler.browsing.subjects import ROOM
from timetabler.searching import Query
from timetabler.timetables.frames import Target
from timetabler.wording import natural, some_of

ROOMS_ON_A_PAGE = 32
SLOTS_ON_A_PAGE = 42
LEVELS = 5
TITLES_NAMED = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class RoomUse:
    """One room in one slot."""

    room: Room
    target: Target
    entries: Sequence[Entry]
    taken: int

    @property
    def closed(self) -> bool:
        return self.target.code in self.room.unavailable

    @property
    def level(self) -> int:
        """How full it is, from 0 to LEVELS. A room of unknown size is full with anything in it."""
        if not self.room.seats or not self.taken:
            return LEVELS if self.entries else 0
        return min(math.ceil(LEVELS * self.taken / self.room.seats), LEVELS)

    @property
    def look(self) -> str:
        """Its class in the picture of the whole season."""
        if any(entry.broken for entry in self.entries):
            return "broken"
        return "closed" if self.closed else f"level-{self.level}"

    @property
    def tooltip(self) -> str:
        titles = some_of([entry.title for entry in self.entries], TITLES_NAMED)
        return f"{self.target.label}: {self.words}\n{titles}".strip()

    @property
    def words(self) -> str:
        if self.closed:
            return "Closed"
        if not self.taken and not self.entries:
            return f"{self.room.seats:,} seats free" if self.room.seats else "Free"
        return f"{self.taken:,} of {self.room.seats:,} seats" if self.room.seats else "In use"


def by_sittings(reading: Reading, asked: Mapping[str, str]) -> dict[str, object]:
    """Return the context of browsing/rooms.html: the rooms in one day's slots, or in many."""
    query = Query(asked.get("find", ""), unfinished=True)
    rooms = [room for room in reading.problem.rooms if query.matches([room.code, room.building])]
    if asked.get(ROOM) in reading.problem.room_index:
        rooms = [room for room in rooms if room.code == asked[ROOM]]
    rooms.sort(key=lambda room: (-room.seats, natural(room.code)))
    page = Paginator(rooms, ROOMS_ON_A_PAGE).get_page(asked.get("page"))

    if day := day_asked(reading, asked):
        targets = targets_by_day(reading)[day]
        return {"page": page, "day": day, **_one_day(reading, list(page), targets)}
    return {"page": page, **_many_days(reading, list(page), asked)}


def day_asked(reading: Reading, asked: Mapping[str, str]) -> str:
    """Return the label of the row that `day` names, if any. Older addresses add the year."""
    words = f"{asked.get('day', '')} "
    return next((label for label in targets_by_day(reading) if words.startswith(f"{label} ")), "")


def _one_day(reading: Reading, rooms: list[Room], targets: list[Target]) -> dict[str, object]:
    uses = uses_of(reading, rooms=rooms, targets=targets)
    return {
        "targets": targets,
        "rows": [(room, [uses[room.code, target.code] for target in targets]) for room in rooms],
        "roomless": _without_rooms(reading, targets),
    }


def _many_days(reading: Reading, rooms: list[Room], asked: Mapping[str, str]) -> dict[str, object]:
    """Where a day lacks a sitting that others have, None keeps its place."""
    frame = reading.frame
    days_on_a_page = max(SLOTS_ON_A_PAGE // len(frame.columns), 1)
    days = Paginator(reading.days, days_on_a_page).get_page(asked.get("days"))
    shown = frame.rows[days.start_index() - 1 : days.end_index()]
    targets = [target for _, boxes in shown for box in boxes for target in box]
    uses = uses_of(reading, rooms=rooms, targets=targets)
    rows = []
    for room in rooms:
        own = [
            [uses[room.code, box[0].code] if box else None for box in boxes] for _, boxes in shown
        ]
        rows.append((room, own))
    headings = [(label, day) for (label, _), day in zip(shown, days, strict=True)]
    return {"rows": rows, "days": days, "headings": headings}


def targets_by_day(reading: Reading) -> dict[str, list[Target]]:
    """Return the targets in each row of the editor's frame. In a weekly one, a row is a time.

    There are none if its tiles are hours, since nothing can be dropped on those.
    """
    rows = [] if reading.frame.undrawn else reading.frame.rows
    return {label: [target for box in row for target in box] for label, row in rows}


def uses_of(
    reading: Reading, *, rooms: Sequence[Room], targets: Sequence[Target]
) -> dict[tuple[str, str], RoomUse]:
    """Return the use of these rooms on these targets, by the codes of both."""
    slots = {target.code for target in targets}
    codes = {room.code for room in rooms}
    events = [
        reading.problem.index[code]
        for code, placement in reading.placements.items()
        if placement.slot in slots and any(room in codes for room, _ in placement.seats)
    ]
    held = defaultdict(list)
    for entry in _once_each(reading.entries(events)):
        for room_code in entry.rooms:
            held[room_code, entry.target].append(entry.within(room_code))
    taken = reading.editor.seats_in_use(slots, codes)
    return {
        (room.code, target.code): RoomUse(
            room=room,
            target=target,
            entries=held[room.code, target.code],
            taken=taken[target.code, room.code],
        )
        for room in rooms
        for target in targets
    }


def _without_rooms(reading: Reading, targets: Sequence[Target]) -> list[tuple[Target, list[Entry]]]:
    """Return what has no room on each target, or nothing if there is no such event."""
    held: dict[str, list[Entry]] = {target.code: [] for target in targets}
    events = [
        reading.problem.index[code]
        for code, placement in reading.placements.items()
        if placement.slot in held and not placement.seats
    ]
    for entry in _once_each(reading.entries(events)):
        held[entry.target].append(entry)
    return [(target, held[target.code]) for target in targets] if events else []


def _once_each(entries: Sequence[Entry]) -> list[Entry]:
    """Keep one entry of an event that meets several times."""
    return list({entry.code: entry for entry in entries}.values())
