"""One line of a person's own timetable, with what only they may see."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from timetabler.timetables.bookings import Booking
from timetabler.timetables.seats import EventSeats, OwnSeat, at_other_time, room_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    booking: Booking  # at the person's own time, and of their own length
    room: str
    seat: int = 0  # 0 if they have none of their own
    as_staff: bool = False

    @property
    def place(self) -> str:
        """Words such as "HALL, seat 12"."""
        return f"{self.room}, seat {self.seat}" if self.seat else self.room


def own_entry(
    person: str,
    booking: Booking,
    room: str,
    seats: EventSeats | None,
    names: Mapping[str, str] | None = None,
) -> Entry:
    """Return a booking as it is for one person, who is counted in this room."""
    if person in booking.attendants:
        return Entry(booking=booking, room=room, as_staff=True)
    if seats is None:
        return Entry(booking=booking, room=room)
    if alternative := seats.alternatives.get(person):
        moved, rooms = at_other_time(booking, alternative, names)
        if len(alternative.seats) == 1:
            return _in_seat(moved, alternative.seats[0])
        return Entry(booking=moved, room=rooms)
    if seat := seats.seats.get(person):
        return _in_seat(replace(booking, minutes=seat.minutes), seat)
    return Entry(booking=booking, room=room)  # a cohort has no seat of its own


def _in_seat(booking: Booking, seat: OwnSeat) -> Entry:
    """In a plan without rooms, a seat's number would mean nothing to a student."""
    return Entry(booking=booking, room=room_of(seat), seat=seat.number if seat.room else 0)
