"""How many students sit in each room at each sitting. The sheets take far longer to make."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from solver.core.words import counted
from solver.rosters.invigilation import UNNAMED
from timetabler.kinds.exams.seating import seating_of
from timetabler.timetables.bookings import buildings_of
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of
from timetabler.timetables.working import live_timetable
from timetabler.wording import natural


@dataclass(kw_only=True, slots=True)
class RoomUse:
    """One room in one sitting."""

    start: datetime
    room: str
    building: str
    size: int | None  # None in a plan without rooms
    students: int = 0
    exams: list[str] = field(default_factory=list)  # by title or, without one, by code
    extra_desks: int = 0
    crowded: bool = False  # a spaced exam lacks some of its gaps
    has_alternatives: bool = False

    @property
    def names(self) -> str:
        names = "; ".join(self.exams)
        return f"{len(self.exams)} exams: {names}" if len(self.exams) > 1 else names

    @property
    def remark(self) -> str:
        remarks = []
        if self.extra_desks:
            remarks.append(counted(self.extra_desks, "extra desk"))
        if self.crowded:
            remarks.append("too few gaps")
        if self.has_alternatives:
            remarks.append("with alternative sittings")
        return ", ".join(remarks)


@dataclass(frozen=True, kw_only=True)
class RoomRow:
    """A room's day. It has a cell for each sitting, which is None while the room is empty."""

    first: RoomUse
    cells: list[RoomUse | None]


def room_uses(timetable: Timetable) -> list[RoomUse]:
    """Return every room in every sitting in which it is used, in the order of time and room."""
    return _room_uses(timetable, timetable.updated, live_timetable(timetable.plan))


@lru_cache(maxsize=4)
def _room_uses(timetable: Timetable, updated: datetime, live: Timetable | None) -> list[RoomUse]:
    """`updated` and `live`, whose seats a draft starts from, only keep the cache up to date."""
    seating = seating_of(timetable)
    rooms = problem_of(timetable.plan, timetable.snapshot_id).rooms
    sizes = {room.code: room.seats for room in rooms}
    buildings = buildings_of(rooms)
    uses: dict[tuple[datetime, str], RoomUse] = {}

    def use_of(start: datetime, room: str) -> RoomUse:
        key = start, room or UNNAMED
        if key not in uses:
            building = buildings.get(room, "")
            uses[key] = RoomUse(start=start, room=key[1], building=building, size=sizes.get(room))
        return uses[key]

    for exam in bookings_of(timetable):
        if not exam.needs_room:
            continue
        sitting = seating[exam.code]
        name = exam.title or f"Exam {exam.codes}"
        for start, seats in sitting.seats_in_use():
            held = list(seats)
            for room, students in Counter(seat.room for seat in held).items():
                use = use_of(start, room)
                use.students += students
                use.has_alternatives |= start != sitting.start
                if name not in use.exams:
                    use.exams.append(name)
            for seat in held:
                if seat.number > sizes.get(seat.room, seat.number):
                    use_of(start, seat.room).extra_desks += 1
        for room in sitting.crowded:
            use_of(exam.start, room).crowded = True
    return sorted(uses.values(), key=lambda use: (use.start, natural(use.room)))


def students_at_each_start(uses: Iterable[RoomUse]) -> dict[datetime, int]:
    students: Counter[datetime] = Counter()
    for use in uses:
        students[use.start] += use.students
    return dict(students)


def room_rows(uses: Iterable[RoomUse], starts: Sequence[datetime]) -> list[RoomRow]:
    """Return a row for each room, with the rooms of a building together."""
    by_room: dict[str, dict[datetime, RoomUse]] = {}
    for use in sorted(uses, key=lambda use: (natural(use.building), natural(use.room))):
        by_room.setdefault(use.room, {})[use.start] = use
    return [
        RoomRow(first=next(iter(own.values())), cells=[own.get(start) for start in starts])
        for own in by_room.values()
    ]


def in_parts(uses: Iterable[RoomUse], most_students: int) -> list[list[RoomUse]]:
    """Divide the uses, in their order, so that no part of several rooms has more students."""
    parts: list[list[RoomUse]] = [[]]
    students = 0
    for use in uses:
        if parts[-1] and students + use.students > most_students:
            parts.append([])
            students = 0
        parts[-1].append(use)
        students += use.students
    return parts
