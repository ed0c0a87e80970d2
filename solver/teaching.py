"""What weekly classes and course sections have in common."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from datetime import date, time
from typing import TypeVar

from solver.core.one_room import OneRoomProblem, SizedEvent
from solver.core.placements import Placement, Timetable, known

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
Event = TypeVar("Event")


@dataclass(frozen=True, slots=True)
class Meeting:
    """A time in the week. `day` is 0 on Monday."""

    day: int
    start: time
    minutes: int

    @property
    def span(self) -> tuple[int, int]:
        """Its start and end, in minutes after midnight."""
        start = 60 * self.start.hour + self.start.minute
        return start, start + self.minutes

    @property
    def hours(self) -> str:
        """Its start and end, as people write them."""
        start, end = self.span
        return f"{_clock_time(start)}\N{EN DASH}{_clock_time(end)}"


def _clock_time(minutes: int) -> str:
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


@dataclass(frozen=True, slots=True)
class Weeks:
    """A stretch of teaching. A term with a break in it has several."""

    first: date
    last: date


def check_codes(problem: OneRoomProblem, timetable: Timetable, noun: str) -> None:
    """Refuse a timetable that names an event, a slot or a room that the problem lacks."""
    for code, placement in timetable.items():
        known("The timetable", noun, [code], problem.index)
        known(code, "time", [placement.slot], problem.slot_index)
        known(code, "room", [room for room, _ in placement.seats], problem.room_index)


def crowded_events(options: Mapping[Event, Collection[Hashable]]) -> tuple[Event, ...]:
    """Return events that have fewer slots between them than their number, if there are any.

    `options` has each event's slots. The events that a failed search for an augmenting path
    reaches are such a set, by Hall's theorem.
    """
    holders: dict[Hashable, Event] = {}

    def find_slot(event: Event, tried: set[Hashable]) -> bool:
        for slot in options[event]:
            if slot not in holders:
                holders[slot] = event
                return True
        for slot in options[event]:
            if slot not in tried:
                tried.add(slot)
                if find_slot(holders[slot], tried):
                    holders[slot] = event
                    return True
        return False

    for event in options:
        tried: set[Hashable] = set()
        if not find_slot(event, tried):
            reached = {event, *(holders[slot] for slot in tried)}
            return tuple(code for code in options if code in reached)
    return ()


def placed(event: SizedEvent, slot: str, room: str) -> Placement:
    """Return the placement of a whole event in one room, or in none if `room` is empty."""
    if not room:
        return Placement(slot)
    return Placement(slot, seats=((room, event.size),))
