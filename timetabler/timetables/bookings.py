"""A timetable of any kind as a list of who is where and when, for reports and publishing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Protocol

from solver.core.placements import Room
from timetabler.wording import NO_ROOM_NEEDED, day

NO_ROOM = "No room"  # in a grid, where `NO_ROOM_NEEDED` is too long


class DateRange(Protocol):
    """The days from `first` to `last`, both included."""

    @property
    def first(self) -> date: ...

    @property
    def last(self) -> date: ...


@dataclass(frozen=True, slots=True, kw_only=True)
class Clash:
    """Why one person does not attend an event with everybody else."""

    planned: str  # when the others do
    others: str  # the events that it clashes with
    settled: bool  # whether another time was found

    @property
    def label(self) -> str:
        return "alternative sitting" if self.settled else "the exams office will contact you"

    @property
    def explanation(self) -> str:
        cause = f"Its usual time, {self.planned}, clashes with {self.others}."
        if self.settled:
            return f"{cause} You sit it at this time instead."
        return f"{cause} No other time has been found yet, so {self.label}."


@dataclass(frozen=True, slots=True, kw_only=True)
class Booking:
    """One meeting of an event."""

    code: str
    title: str = ""
    group: str = ""
    start: datetime  # on the institution's wall clock
    minutes: int  # 0 for the whole day
    ends_by_clock: bool = False  # its end is fixed, and not its length, when the clocks change
    seats: tuple[tuple[str, int], ...] = ()  # how many sit in each room
    filled: tuple[tuple[str, int], ...] = ()  # the seats that they fill, if they leave gaps
    needs_room: bool = True
    people: tuple[str, ...]
    size: int = 0  # how many attend, where its people are not all listed
    shares: Mapping[str, str] | None = None  # each person's room, where seats were given out
    staff: tuple[str, ...] = ()  # who have it in their diaries too, but are not counted
    attendants: tuple[str, ...] = ()  # staff, in all its rooms; only their own pages list it
    cohorts: tuple[str, ...] = ()  # that attend, but are no people and have no pages
    stand_ins: tuple[str, ...] = ()  # for the cohorts' students, if only some of them attend
    group_of: tuple[str, ...] = ()  # the course and part, if students are shared among its groups
    other_codes: tuple[str, ...] = ()
    part_of: str = ""  # the code of the event that it continues, such as a second sitting's
    name: str = ""  # shown in place of the codes
    note: str = ""  # for the public, such as whom one of two sittings is for
    meeting_number: int = 0  # tells the meetings of one event apart
    weekly: bool = False  # held on the weekday of `start` throughout the `term`
    term: tuple[DateRange, ...] = ()
    weeks: str = ""  # in words, if its `term` is only a part of the plan's
    clash: Clash | None = None  # only in one person's own copy

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.minutes)

    @property
    def headcount(self) -> int:
        return max(len(self.people), self.size)

    @property
    def day(self) -> str:
        return f"{self.start:%A}s" if self.weekly else day(self.start)

    @property
    def hours(self) -> str:
        return f"{self.start:%H:%M}\N{EN DASH}{self.end:%H:%M}" if self.minutes else "all day"

    @property
    def has_time(self) -> bool:
        return self.clash is None or self.clash.settled

    @property
    def has_hours(self) -> bool:
        """Whether it has a start and an end, and is not for the whole day."""
        return self.has_time and self.minutes > 0

    @property
    def when(self) -> str:
        if not self.has_time:
            return "Time to be arranged"
        return ", ".join(filter(None, (self.day, self.hours, self.weeks)))

    @property
    def codes(self) -> str:
        return self.name or " / ".join((self.code, *self.other_codes))

    @property
    def rooms(self) -> str:
        return ", ".join(room for room, _ in self.seats) if self.needs_room else NO_ROOM_NEEDED

    def dates(self) -> list[date]:
        """Return every date on which it is held, in order."""
        if not self.weekly:
            return [self.start.date()]
        dates = set()
        for weeks in self.term:
            days_ahead = (self.start.weekday() - weeks.first.weekday()) % 7
            for offset in range(days_ahead, (weeks.last - weeks.first).days + 1, 7):
                dates.add(weeks.first + timedelta(days=offset))
        return sorted(dates)

    def seated(self) -> Iterator[tuple[str, str]]:
        """Yield each person with their room. Without `shares`, rooms fill in order of code."""
        if self.shares is not None:
            yield from self.shares.items()
            return
        waiting = iter(sorted(self.people))
        for room, seats in self.seats:
            for person in islice(waiting, seats):
                yield person, room
        last_room = self.seats[-1][0] if self.seats else self.rooms
        for person in (*waiting, *self.staff):
            yield person, last_room

    def room_of(self, person: str) -> str:
        """Return the room that `seated` gives one person, without seating all if it can."""
        if self.shares is not None:
            return self.shares[person]
        if len(self.seats) > 1:
            return dict(self.seated())[person]
        return self.seats[0][0] if self.seats else self.rooms


Diary = list[tuple[Booking, str]]  # one person's bookings, each with their room


def diaries(bookings: Iterable[Booking]) -> dict[str, Diary]:
    """Return each person's diary, by their code."""
    found = defaultdict(list)
    for booking in bookings:
        for person, room in booking.seated():
            found[person].append((booking, room))
        for person in booking.attendants:
            found[person].append((booking, booking.rooms))
    return dict(found)


def by_event(bookings: Iterable[Booking]) -> dict[str, list[Booking]]:
    """Return each event's meetings, by its code."""
    found = defaultdict(list)
    for booking in bookings:
        found[booking.code].append(booking)
    return dict(found)


def buildings_of(rooms: Iterable[Room]) -> dict[str, str]:
    """Return the building and campus of each room that has either, by the room's code."""
    return {
        room.code: ", ".join(filter(None, (room.building, room.campus)))
        for room in rooms
        if room.building or room.campus
    }


def with_building(room: str, building: str) -> str:
    return f"{room} ({building})" if building else room


def rooms_in_words(booking: Booking, buildings: Mapping[str, str]) -> str:
    """Return all of a booking's rooms, each with its building."""
    rooms = [with_building(room, buildings.get(room, "")) for room, _ in booking.seats]
    return ", ".join(rooms) or booking.rooms


def when_of(bookings: Iterable[Booking]) -> str:
    return "; ".join(booking.when for booking in bookings)
