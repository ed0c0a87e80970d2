"""A person's timetable in the order that they need it: what is next, later, and over."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from timetabler.publishing.changes import Change, changes_of, key_of, updates_until
from timetabler.publishing.editions import Edition
from timetabler.publishing.entries import Entry
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import Display

DAY = timedelta(days=1)
WEEK = timedelta(weeks=1)


@dataclass(frozen=True, kw_only=True)
class Item:
    entry: Entry
    building: str
    next_start: datetime | None  # None once it is over
    changes: list[Change]
    clashes: bool  # with another of the person's, and nothing has been done about it


@dataclass(frozen=True, kw_only=True)
class Agenda:
    next: Item | None
    how_soon: str
    later: list[Item]  # of a weekly timetable, the whole week
    past: list[Item]
    removed: list[Change]

    @property
    def changed_further_down(self) -> list[Item]:
        """The later entries that have changed, which a phone's first screen would not show."""
        return [item for item in self.later if item.changes and item is not self.next]


def agenda_of(person: str, edition: Edition, display: Display, *, now: datetime) -> Agenda:
    """`now` is on the institution's wall clock, as the bookings are."""
    diary = edition.diary_of(person)
    changes = changes_of(person, diary, updates_until(edition.plan_id, edition.number))
    # Clashes are settled person by person only in groups, and in one-off events with many people.
    warns_of_clashes = display.has_groups or not (display.weekly or display.lists_names)
    items = [
        Item(
            entry=entry,
            building=edition.buildings.get(entry.room, ""),
            next_start=_next_start(entry.booking, now),
            changes=changes.get(key_of(entry.booking), []),
            clashes=warns_of_clashes and _overlaps_another(entry, diary),
        )
        for entry in diary
    ]
    to_come = [(item.next_start, at) for at, item in enumerate(items) if item.next_start]
    first, how_soon = None, ""
    if to_come:
        start, at = min(to_come)
        first, how_soon = items[at], _how_soon(start, now)
    if display.weekly:
        later, past = items, []
    else:
        # What is still to be given a time is never over.
        past = [item for item in items if not item.next_start and item.entry.booking.has_time]
        later = [
            item
            for item in items
            if item is not first and (item.next_start or not item.entry.booking.has_time)
        ]
    latest = [own[0] for own in changes.values()]
    removed = [
        each for each in latest if each.was and not each.now and _next_start(each.was.booking, now)
    ]
    return Agenda(next=first, how_soon=how_soon, later=later, past=past, removed=removed)


def _next_start(booking: Booking, now: datetime) -> datetime | None:
    """Return the start of the first meeting that has not ended."""
    if not booking.has_time:
        return None
    length = timedelta(minutes=booking.minutes) or DAY
    return next((start for start in _starts(booking, now) if start + length > now), None)


def _starts(booking: Booking, now: datetime) -> Iterator[datetime]:
    if booking.weekly and not booking.term and not booking.weeks:  # so it is held every week
        latest = booking.start + (now - booking.start) // WEEK * WEEK
        yield from (latest, latest + WEEK)
    else:
        for day in booking.dates():
            yield datetime.combine(day, booking.start.time())


def _how_soon(start: datetime, now: datetime) -> str:
    days = (start.date() - now.date()).days
    if start <= now:
        return "now"
    return {0: "today", 1: "tomorrow"}.get(days, f"in {days:,} days")


def _overlaps_another(entry: Entry, diary: list[Entry]) -> bool:
    """An event that is still to be given a time says so itself."""
    booking = entry.booking
    others = (each.booking for each in diary if each is not entry and each.booking.has_time)
    return booking.has_time and any(
        other.start < booking.end and booking.start < other.end and _share_a_date(booking, other)
        for other in others
    )


def _share_a_date(one: Booking, other: Booking) -> bool:
    """Without a term's dates, only meetings in the same weeks are known to."""
    if one.term and other.term:
        return not set(one.dates()).isdisjoint(other.dates())
    return one.weeks == other.weeks or not one.weeks or not other.weeks
