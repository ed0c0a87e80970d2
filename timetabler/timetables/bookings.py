"""A timetable of any kind as a list of who is where and when, for reports and publishing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice


@dataclass(frozen=True, slots=True)
class Booking:
    """`start` is on the institution's wall clock. `seats` says how many sit in each room."""

    code: str
    title: str
    group: str
    start: datetime
    minutes: int
    seats: tuple[tuple[str, int], ...]
    people: tuple[str, ...]
    also: tuple[str, ...] = ()

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.minutes)

    @property
    def codes(self) -> str:
        return " / ".join((self.code, *self.also))

    @property
    def rooms(self) -> str:
        return ", ".join(room for room, _ in self.seats)

    def seated(self) -> Iterator[tuple[str, str]]:
        """Each person with their room. Several rooms are filled in the order of people's codes."""
        people, room = iter(sorted(self.people)), ""
        for room, seats in self.seats:
            yield from ((person, room) for person in islice(people, seats))
        yield from ((person, room) for person in people)


Diary = list[tuple[Booking, str]]  # one person's bookings, each with their room


def diaries(bookings: Iterable[Booking]) -> dict[str, Diary]:
    found = defaultdict(list)
    for booking in bookings:
        for person, room in booking.seated():
            found[person].append((booking, room))
    return dict(found)
