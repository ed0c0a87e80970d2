"""The current release of a plan, laid out once in each process so that pages only look it up."""

import threading
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from django.http import Http404

from solver.exams.seats import Seating
from timetabler.publishing.models import Release
from timetabler.publishing.seating import seating_of
from timetabler.timetables.bookings import Booking, Diary, diaries
from timetabler.timetables.displays import bookings_of

_laying_out = threading.Lock()  # so that a crowd waits for one reader


@dataclass(frozen=True)
class Edition:
    number: int
    at: datetime
    bookings: list[Booking]
    diaries: dict[str, Diary]
    seating: Seating

    def own(self, person: str) -> Diary:
        """With the person's own room, seat and length, which only they may see."""
        return [self._seated(person, *each) for each in self.diaries.get(person, ())]

    def _seated(self, person: str, booking: Booking, room: str) -> tuple[Booking, str]:
        if not self.seating:
            return booking, room
        seat = self.seating[booking.code].seats[person]
        place = f"{seat.room}, seat {seat.number}" if seat.room else ""
        return replace(booking, minutes=seat.minutes), place


def current_edition(plan_id: int) -> Edition:
    found = Release.objects.filter(plan_id=plan_id).values_list("pk", "at").first()
    if found is None:
        raise Http404
    with _laying_out:
        return _edition(*found)


@lru_cache(maxsize=8)
def _edition(release_id: int, at: datetime) -> Edition:
    release = Release.objects.get(pk=release_id)
    bookings = bookings_of(release.timetable)
    return Edition(release.number, at, bookings, diaries(bookings), seating_of(release.timetable))
