"""The times and rooms that are left to each section, whatever the others have."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from solver.sections.offers import offers_of
from solver.sections.problem import SectionProblem
from solver.sections.times import DAY_MINUTES, Block, Time


class Load(NamedTuple):
    """What some sections need in one week, and what is open to them."""

    events: tuple[int, ...]
    minutes: int  # that they take at least
    open_minutes: int  # in which any of them may meet
    days: int  # on which any of them may meet


class Options:
    """Each event's `rooms` and `times`, after pins, preferences and closures.

    An event with no time is reported once, and passed over by the other checks.
    """

    def __init__(self, problem: SectionProblem) -> None:
        self.problem = problem
        self.pins = {problem.index[pin.event]: pin for pin in problem.pins}
        self.rooms: list[list[str]] = []
        self.times: list[list[Time]] = []
        is_closed = cache(problem.is_closed)
        for event, offer in enumerate(offers_of(problem)):
            patterns, rooms = list(offer.patterns.weights), list(offer.rooms.weights)
            if pin := self.pins.get(event):
                patterns = [code for code in patterns if code == pin.slot]
                rooms = [code for code in rooms if code in pin.rooms or not pin.rooms]
            times = [problem.time_of(problem.events[event], code) for code in patterns]
            if offer.needs_room:
                times = [each for each in times if not all(is_closed(r, each) for r in rooms)]
            self.rooms.append(rooms)
            self.times.append(list(dict.fromkeys(times)))
        self._loads: dict[int, _SectionLoad] = {}

    def always_within(self, event: int, other: int, minutes: int) -> bool:
        """Return whether two events are less than so far apart, whichever times they have."""
        mine, theirs = self.times[event], self.times[other]
        return bool(mine and theirs) and all(a.gap(b) < minutes for a, b in product(mine, theirs))

    def loads(self, events: Iterable[int]) -> Iterator[Load]:
        """Yield the load of each different set of the events that is sure to meet in one week."""
        own = {event: self._load_of(event) for event in events if self.times[event]}
        sets = (
            tuple(event for event, load in own.items() if week in load.weeks)
            for week in sorted(self.problem.all_weeks)
        )
        for together in dict.fromkeys(filter(None, sets)):
            reach = 0
            for event in together:
                reach |= own[event].reach
            yield Load(
                events=together,
                minutes=sum(own[event].minutes for event in together),
                open_minutes=reach.bit_count(),
                days=len(frozenset().union(*(own[event].days for event in together))),
            )

    def _load_of(self, event: int) -> "_SectionLoad":
        if event not in self._loads:
            times = self.times[event]
            marks = [_minutes_of_week(blocks) for blocks in {time.blocks for time in times}]
            reach = 0
            for each in marks:
                reach |= each
            self._loads[event] = _SectionLoad(
                weeks=self._sure_weeks(times),
                minutes=min(each.bit_count() for each in marks),
                reach=reach,
                days=frozenset().union(*(time.days for time in times)),
            )
        return self._loads[event]

    def _sure_weeks(self, times: list[Time]) -> frozenset[int]:
        """Return the weeks of all the times. One that begins before the section does is left out.

        Two halves of a term may share that week without ever meeting at once.
        """
        begun_without = {
            week
            for week, monday in enumerate(self.problem.mondays, start=1)
            if monday < times[0].first
        }
        return frozenset.intersection(*(time.weeks for time in times)) - begun_without


class _SectionLoad(NamedTuple):
    weeks: frozenset[int]
    minutes: int
    reach: int  # has a bit for each minute of the week in which it may meet
    days: frozenset[int]


def _minutes_of_week(blocks: tuple[Block, ...]) -> int:
    """Return a bit for each minute. A day has room for a meeting that runs past midnight."""
    marks = 0
    for days, start, end in blocks:
        for day in days:
            marks |= ((1 << (end - start)) - 1) << (2 * DAY_MINUTES * day + start)
    return marks


def codes_of(problem: SectionProblem, events: Iterable[int]) -> tuple[str, ...]:
    return tuple(problem.events[event].code for event in events)
