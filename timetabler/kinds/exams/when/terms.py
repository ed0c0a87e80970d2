"""What a choice of periods is made of, and which periods each part means."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Self

from solver.exams.records import Period
from timetabler.tables.times import part_of_day

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEKEND = frozenset({5, 6})
WORKING_WEEK = frozenset(range(5))
EARLIEST, LATEST = date(1900, 1, 1), date(2999, 12, 31)  # the dates that a cell may hold


class Season:
    """The days and weeks that have periods. Each maps a day to its number, from 1."""

    def __init__(self, days: Iterable[date]) -> None:
        in_order = sorted(set(days))
        self.days = {day: number for number, day in enumerate(in_order, 1)}

        # Weeks begin on Monday, unless that would make a weekend the whole first week.
        begins_on = 0
        if in_order and in_order[0].weekday() in WEEKEND:
            begins_on = in_order[0].weekday()
        self.weeks: dict[date, int] = {}
        numbers: dict[date, int] = {}
        for day in in_order:
            first_day = day - timedelta((day.weekday() - begins_on) % 7)
            self.weeks[day] = numbers.setdefault(first_day, len(numbers) + 1)
        self.day_count, self.week_count = len(in_order), len(numbers)


@dataclass(frozen=True)
class Dates:
    """From one day to another, both included. An open end is None."""

    first: date | None
    last: date | None

    def holds(self, day: date, season: Season) -> bool:
        return (self.first or day) <= day <= (self.last or day)

    def shifted(self, by: timedelta) -> "Dates":
        return Dates(_moved(self.first, by), _moved(self.last, by))


def _moved(day: date | None, by: timedelta) -> date | None:
    if day is None:
        return None
    return day + min(max(by, EARLIEST - day), LATEST - day)


@dataclass(frozen=True)
class Counted:
    """The weeks or days with these numbers, counted from the start or else from the end."""

    unit: str  # "week" or "day"
    first: int
    last: int
    from_end: bool = False

    def holds(self, day: date, season: Season) -> bool:
        if self.unit == "week":
            number, count = season.weeks[day], season.week_count
        else:
            number, count = season.days[day], season.day_count
        if self.from_end:
            number = count + 1 - number
        return self.first <= number <= self.last

    def shifted(self, by: timedelta) -> Self:
        return self


Stretch = Dates | Counted


@dataclass(frozen=True)
class Times:
    """The periods that meet every condition given. Any one member of a collection will do."""

    stretches: tuple[Stretch, ...] = ()
    weekdays: frozenset[int] = frozenset()
    parts: frozenset[int] = frozenset()
    starts: frozenset[time] = frozenset()
    after: time | None = None  # it starts then or later
    before: time | None = None  # it starts earlier
    ends_by: time | None = None

    def holds(self, period: Period, season: Season) -> bool:
        day, start = period.start.date(), period.start.time()
        if self.stretches and not any(each.holds(day, season) for each in self.stretches):
            return False
        if self.weekdays and day.weekday() not in self.weekdays:
            return False
        if self.parts and part_of_day(start) not in self.parts:
            return False
        if self.starts and start not in self.starts:
            return False
        if self.after is not None and start < self.after:
            return False
        if self.before is not None and start >= self.before:
            return False
        return self.ends_by is None or period.end <= datetime.combine(day, self.ends_by)

    def shifted(self, by: timedelta) -> "Times":
        return replace(self, stretches=tuple(each.shifted(by) for each in self.stretches))


ANY_TIME = Times()


@dataclass(frozen=True)
class Choice:
    """The periods in any of the `wanted` times, and in none of those `left_out`."""

    wanted: tuple[Times, ...] = (ANY_TIME,)
    left_out: tuple[Times, ...] = ()

    def holds(self, period: Period, season: Season) -> bool:
        if any(times.holds(period, season) for times in self.left_out):
            return False
        return any(times.holds(period, season) for times in self.wanted)

    def shifted(self, by: timedelta) -> "Choice":
        return Choice(
            wanted=tuple(times.shifted(by) for times in self.wanted),
            left_out=tuple(times.shifted(by) for times in self.left_out),
        )
