"""People's own seats, in a kind of plan that gives them out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Protocol

from solver.core.words import listed
from timetabler.timetables.bookings import Booking, Clash
from timetabler.wording import NO_ROOM_NEEDED

MAY_MOVE = "clash: may be sat at another time"  # which is all that a viewer is told


class OwnSeat(Protocol):
    """Where one person sits, and for how long. It may show a special arrangement."""

    @property
    def room(self) -> str: ...

    @property
    def number(self) -> int:
        """It is 0 in an event that needs no room."""

    @property
    def minutes(self) -> int: ...


class OwnAlternative(Protocol):
    """Another time for somebody who has a clash. All but the clash may show an arrangement."""

    @property
    def clashes_with(self) -> Sequence[str]: ...

    @property
    def start(self) -> datetime | None:
        """It is None, and there are no seats, if no time could be found."""

    @property
    def seats(self) -> Sequence[OwnSeat]: ...


class EventSeats(Protocol):
    @property
    def seats(self) -> Mapping[str, OwnSeat]: ...

    @property
    def alternatives(self) -> Mapping[str, OwnAlternative]: ...

    def shares(self) -> Mapping[str, str]:
        """Return the room that each person is counted in, which shows no special arrangement."""


Seats = Mapping[str, EventSeats]  # by the event's code


def room_of(seat: OwnSeat) -> str:
    return seat.room if seat.number else NO_ROOM_NEEDED


def place_of(seat: OwnSeat) -> str:
    """Return words such as "HALL, seat 12"."""
    if not seat.number:
        return NO_ROOM_NEEDED
    return f"{seat.room}, seat {seat.number}" if seat.room else f"Seat {seat.number}"


def with_a_clash(seats: Seats) -> set[tuple[str, str]]:
    """Return each person who has a clash, with the code of each event of it."""
    return {
        (person, each)
        for code, event in seats.items()
        for person, alternative in event.alternatives.items()
        for each in (code, *alternative.clashes_with)
    }


def clash_note(own: Booking) -> str:
    """Say what became of a clash in somebody's own copy of a booking, if it has one."""
    if own.clash is None:
        return ""
    return "alternative sitting" if own.has_time else "clash: no other time was found"


def at_other_time(
    booking: Booking, alternative: OwnAlternative, names: Mapping[str, str] | None = None
) -> tuple[Booking, str]:
    """Return the booking as it is for somebody who has this alternative, and their rooms.

    `names` has what to call the other events of the clash, in place of their codes.
    """
    names = names or {}
    clash = Clash(
        planned=booking.when,
        others=listed([names.get(code, code) for code in alternative.clashes_with]),
        settled=alternative.start is not None,
    )
    if alternative.start is None:
        return replace(booking, clash=clash), ""
    minutes = alternative.seats[0].minutes
    rooms = ", ".join(dict.fromkeys(map(room_of, alternative.seats)))
    return replace(booking, clash=clash, start=alternative.start, minutes=minutes), rooms
