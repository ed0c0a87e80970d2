"""The records that timetables of every kind share."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, Protocol

from solver.core.errors import ProblemError

MOST_WEIGHT = 100_000
SIDE_ROOMS = ("separate", "small-group")  # features that keep an exam room for special arrangements


class Record(Protocol):
    """Any dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Any]]


class Coded(Protocol):
    """A record that others refer to by its code."""

    @property
    def code(self) -> str: ...


@dataclass(frozen=True, slots=True)
class Placement:
    """An event's slot, and how many of its people sit in each room.

    The slot is a period, a weekly slot or a meeting pattern. In a roster it is a person.
    Only a section has `students`, since the search chooses them.
    """

    slot: str
    seats: tuple[tuple[str, int], ...] = ()
    students: tuple[str, ...] = ()

    @property
    def period(self) -> str:
        """The slot, by the name that it has in an exam timetable."""
        return self.slot

    @property
    def room(self) -> str:
        """The first room, or "" if there is none."""
        return self.seats[0][0] if self.seats else ""

    def is_where(self, other: "Placement | None") -> bool:
        """Return whether both have the same slot and seats, whatever their students."""
        return other is not None and (self.slot, self.seats) == (other.slot, other.seats)


Timetable = dict[str, Placement]  # by the event's code


def changed_events(before: Timetable, after: Timetable) -> set[str]:
    """Return the events that two timetables do not place alike."""
    changed = before.keys() - after.keys()
    for code, placement in after.items():
        old = before.get(code)
        if old is not placement and old != placement:  # the first test is far quicker
            changed.add(code)
    return changed


@dataclass(frozen=True, slots=True)
class Pin:
    """The event stays in this slot and, if any are listed, within these rooms."""

    event: str
    slot: str
    rooms: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Room:
    """A room. `unavailable` lists the slots in which it is closed.

    Only exams read the fields after `features`.
    """

    code: str
    seats: int
    building: str = ""
    unavailable: tuple[str, ...] = ()
    penalty: int = 0
    features: tuple[str, ...] = ()
    spaced_seats: int = 0  # with a gap between students; 0 stands for every other seat
    reserved: bool = False  # for the exams that ask for it
    campus: str = ""
    latitude: float | None = None
    longitude: float | None = None

    @property
    def purpose(self) -> str:
        """The one of `SIDE_ROOMS` that the room is kept for, or "" if it is an ordinary room."""
        return next((kind for kind in SIDE_ROOMS if kind in self.features), "")


def positions(records: Iterable[Coded]) -> dict[str, int]:
    """Return each record's position, by its code."""
    return {record.code: at for at, record in enumerate(records)}


def distinct(what: str, codes: Iterable[str]) -> set[str]:
    """Return the codes as a set, and refuse any that is listed twice."""
    listed = list(codes)
    found = set(listed)
    if len(found) < len(listed):
        raise ProblemError(f"{what} {Counter(listed).most_common(1)[0][0]} is listed twice.")
    return found


def known(owner: str, what: str, codes: Iterable[str], existing: Container[str]) -> None:
    """Refuse the first of the codes that does not exist."""
    for code in codes:
        if code not in existing:
            raise ProblemError(f"{owner} names the {what} {code}, which does not exist.")


def check_weights(weights: Record) -> None:
    """Refuse a weight that is negative or too large."""
    for field in fields(weights):
        value = getattr(weights, field.name)
        if not 0 <= value <= MOST_WEIGHT:
            raise ProblemError(f"{field.name} is {value}: use 0 to {MOST_WEIGHT:,}.")


class _HasRecords(Protocol):
    @property
    def events(self) -> Sequence[Coded]: ...

    @property
    def slots(self) -> Sequence[Coded]: ...

    @property
    def rooms(self) -> Sequence[Coded]: ...


class Indexed:
    """The position of each code among a problem's `events`, `slots` and `rooms`."""

    @cached_property
    def index(self: _HasRecords) -> dict[str, int]:
        return positions(self.events)

    @cached_property
    def slot_index(self: _HasRecords) -> dict[str, int]:
        return positions(self.slots)

    @cached_property
    def room_index(self: _HasRecords) -> dict[str, int]:
        return positions(self.rooms)
