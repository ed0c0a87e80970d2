"""The records that timetables of every kind share."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

from solver.core.errors import ProblemError

MOST_WEIGHT = 100_000
SIDE_ROOMS = ("separate", "small-group")  # features that keep an exam room for special arrangements


@dataclass(frozen=True, slots=True)
class Placement:
    """An event's slot, and how many of its people sit in each room.

    The slot is a period, a weekly slot or a meeting pattern. In a roster it is a person.
    """

    period: str
    seats: tuple[tuple[str, int], ...] = ()

    @property
    def room(self) -> str:
        return self.seats[0][0] if self.seats else ""


Timetable = dict[str, Placement]  # by the event's code


@dataclass(frozen=True, slots=True)
class Pin:
    """The event stays in this slot and, if any are listed, within these rooms."""

    exam: str
    period: str
    rooms: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Room:
    code: str
    seats: int
    building: str = ""
    unavailable: tuple[str, ...] = ()
    penalty: int = 0
    features: tuple[str, ...] = ()

    @property
    def purpose(self) -> str:
        return next((kind for kind in SIDE_ROOMS if kind in self.features), "")


def with_pins(problem: Any, timetable: Timetable, pinned: Sequence[str]) -> Any:
    """The problem with these events pinned where the timetable has them."""
    pins = {pin.exam: pin for pin in problem.pins}
    for code in pinned:
        if placement := timetable.get(code):
            pins[code] = Pin(code, placement.period, tuple(room for room, _ in placement.seats))
    return replace(problem, pins=tuple(pins.values()))


def positions(records: Iterable[Any]) -> dict[str, int]:
    return {record.code: at for at, record in enumerate(records)}


def distinct(what: str, codes: Iterable[str]) -> set[str]:
    listed = list(codes)
    found = set(listed)
    if len(found) < len(listed):
        raise ProblemError(f"{what} {Counter(listed).most_common(1)[0][0]} is listed twice.")
    return found


def known(owner: str, what: str, codes: Iterable[str], held: Container[str]) -> None:
    for code in codes:
        if code not in held:
            raise ProblemError(f"{owner} names the {what} {code}, which does not exist.")


def check_weights(weights: Any) -> None:
    for name in (each.name for each in fields(weights)):
        if not 0 <= (value := getattr(weights, name)) <= MOST_WEIGHT:
            raise ProblemError(f"{name} is {value}: use 0 to {MOST_WEIGHT:,}.")


class Indexed:
    """The position of each code among a problem's `events`, `slots` and `rooms`."""

    @cached_property
    def index(self: Any) -> dict[str, int]:
        return positions(self.events)

    @cached_property
    def slot_index(self: Any) -> dict[str, int]:
        return positions(self.slots)

    @cached_property
    def room_index(self: Any) -> dict[str, int]:
        return positions(self.rooms)
