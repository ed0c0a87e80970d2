"""Reading the minutes between buildings or campuses, as a list or as a square table."""

import math
import re
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from solver.exams.times import MINUTES_PER_DAY
from timetabler.tables import cells, codes, typed
from timetabler.tables.reading import headings
from timetabler.tables.reading.frame import is_furniture
from timetabler.tables.reading.sources import Source, filled
from timetabler.tables.table import Line, Reporter, Row

HEADINGS = ("from", "to", "minutes")
_MOST_TITLES = 10
_NUMBER = re.compile(r"[0-9]{1,4}([.,][0-9]{1,2}|\.[0-9]{4,20})?")


def minutes(cell: str) -> int:
    """Read a journey's time. A bare number is in minutes however small, and is rounded up."""
    try:
        if not _NUMBER.fullmatch(cell):
            return typed.minutes(cell)
        return cells.Whole(0, MINUTES_PER_DAY)(str(math.ceil(float(cell.replace(",", ".")))))
    except ValueError:
        raise ValueError(f"write minutes from 0 to {MINUTES_PER_DAY:,}, such as 12") from None


def one_for_both_ways(rows: list[Row], reporter: Reporter) -> list[Row]:
    """Keep one row for a journey that is given both ways, with the longer of its times."""
    kept: dict[frozenset[str], Row] = {}
    for row in rows:
        origin, destination, time = (row.values[name] for name in HEADINGS)
        ends = frozenset((codes.key(origin), codes.key(destination)))
        first = kept.setdefault(ends, row)
        if time != first.values["minutes"]:
            reporter.warn(
                row.line,
                f"the minutes from {origin} to {destination} are {time}, and back they are "
                f"{first.values['minutes']}. The longer time counts both ways.",
            )
            kept[ends] = max(first, row, key=lambda each: each.values["minutes"])
    return list(kept.values())


def as_list(source: Source) -> Source | None:
    """Return a row for each cell of a square table of places, or None for any other file."""
    for at, (line, (_, *across)) in enumerate(source.head[:_MOST_TITLES]):
        if any("to" in headings.meanings(cell) for cell in across):
            return None  # it is a list already
        places = {codes.key(place) for place in across if place}
        down = {codes.key(row[0]) for _, row in source.head[at + 1 :] if filled(row) > 1}
        # A place that is misspelt on one side gets the warning of any unknown place.
        if len(places & down) > max(len(places) / 2, 1):
            return Source(partial(_journeys, source, line, across), source.height, source.doubt)
    return None


def _journeys(source: Source, header_line: int, places: list[str]) -> Iterator[Line]:
    yield header_line, list(HEADINGS)
    for line, row in source.lines():
        if line <= header_line or filled(row) < 2 or is_furniture(row[0].strip()):
            continue
        origin, *times = (cell.strip() for cell in row)
        for destination, time in zip_longest(places, times, fillvalue=""):
            # A 0 on the diagonal would put all of a campus's buildings in one spot.
            is_filler = codes.key(origin) == codes.key(destination) and not time.strip("0.,xX")
            if time.lower() not in cells.NOTHING and not is_filler:
                yield line, [origin, destination, time]
