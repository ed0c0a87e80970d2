"""Many subjects at once, with a row for each and a column for each day."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.core.paginator import Paginator

from timetabler.browsing.finding import subjects_matching
from timetabler.browsing.reading import Entry, Reading
from timetabler.browsing.subjects import Everybody, Subjects
from timetabler.searching import Query
from timetabler.wording import natural

MOST_ROWS = 200
MOST_EVENTS = 1_500  # that a page draws one by one
MOST_DAYS = 14
LEVELS = 4


class Day(NamedTuple):
    """One subject's entries on one day. `level` says from 0 to LEVELS how busy that is."""

    entries: list[Entry]
    level: int
    broken: bool


@dataclass(frozen=True, kw_only=True)
class Line:
    name: str
    full_name: str  # of a person, whose `name` here is their code
    role: str
    rank: str
    events: int
    days: list[Day]


def by_days(reading: Reading, subjects: Subjects, asked: Mapping[str, str]) -> dict[str, object]:
    """Return the context of browsing/by_days.html."""
    index = reading.index(subjects)
    query = Query(asked.get("find", ""), unfinished=True)
    names = sorted(
        subjects_matching(reading, subjects, index, query), key=lambda name: (natural(name), name)
    )
    spans = Paginator(reading.days, MOST_DAYS, orphans=MOST_DAYS // 4)
    days = spans.get_page(asked.get("days"))
    counts = subjects.everybody == Everybody.COUNTS

    each = sum(map(len, index.values())) / max(len(index), 1) / spans.num_pages
    rows = MOST_ROWS if counts else min(MOST_ROWS, int(MOST_EVENTS / max(each, 1)) + 1)
    page = Paginator(names, rows).get_page(asked.get("page"))
    lines = lines_of(reading, subjects, list(page), days=list(days))
    return {
        "lines": lines,
        "page": page,
        "days": days,
        "counts": counts,
    }


def lines_of(
    reading: Reading, subjects: Subjects, names: Sequence[str], days: list[date]
) -> list[Line]:
    """Return a line for each name, with the entries of its events on each of the days."""
    events = {name: reading.index(subjects)[name] for name in names}
    full_names = reading.full_names(subjects, names)
    owners = defaultdict(list)
    for name, own in events.items():
        for event in own:
            owners[event].append(name)
    cells: dict[tuple[str, date], list[Entry]] = defaultdict(list)
    for entry in reading.entries(list(owners)):
        if entry.booking:
            for name in owners[reading.problem.index[entry.code]]:
                cells[name, entry.booking.start.date()].append(entry)
    busiest = max(map(len, cells.values()), default=1)
    return [
        Line(
            name=name,
            full_name=full_names.get(name, ""),
            role=reading.role_of(name),
            rank=reading.ranks.get(name, ""),
            events=len(own),
            days=[_day(cells[name, day], busiest) for day in days],
        )
        for name, own in events.items()
    ]


def _day(entries: list[Entry], busiest: int) -> Day:
    level = math.ceil(LEVELS * len(entries) / busiest)
    return Day(entries, level=level, broken=any(entry.broken for entry in entries))
