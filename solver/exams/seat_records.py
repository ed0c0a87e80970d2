"""Who sits where in each exam. Releases store these records by field name."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain

from solver.exams.room_shares import Shares, by_ranges

NO_SEAT = 0  # the number of every seat in an exam that needs no room


@dataclass(frozen=True, slots=True)
class Seat:
    """`minutes` is the student's own length. A plan without rooms has one that is called ""."""

    room: str
    number: int
    minutes: int


@dataclass(frozen=True, slots=True)
class Alternative:
    """Another time for somebody who has a clash. It has no `start` if none could be found.

    A student has one seat, and a cohort has one for each of its students.
    """

    clashes_with: tuple[str, ...]  # the other exams of the clash
    start: datetime | None = None
    seats: tuple[Seat, ...] = ()


@dataclass(frozen=True)
class Sitting:
    """An exam's seats by student, with the period and the rooms that they were given out for.

    `counted_in` gives the exam's own room for each student who sits in a side room or at another
    time instead. A student is in either `seats` or `alternatives`.
    """

    start: datetime
    rooms: tuple[tuple[str, int], ...]
    seats: dict[str, Seat] = field(default_factory=dict)
    counted_in: dict[str, str] = field(default_factory=dict)
    minutes: int = 0  # without extra time; 0 in a seating that was stored without it
    unlisted: list[Seat] = field(default_factory=list)  # kept for students who are only counted
    alternatives: dict[str, Alternative] = field(default_factory=dict)  # by student or cohort
    crowded: list[str] = field(default_factory=list)  # rooms that could not keep every gap
    by_surname: bool = False  # its rooms were first filled in order of surname, and not of code

    def shares(self) -> Shares:
        """Return the room that each student is counted in, which shows no special arrangement."""
        own_rooms = dict(self.rooms)
        # Seatings that were stored without `counted_in` always went by ranges.
        shares = by_ranges(self.seats, self.rooms)
        for student, seat in self.seats.items():
            if seat.room in own_rooms:
                shares[student] = seat.room
        return shares | self.counted_in

    def seats_in_use(self) -> Iterator[tuple[datetime, Iterable[Seat]]]:
        """Yield the exam's start with its seats, and then those of each alternative."""
        yield self.start, _real(chain(self.seats.values(), self.unlisted))
        for alternative in self.alternatives.values():
            if alternative.start:
                yield alternative.start, _real(alternative.seats)


Seating = dict[str, Sitting]  # by exam


def _real(seats: Iterable[Seat]) -> Iterator[Seat]:
    return (seat for seat in seats if seat.number != NO_SEAT)
