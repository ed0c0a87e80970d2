"""People's own seats, in a kind of plan that gives them out."""

from collections.abc import Mapping
from typing import Protocol


class OwnSeat(Protocol):
    """Where one person sits, and for how long. It may show a special arrangement."""

    @property
    def room(self) -> str: ...

    @property
    def number(self) -> int: ...

    @property
    def minutes(self) -> int: ...


class EventSeats(Protocol):
    @property
    def seats(self) -> Mapping[str, OwnSeat]: ...

    def shares(self) -> Mapping[str, str]:
        """Return the room that each person is counted in, which shows no special arrangement."""


Seats = Mapping[str, EventSeats]  # by the event's code


def place_of(seat: OwnSeat) -> str:
    """Return words such as "HALL, seat 12"."""
    return f"{seat.room}, seat {seat.number}" if seat.room else f"Seat {seat.number}"
