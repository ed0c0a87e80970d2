"""The current release of a plan, laid out once in each process so that pages only look it up."""

import threading
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from django.http import Http404

from timetabler.publishing.models import Release
from timetabler.timetables.bookings import Booking, Diary, diaries
from timetabler.timetables.layouts import bookings_of

_laying_out = threading.Lock()  # so that a crowd waits for one reader


@dataclass(frozen=True)
class Edition:
    number: int
    at: datetime
    bookings: list[Booking]
    diaries: dict[str, Diary]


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
    return Edition(release.number, at, bookings, diaries(bookings))
