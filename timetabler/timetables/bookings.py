"""A timetable of any kind as a list of who is where and when, for reports and publishing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice

from solver.teaching import Weeks
from timetabler.plans.wording import day


@dataclass(frozen=True, slots=True)
class Booking:
    """`start` is on the institution's wall clock. `seats` says how many sit in each room.

    A `weekly` one is on that weekday throughout its `term`, and `part` tells an event's meetings
    apart. One of no minutes takes the whole day.
    """

    code: str
    title: str
    group: str
    start: datetime
    minutes: int
    seats: tuple[tuple[str, int], ...]
    people: tuple[str, ...]
    also: tuple[str, ...] = ()
    staff: tuple[str, ...] = ()  # who have it in their diaries too, but are not counted
    part: int = 0
    weekly: bool = False
    term: tuple[Weeks, ...] = ()
    name: str = ""  # shown in place of the code

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.minutes)

    @property
    def day(self) -> str:
        return f"{self.start:%A}s" if self.weekly else day(self.start)

    @property
    def hours(self) -> str:
        return f"{self.start:%H:%M}\N{EN DASH}{self.end:%H:%M}" if self.minutes else "all day"

    @property
    def when(self) -> str:
        return f"{self.day}, {self.hours}"

    @property
    def codes(self) -> str:
        return self.name or " / ".join((self.code, *self.also))

    @property
    def rooms(self) -> str:
        return ", ".join(room for room, _ in self.seats)

    def seated(self) -> Iterator[tuple[str, str]]:
        """Each person with their room. Several rooms are filled in the order of people's codes."""
        people, room = iter(sorted(self.people)), ""
        for room, seats in self.seats:
            yield from ((person, room) for person in islice(people, seats))
        yield from ((person, room) for person in (*people, *self.staff))


Diary = list[tuple[Booking, str]]  # one person's bookings, each with their room


def diaries(bookings: Iterable[Booking]) -> dict[str, Diary]:
    found = defaultdict(list)
    for booking in bookings:
        for person, room in booking.seated():
            found[person].append((booking, room))
    return dict(found)


def by_event(bookings: Iterable[Booking]) -> dict[str, list[Booking]]:
    found = defaultdict(list)
    for booking in bookings:
        found[booking.code].append(booking)
    return dict(found)


def when_of(bookings: Iterable[Booking]) -> str:
    return "; ".join(each.when for each in bookings)
