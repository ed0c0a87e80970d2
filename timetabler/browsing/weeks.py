"""One subject's week, drawn to scale. Positions are percentages of a day's column."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from timetabler.browsing.reading import Entry, Reading
from timetabler.timetables.bookings import Booking

MOST_LANES = 2  # meetings side by side, beyond which their titles could not be read


class Block(NamedTuple):
    entries: list[Entry]  # just the one, for browsing/entries.html
    left: float
    top: float
    width: float
    height: float


class Week(NamedTuple):
    hours: list[tuple[str, float]]  # each with its top
    days: list[tuple[str, list[Block]]]


class Span(NamedTuple):
    """A meeting, in hours after midnight."""

    begin: float
    end: float
    entry: Entry


def week_of(reading: Reading, entries: Sequence[Entry]) -> Week | None:
    """Return the week, or None if too many of its meetings are at once to be drawn like this."""
    meetings = [(each.booking, each) for each in entries if each.booking]
    starts = [start.hour for start, _ in reading.browsing.starts(reading.problem)]
    ends = [math.ceil(_span(booking, entry).end) for booking, entry in meetings]
    first, last = min(starts), max([max(starts) + 1, *ends])
    scale = 100 / (last - first)
    days = []
    for day in reading.days:
        spans = [_span(*meeting) for meeting in meetings if meeting[0].start.date() == day]
        blocks = []
        for lanes in _overlapping(spans):
            if len(lanes) > MOST_LANES:
                return None
            for number, lane in enumerate(lanes):
                for span in lane:
                    block = Block(
                        entries=[span.entry],
                        left=100 * number / len(lanes),
                        top=scale * (span.begin - first),
                        width=100 / len(lanes),
                        height=scale * (span.end - span.begin),
                    )
                    blocks.append(block)
        days.append((reading.day_label(day), blocks))
    hours = [(f"{hour % 24:02}:00", scale * (hour - first)) for hour in range(first, last)]
    return Week(hours, days)


def _span(booking: Booking, entry: Entry) -> Span:
    minute = 60 * booking.start.hour + booking.start.minute
    return Span(minute / 60, (minute + booking.minutes) / 60, entry)


def _overlapping(spans: Sequence[Span]) -> list[list[list[Span]]]:
    """Split spans in time order into runs that overlap, and each run into lanes that do not."""
    runs: list[list[list[Span]]] = []
    for span in spans:
        if not runs or all(lane[-1].end <= span.begin for lane in runs[-1]):
            runs.append([[span]])
        elif free := [lane for lane in runs[-1] if lane[-1].end <= span.begin]:
            free[0].append(span)
        else:
            runs[-1].append([span])
    return runs
