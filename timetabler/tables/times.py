"""Periods, slots and patterns as people name them: by their days and times, not their codes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time
from itertools import groupby

from solver.core.words import counted, listed, some

PARTS = ("morning", "afternoon", "evening")
NOON, EVENING = time(12), time(17)
MOST_NAMED = 4


@dataclass(frozen=True, order=True)
class Weekdays:
    """One or several days of every week."""

    numbers: tuple[int, ...]  # 0 is Monday
    name: str


@dataclass(frozen=True, kw_only=True)
class Time:
    code: str
    day: date | Weekdays
    start: time
    end: time

    @property
    def part(self) -> str:
        return PARTS[part_of_day(self.start)]

    @property
    def hours(self) -> str:
        return f"{self.start:%H:%M}\N{EN DASH}{self.end:%H:%M}"


def part_of_day(start: time) -> int:
    """Return the position in PARTS of what starts at this time."""
    if start < NOON:
        return 0
    return 1 if start < EVENING else 2


def day_name(day: date | Weekdays) -> str:
    return day.name if isinstance(day, Weekdays) else f"{day:%a} {day.day} {day:%b}"


def in_order(times: Iterable[Time]) -> list[Time]:
    """Return the times by day and start. Of several with one code, the first stands for all."""
    by_code: dict[str, Time] = {}
    for each in sorted(times, key=lambda each: (each.day, each.start, each.end)):
        by_code.setdefault(each.code, each)
    return list(by_code.values())


def in_words(codes: Collection[str], times: Sequence[Time]) -> str:
    """Return words such as "Wed 25 Jan afternoon; Mon 30 Jan to Fri 3 Feb". Times are in order."""
    chosen = set(codes)
    if len(chosen) > 1 and chosen == {each.code for each in times}:
        return "all the time"
    if len({each.day for each in times if each.code in chosen}) > 2:
        for part in PARTS:
            if chosen == {each.code for each in times if each.part == part}:
                return f"every {part}"

    days = [list(own) for _, own in groupby(times, lambda each: each.day)]
    phrases = []
    for whole, run in groupby(days, lambda own: all(each.code in chosen for each in own)):
        if whole:
            phrases += _whole_days(list(run))
        else:
            phrases += filter(None, (_part_of(own, chosen) for own in run))
    if len(phrases) > MOST_NAMED + 1:
        rest = counted(len(phrases) - MOST_NAMED, "other time")
        return f"{'; '.join(phrases[:MOST_NAMED])} and {rest}"
    return "; ".join(phrases)


def _whole_days(days: list[list[Time]]) -> list[str]:
    names = [day_name(own[0].day) for own in days]
    if isinstance(days[0][0].day, Weekdays):
        return [
            f"{name} all day" if own[1:] else f"{name} {own[0].start:%H:%M}"
            for name, own in zip(names, days, strict=True)
        ]
    return [f"{names[0]} to {names[-1]}"] if len(names) > 2 else names


def _part_of(own: list[Time], chosen: set[str]) -> str:
    """Name what is chosen of one day: by its parts if they are whole, or else by its starts."""
    taken = [each for each in own if each.code in chosen]
    if not taken:
        return ""
    parts = dict.fromkeys(each.part for each in taken)
    is_weekly = isinstance(own[0].day, Weekdays)
    if taken == [each for each in own if each.part in parts] and (taken[1:] or not is_weekly):
        return f"{day_name(own[0].day)} {listed(parts)}"
    shared = {each.start for each in own if each not in taken}
    starts = dict.fromkeys(
        each.hours if each.start in shared else f"{each.start:%H:%M}" for each in taken
    )
    return f"{day_name(own[0].day)} {some(starts, MOST_NAMED)}"
