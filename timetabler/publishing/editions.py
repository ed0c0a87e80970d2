"""The current release of a plan, unpacked once in each process so that pages only look it up."""

import threading
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache

from django.http import Http404

from timetabler.publishing.entries import Entry, own_entry
from timetabler.publishing.models import Release
from timetabler.publishing.picking import Choices
from timetabler.publishing.public_list import PublicList
from timetabler.timetables.bookings import Booking, DateRange, Diary, buildings_of, diaries
from timetabler.timetables.displays import Display, bookings_of, display_for
from timetabler.timetables.models import Timetable
from timetabler.timetables.seats import Seats
from timetabler.timetables.store import problem_of

_unpacking = threading.Lock()  # so that a crowd of readers waits for the first one


@dataclass(frozen=True, kw_only=True)
class Edition:
    """A release in the form that its readers need."""

    plan_id: int
    number: int
    at: datetime
    bookings: list[Booking]
    diaries: dict[str, Diary]
    seats: Seats  # empty in a kind that gives none out
    buildings: dict[str, str]  # by room
    display: Display

    def diary_of(self, person: str) -> list[Entry]:
        """Return a person's diary with what only they may see, such as their seat."""
        entries = [
            own_entry(person, booking, room, self.seats.get(booking.code), self.names)
            for booking, room in self.diaries.get(person, [])
        ]
        return sorted(entries, key=lambda entry: entry.booking.start)

    @cached_property
    def names(self) -> dict[str, str]:
        """What a reader calls each event, by its code."""
        return {booking.code: booking.title or booking.codes for booking in self.bookings}

    @cached_property
    def term(self) -> tuple[DateRange, ...]:
        """The stretches of teaching, from a meeting that is held all through them, if one is."""
        return next((booking.term for booking in self.bookings if not booking.weeks), ())

    @cached_property
    def public_list(self) -> PublicList:
        return PublicList(self.bookings, self.buildings)

    @cached_property
    def choices(self) -> Choices:
        return Choices(self.bookings, self.buildings)


def current_edition(plan_id: int) -> Edition:
    current = Release.objects.filter(plan_id=plan_id).values_list("pk", "at").first()
    if current is None:
        raise Http404
    release_id, published_at = current
    with _unpacking:
        return _edition(release_id, published_at)


@lru_cache(maxsize=8)
def _edition(release_id: int, published_at: datetime) -> Edition:
    """Unpack a release. Its time is in the cache's key because a database can use an id again."""
    release = Release.objects.defer("seating").get(pk=release_id)
    return edition_of(release.timetable, number=release.number, at=published_at)


def edition_of(timetable: Timetable, *, number: int, at: datetime) -> Edition:
    """Unpack a timetable as the release that it is, or would be."""
    bookings = bookings_of(timetable)
    display = display_for(timetable)
    return Edition(
        plan_id=timetable.plan_id,
        number=number,
        at=at,
        bookings=bookings,
        diaries=diaries(bookings),
        seats=display.seats(timetable) if display.seats else {},
        display=display,
        buildings=buildings_of(problem_of(timetable.plan, timetable.snapshot_id).rooms),
    )
