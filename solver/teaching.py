"""What weekly classes and course sections have in common."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time
from typing import Any

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable, known
from solver.core.score import Violation
from solver.core.words import listed

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, slots=True)
class Meeting:
    """`day` is 0 on Monday."""

    day: int
    start: time
    minutes: int

    @property
    def span(self) -> tuple[int, int]:
        """In minutes after midnight."""
        start = 60 * self.start.hour + self.start.minute
        return start, start + self.minutes

    @property
    def hours(self) -> str:
        return "\N{EN DASH}".join(f"{at // 60 % 24:02}:{at % 60:02}" for at in self.span)


@dataclass(frozen=True, slots=True)
class Weeks:
    """A stretch of teaching. A term with a break in it has several."""

    first: date
    last: date


def check_placed(problem: Any, timetable: Timetable, noun: str) -> None:
    for code, placement in timetable.items():
        known("The timetable", noun, [code], problem.index)
        known(code, "time", [placement.period], problem.slot_index)
        known(code, "room", [room for room, _ in placement.seats], problem.room_index)


def broken_pins(problem: Any, timetable: Timetable) -> Iterator[Violation]:
    for pin in problem.pins:
        at = timetable.get(pin.exam)
        if at and at.period != pin.period:
            message = f"{pin.exam} is pinned to {pin.period}, but is in {at.period}."
            yield Violation("pin", True, message, (pin.exam,))
        if at and at.room and pin.rooms and at.room not in pin.rooms:
            message = f"{pin.exam} is pinned to {listed(pin.rooms)}, but is in {at.room}."
            yield Violation("pin", True, message, (pin.exam,))


def placed(event: Any, slot: str, room: str) -> Placement:
    return Placement(slot, ((room, event.size),) if room else ())


def carry_over(problem: Any, timetable: Timetable) -> Timetable:
    """What still makes sense of a timetable on other data."""
    return {
        event.code: placed(event, at.period, at.room if at.room in problem.room_index else "")
        for event in problem.events
        if (at := timetable.get(event.code)) and at.period in problem.slot_index
    }


def seat(
    problem: Any, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """New placements from each event's slot and room. A room is never given out twice."""
    placements = {}
    for code, (slot, rooms) in wanted.items():
        if len(rooms) != 1 or rooms[0] not in problem.room_index:
            raise ProblemError(f"Choose one of the plan's rooms for {code}.")
        placements[code] = placed(problem.events[problem.index[code]], slot, rooms[0])
    for code, mine in placements.items():
        for other, theirs in (timetable | placements).items():
            if (
                other != code
                and theirs.room == mine.room
                and problem.overlap(mine.period, theirs.period)
            ):
                raise ProblemError(f"{other} has {mine.room} then. Move it, or swap rooms with it.")
    return placements
