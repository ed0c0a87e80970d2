"""When sections meet: patterns, the weeks of a term, and how two times compare."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import groupby
from typing import NamedTuple

from solver.core.errors import ProblemError
from solver.teaching import WEEKDAYS, Meeting, Weeks

DAY_LETTERS = "MTWRFSU"
DAY_MINUTES = 24 * 60
MOST_WEEKS = 60  # so that a set of weeks fits in a word of the board
LONG_WAIT = 120  # minutes
NEVER = 30_000  # the gap between two times that have no day in common


def check_weeks(owner: str, weeks: Iterable[int]) -> None:
    for week in weeks:
        if not 1 <= week <= MOST_WEEKS:
            raise ProblemError(f"{owner} names week {week}: use 1 to {MOST_WEEKS}.")


def weeks_in_words(weeks: Iterable[int]) -> str:
    """Return words such as "weeks 1-6, 8" or "odd weeks 1-13"."""
    numbers = sorted(weeks)
    first, last = numbers[0], numbers[-1]
    if len(numbers) == 1:
        return f"week {first}"
    if len(numbers) > 2 and numbers == list(range(first, last + 1, 2)):
        return f"{'odd' if first % 2 else 'even'} weeks {first}\N{EN DASH}{last}"
    runs: list[list[int]] = []
    for week in numbers:
        if runs and runs[-1][-1] == week - 1:
            runs[-1].append(week)
        else:
            runs.append([week])
    spans = (f"{run[0]}\N{EN DASH}{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"weeks {', '.join(spans)}"


def teaching_weeks(term: Iterable[Weeks]) -> list[date]:
    """Return the Monday of each week that has a day of the term. The first is week 1."""
    mondays = set()
    for stretch in term:
        monday = stretch.first - timedelta(days=stretch.first.weekday())
        while monday <= stretch.last:
            mondays.add(monday)
            monday += timedelta(weeks=1)
    return sorted(mondays)


def clock_time(minutes: int) -> time:
    return time(minutes // 60, minutes % 60)


class Block(NamedTuple):
    """The same hours on one or more weekdays. Times are in minutes after midnight."""

    days: frozenset[int]
    start: int
    end: int


def blocks_of(meetings: Iterable[Meeting]) -> tuple[Block, ...]:
    """Return the meetings as blocks. The block of the week's first meeting comes first.

    A meeting that is listed twice counts twice, as it does in the published model of waits.
    """
    listed: Counter[Meeting] = Counter()
    days_by_span = defaultdict(set)
    for meeting in sorted(meetings, key=lambda meeting: (meeting.day, meeting.span)):
        listed[meeting] += 1
        days_by_span[meeting.span, listed[meeting]].add(meeting.day)
    return tuple(Block(frozenset(days), *span) for (span, _), days in days_by_span.items())


@dataclass(frozen=True, slots=True)
class Pattern:
    """The times at which a section may meet, such as three mornings at nine in odd weeks.

    With no `weeks` it is held in all of them. One that is `generated` was made from the grid.
    """

    code: str
    meetings: tuple[Meeting, ...]
    weeks: tuple[int, ...] = ()
    generated: bool = False

    def __post_init__(self) -> None:
        check_weeks(self.code, self.weeks)

    @property
    def label(self) -> str:
        parts = []
        for hours, meetings in groupby(self.meetings, key=lambda meeting: meeting.hours):
            days = " ".join(WEEKDAYS[meeting.day] for meeting in meetings)
            parts.append(f"{days} {hours}")
        if self.weeks:
            parts.append(weeks_in_words(self.weeks))
        return ", ".join(parts)


def pattern_code(days: Iterable[int], start: int, minutes: int) -> str:
    """Return a code such as MWF-0900-0950."""
    letters = "".join(DAY_LETTERS[day] for day in sorted(days))
    end = start + minutes
    return f"{letters}-{start // 60:02}{start % 60:02}-{end // 60:02}{end % 60:02}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Hours:
    """A stretch of the day, on some weekdays of some weeks. What is left out stands for all."""

    days: tuple[int, ...] = ()
    start: time | None = None
    end: time | None = None
    weeks: tuple[int, ...] = ()

    def check(self, owner: str) -> None:
        check_weeks(owner, self.weeks)
        if self.block.end <= self.block.start:
            raise ProblemError(f"{owner} ends at {self.end:%H:%M}, which is not after its start.")

    @property
    def has_hours(self) -> bool:
        return bool(self.days or self.weeks) or self.start is not None or self.end is not None

    @property
    def block(self) -> Block:
        start = 60 * self.start.hour + self.start.minute if self.start else 0
        end = 60 * self.end.hour + self.end.minute if self.end else 0
        return Block(frozenset(self.days or range(len(WEEKDAYS))), start, end or DAY_MINUTES)


@dataclass(frozen=True, slots=True)
class Time:
    """When one section meets in one pattern: at these times of these weeks, between two dates."""

    blocks: tuple[Block, ...]
    weeks: frozenset[int]
    first: date = date.min
    last: date = date.max

    @property
    def days(self) -> frozenset[int]:
        return self.blocks[0].days.union(*(block.days for block in self.blocks[1:]))

    def shares_weeks(self, other: "Time") -> bool:
        """Return whether both run at once, which two halves of a term do not in any case."""
        dates_meet = self.first <= other.last and other.first <= self.last
        return dates_meet and not self.weeks.isdisjoint(other.weeks)

    def on_one_day(self, other: "Time") -> Iterator[tuple[Block, Block]]:
        """Yield each two blocks, one of each time, that fall on the same day."""
        if self.shares_weeks(other):
            for mine in self.blocks:
                for theirs in other.blocks:
                    if not mine.days.isdisjoint(theirs.days):
                        yield mine, theirs

    def gap(self, other: "Time") -> int:
        """Return the least minutes between the two: negative if they overlap, or else `NEVER`."""
        least = NEVER
        for mine, theirs in self.on_one_day(other):
            least = min(least, _gap(mine, theirs))
        return least

    def idle_hours(self, other: "Time") -> int:
        """Return the week's long waits between the two, to the nearest hour."""
        minutes = 0
        for mine, theirs in self.on_one_day(other):
            if _gap(mine, theirs) > LONG_WAIT:
                minutes += _gap(mine, theirs) * len(mine.days & theirs.days)
        return (minutes + 30) // 60

    def lies_within(self, hours: "Time") -> bool:
        """Return whether every meeting falls within one block of `hours`, in their weeks."""
        return self.weeks <= hours.weeks and all(
            any(_holds(outer, block) for outer in hours.blocks) for block in self.blocks
        )


def _gap(one: Block, other: Block) -> int:
    return max(one.start - other.end, other.start - one.end)


def _holds(outer: Block, inner: Block) -> bool:
    return inner.days <= outer.days and outer.start <= inner.start and inner.end <= outer.end


def weeks_between(mondays: Sequence[date], first: date, last: date) -> frozenset[int]:
    """Return the numbers of the weeks that have a day between the two dates."""
    return frozenset(
        number
        for number, monday in enumerate(mondays, start=1)
        if monday <= last and first <= monday + timedelta(days=6)
    )
