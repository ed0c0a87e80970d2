"""What each release changed for one person, and when.

Of an earlier release, only the meetings that the next one changed are kept in memory.
"""

import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from timetabler.publishing.entries import Entry, own_entry
from timetabler.publishing.models import Release
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import bookings_of, display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.seats import EventSeats

MOST_UPDATES = 10  # after a restart, the first reader waits while each is unpacked
GROUP_CHANGED = "Group changed"

Key = tuple[str, int]  # an event's code, and the number of its meeting

_comparing = threading.Lock()  # so that a crowd of readers waits for the first one


class Stamp(NamedTuple):
    """A release. Its time is part of a cache's key, because a database can use an id again."""

    id: int
    at: datetime


@dataclass(frozen=True, kw_only=True)
class Change:
    at: datetime
    was: Entry | None
    now: Entry | None

    @property
    def verb(self) -> str:
        was, now = self.was, self.now
        if was is None:
            return "Added"
        if now is None:
            return "Removed"
        if was.booking.code != now.booking.code:
            return GROUP_CHANGED
        if (was.booking.start, was.booking.has_time) != (now.booking.start, now.booking.has_time):
            return "Moved"
        if was.booking.weeks != now.booking.weeks:
            return "Weeks changed"
        if was.room != now.room:
            return "Room changed"
        return "End changed" if was.booking.minutes != now.booking.minutes else "Seat changed"

    @property
    def before(self) -> str:
        """Return words such as "Tue 24 Jan 09:00, HALL", which are enough to see the change."""
        if self.was is None:
            return ""
        booking = self.was.booking
        if self.verb in ("Room changed", "Seat changed"):
            return self.was.place or "without a room"
        if self.verb == "End changed":
            return ", ".join(filter(None, (booking.hours, self.was.place)))
        if not booking.has_time:
            return "still to be arranged"
        start = booking.start
        day = booking.day if booking.weekly else f"{start:%a} {start.day} {start:%b}"
        time = f"{day} {start:%H:%M}" if booking.minutes else day
        group = booking.codes if self.verb == GROUP_CHANGED else ""
        return ", ".join(filter(None, (group, time, booking.weeks, self.was.room)))


@dataclass(frozen=True, slots=True)
class HeldMeeting:
    """A meeting as one release had it."""

    booking: Booking
    seats: EventSeats | None

    @property
    def people(self) -> set[str]:
        return {*self.booking.people, *self.booking.staff, *self.booking.attendants}

    def entry_of(self, person: str) -> Entry | None:
        seats = self.seats
        if seats is not None and (person in seats.seats or person in seats.alternatives):
            return own_entry(person, self.booking, "", seats)
        if person in self.booking.people or person in self.booking.staff:
            return Entry(booking=self.booking, room=self.booking.room_of(person))
        if person in self.booking.attendants:
            return own_entry(person, self.booking, self.booking.rooms, seats)
        return None

    @property
    def has_alternatives(self) -> bool:
        return bool(self.seats and self.seats.alternatives)


Meetings = dict[Key, HeldMeeting]


@dataclass(frozen=True, kw_only=True)
class Update:
    """How a release differs from the one before it."""

    at: datetime
    before: dict[Key, HeldMeeting | None]  # only what has changed; None for a new meeting
    lost: dict[str, list[Key]]  # the meetings that each person no longer has


def key_of(booking: Booking) -> Key:
    return booking.code, booking.meeting_number


def updates_until(plan_id: int, number: int) -> list[Update]:
    """Return the latest updates, newest first, beginning with that of this release."""
    releases = Release.objects.filter(plan_id=plan_id, number__lte=number)
    stamps = [Stamp(*row) for row in releases.values_list("pk", "at")[: MOST_UPDATES + 1]]
    with _comparing:
        return [_update(later, earlier) for later, earlier in pairwise(stamps)]


def changes_of(
    person: str, diary: Iterable[Entry], updates: Sequence[Update]
) -> dict[Key, list[Change]]:
    """Return each meeting's changes, newest first, with those of meetings that were taken away."""
    told: dict[Key, Entry | None] = {key_of(entry.booking): entry for entry in diary}
    changes = defaultdict(list)
    for update in updates:
        for key in update.lost.get(person, ()):
            told.setdefault(key, None)
        found = {}
        for key, now in told.items():
            if key in update.before:
                meeting = update.before[key]
                was = meeting.entry_of(person) if meeting else None
                if differ(was, now):
                    found[key] = Change(at=update.at, was=was, now=now)
                told[key] = was
        for key, change in _with_groups_paired(found).items():
            changes[key].append(change)
    return dict(changes)


def _with_groups_paired(changes: dict[Key, Change]) -> dict[Key, Change]:
    """Tell of leaving one group of a part, and joining another, as one change of the new one."""
    left = {}
    for key, change in changes.items():
        if change.was and change.was.booking.group_of and not change.now:
            left[change.was.booking.group_of, change.was.booking.meeting_number] = key
    paired = dict(changes)
    for key, change in changes.items():
        if change.now and not change.was:
            booking = change.now.booking
            if old_key := left.pop((booking.group_of, booking.meeting_number), None):
                paired[key] = replace(change, was=paired.pop(old_key).was)
    return paired


def people_affected(update: Update, after: Meetings) -> set[str]:
    """Return those for whom `changes_of` would find a change in the update that led to `after`."""
    found: set[str] = set()
    for key, was in update.before.items():
        now = after.get(key)
        people = (was.people if was else set()) | (now.people if now else set())
        if was is None or now is None or _moves_everybody(was, now):
            found |= people
            continue
        for person in people - found:
            if differ(was.entry_of(person), now.entry_of(person)):
                found.add(person)
    return found


def _moves_everybody(was: HeldMeeting, now: HeldMeeting) -> bool:
    """This spares looking at a meeting's people one by one."""
    if was.has_alternatives or now.has_alternatives:
        return False
    return was.booking.day != now.booking.day


def differ(one: Entry | None, other: Entry | None) -> bool:
    return _time_and_place(one) != _time_and_place(other)


def _time_and_place(entry: Entry | None) -> tuple[str, str] | None:
    return (entry.booking.when, entry.place) if entry else None


def update_between(before: Meetings, after: Meetings, at: datetime) -> Update:
    changed = {key: before.get(key) for key in before | after if before.get(key) != after.get(key)}
    lost = defaultdict(list)
    for key, meeting in changed.items():
        if meeting:
            staying = after[key].people if key in after else set()
            for person in meeting.people - staying:
                lost[person].append(key)
    return Update(at=at, before=changed, lost=dict(lost))


def meetings_of(timetable: Timetable) -> Meetings:
    seats_of = display_of(timetable.plan).seats
    seats = seats_of(timetable) if seats_of else {}
    bookings = bookings_of(timetable)
    return {key_of(each): HeldMeeting(each, seats.get(each.code)) for each in bookings}


@lru_cache(maxsize=8 * MOST_UPDATES)
def _update(later: Stamp, earlier: Stamp) -> Update:
    after, before = _meetings(later), _meetings(earlier)
    return update_between(before, after, later.at)


def _meetings(release: Stamp) -> Meetings:
    return meetings_of(Release.objects.defer("seating").get(pk=release.id).timetable)
