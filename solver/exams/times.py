"""How periods lie in time. They may overlap, so an exam goes by its own start and end."""

from collections.abc import Sequence, Set
from datetime import datetime
from functools import cached_property

MINUTES_PER_DAY = 24 * 60


class Calendar:
    """Periods go by their positions in time order, and times by minutes after the first midnight.

    An exam starts with its period. One that is too long for it is taken to end with it, so that
    the one fault is reported once.
    """

    def __init__(self, periods: Sequence[tuple[datetime, int]]) -> None:
        """Take each period's start and length, in time order."""
        midnight = periods[0][0].replace(hour=0, minute=0, second=0, microsecond=0)
        self.begins = [int((start - midnight).total_seconds() // 60) for start, _ in periods]
        self.lengths = [minutes for _, minutes in periods]
        self.ends = [
            begin + length for begin, length in zip(self.begins, self.lengths, strict=True)
        ]
        self.days = [begin // MINUTES_PER_DAY for begin in self.begins]
        self._reached_from: dict[int, list[list[int]]] = {}

    @cached_property
    def has_overlaps(self) -> bool:
        return any(begin < end for begin, end in zip(self.begins[1:], self.ends, strict=False))

    def end_of(self, period: int, minutes: int) -> int:
        """Return when an exam of this length ends in the period."""
        return self.begins[period] + min(minutes, self.lengths[period])

    def pause(self, earlier: int, minutes: int, later: int) -> int:
        """Return the minutes from the end of an exam in one period to the start of a later one.

        They are negative if the exam is still going on.
        """
        return self.begins[later] - self.end_of(earlier, minutes)

    def overlap(self, one: int, other: int) -> bool:
        """Return whether two periods are one, or have any time in common."""
        earlier, later = sorted((one, other))
        return earlier == later or self.begins[later] < self.ends[earlier]

    def during(self, period: int, minutes: int) -> list[int]:
        """Return the periods that have any time in common with an exam of this length in one."""
        if not self.has_overlaps:
            return [period]
        begin, end = self.begins[period], self.end_of(period, minutes)
        return [
            other
            for other in range(len(self.begins))
            if other == period or (self.begins[other] < end and begin < self.ends[other])
        ]

    def running_into(self, periods: Set[int], minutes: int) -> Set[int]:
        """Return the periods in which an exam of this length is `during` any of these."""
        if not self.has_overlaps:
            return periods
        if minutes not in self._reached_from:
            reached_from: list[list[int]] = [[] for _ in self.begins]
            for period in range(len(self.begins)):
                for other in self.during(period, minutes):
                    reached_from[other].append(period)
            self._reached_from[minutes] = reached_from
        return set().union(*map(self._reached_from[minutes].__getitem__, periods))

    def starting_before(self, period: int, time: int) -> range:
        """Return the periods after this one that start before a time."""
        end = period + 1
        while end < len(self.begins) and self.begins[end] < time:
            end += 1
        return range(period + 1, end)

    @cached_property
    def steps(self) -> list[list[int]]:
        """How many sittings apart each two periods are: 1 more than can be held between them.

        Without overlaps, that is the difference of their positions.
        """
        count = len(self.begins)
        by_end = sorted(range(count), key=self.ends.__getitem__)
        steps = [[0] * count for _ in range(count)]
        for earlier in range(count):
            # Taking whichever period ends soonest fits the most into any stretch of time.
            between, free_from = [], self.ends[earlier]
            for period in by_end:
                if period > earlier and self.begins[period] >= free_from:
                    between.append(period)
                    free_from = self.ends[period]
            fitted = 0
            for later in range(earlier + 1, count):
                while (
                    fitted < len(between)
                    and between[fitted] != later
                    and self.ends[between[fitted]] <= self.begins[later]
                ):
                    fitted += 1
                steps[earlier][later] = steps[later][earlier] = fitted + 1
        return steps

    def in_a_row(self, one: int, other: int) -> bool:
        """Return whether exams in two periods are back to back, if they do not clash."""
        return self.steps[one][other] == 1 and self.days[one] == self.days[other]

    def follows(self, earlier: int, later: int) -> bool:
        """Return whether one period comes straight after another has ended, on the same day."""
        return (
            later > earlier and not self.overlap(earlier, later) and self.in_a_row(earlier, later)
        )
