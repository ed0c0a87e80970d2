"""The current release of a plan, unpacked once in each process so that pages only look it up."""

import threading
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from django.http import Http404

from timetabler.publishing.models import Release
from timetabler.publishing.publishers import Personaliser, publisher_of
from timetabler.timetables.bookings import Booking, Diary, diaries
from timetabler.timetables.displays import bookings_of

_unpacking = threading.Lock()  # so that a crowd of readers waits for the first one


@dataclass(frozen=True, kw_only=True)
class Edition:
    """A release in the form that its readers need."""

    number: int
    at: datetime
    bookings: list[Booking]
    diaries: dict[str, Diary]
    personalise: Personaliser

    def diary_of(self, person: str) -> Diary:
        """Return a person's diary with what only they may see, such as their seat."""
        return self.personalise(person, self.diaries.get(person, []))


def current_edition(plan_id: int) -> Edition:
    current = Release.objects.filter(plan_id=plan_id).values_list("pk", "at").first()
    if current is None:
        raise Http404
    release_id, published_at = current
    with _unpacking:
        return _edition(release_id, published_at)


def previous_edition(plan_id: int, edition: Edition) -> Edition | None:
    releases = Release.objects.filter(plan_id=plan_id, number__lt=edition.number)
    if (previous := releases.values_list("pk", "at").first()) is None:
        return None
    with _unpacking:
        return _edition(*previous)


@lru_cache(maxsize=8)
def _edition(release_id: int, published_at: datetime) -> Edition:
    """Unpack a release. Its time is in the cache's key because a database can use an id again."""
    release = Release.objects.get(pk=release_id)
    bookings = bookings_of(release.timetable)
    return Edition(
        number=release.number,
        at=published_at,
        bookings=bookings,
        diaries=diaries(bookings),
        personalise=publisher_of(release.plan).personaliser(release),
    )
