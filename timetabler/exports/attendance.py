"""Where each person of a timetable is, as far as a role may see it."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from timetabler.publishing.entries import Entry, own_entry
from timetabler.timetables.bookings import Booking, by_event
from timetabler.timetables.displays import alternatives_of, display_of, seated_bookings_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.seats import MAY_MOVE, Seats, clash_note, with_a_clash


class Presence(NamedTuple):
    """One person at one meeting."""

    person: str
    entry: Entry
    note: str  # of a clash


class Attendance:
    """Seats, extra time and other sittings can show special arrangements.

    Without `with_private`, everybody therefore has the event's own time and no seat.
    """

    def __init__(self, timetable: Timetable, *, with_private: bool) -> None:
        self.bookings = seated_bookings_of(timetable)
        self._seats: Seats = {}
        self._clashing: set[tuple[str, str]] = set()
        seats_of = display_of(timetable.plan).seats
        if seats_of and with_private:
            self._seats = seats_of(timetable)
        elif seats_of and alternatives_of(timetable):
            self._clashing = with_a_clash(seats_of(timetable))

    @cached_property
    def meetings(self) -> dict[str, list[Booking]]:
        """Each event's meetings, by its code."""
        return by_event(self.bookings)

    def at(self, booking: Booking) -> Iterator[Presence]:
        """Yield everybody who is at a meeting."""
        for person, room in booking.seated():
            yield self._presence(person, booking, room)

    def of(self, person: str, *, event: str | None = None) -> list[Presence]:
        """Return a person's or a cohort's meetings in time order, or only those of one event."""
        found = []
        for booking in self.bookings if event is None else self.meetings.get(event, []):
            if person in booking.people or person in booking.staff:
                found.append(self._presence(person, booking, booking.room_of(person)))
            elif person in booking.cohorts or person in booking.attendants:
                found.append(self._presence(person, booking, booking.rooms))
        return sorted(found, key=lambda presence: presence.entry.booking.start)

    def _presence(self, person: str, booking: Booking, room: str) -> Presence:
        entry = own_entry(person, booking, room, self._seats.get(booking.code))
        if (person, booking.code) in self._clashing:
            return Presence(person, entry, MAY_MOVE)
        return Presence(person, entry, clash_note(entry.booking))
