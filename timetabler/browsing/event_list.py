"""Every event of a timetable, as a list that can be searched, narrowed and sorted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator

from timetabler.browsing.finding import full_names_matching, names_matching
from timetabler.browsing.reading import Entry, Reading
from timetabler.listing import PAGE_SIZE
from timetabler.searching import Query
from timetabler.timetables.bookings import Booking, by_event
from timetabler.timetables.frames import Card
from timetabler.wording import natural


class Listed(NamedTuple):
    card: Card
    meetings: Sequence[Booking]

    @property
    def start(self) -> datetime:
        """When it first meets. Whatever has no slot comes before everything."""
        return self.meetings[0].start if self.meetings else datetime.min

    @property
    def rooms(self) -> str:
        return self.meetings[0].rooms if self.meetings else ""

    @property
    def people(self) -> str:
        return ", ".join(self.meetings[0].people if self.meetings else self.card.people)


@dataclass(frozen=True, kw_only=True)
class Line:
    entry: Entry
    when: str
    people: str  # where the kind names them


ORDERS: dict[str, Callable[[Listed], str | int | datetime]] = {
    "title": lambda row: (row.card.title or row.card.code).casefold(),
    "when": lambda row: row.start,
    "rooms": lambda row: natural(row.rooms),
    "group": lambda row: natural(row.card.group),
    "size": lambda row: row.card.size,
    "people": lambda row: natural(row.people),
}


def event_list(reading: Reading, asked: Mapping[str, str]) -> dict[str, object]:
    """Return the context of browsing/list.html."""
    events, narrowed = _narrowed(reading, asked)
    if asked.get("find", "").strip():
        events = _matching(reading, events, asked["find"])
    meetings = by_event(reading.bookings(events))
    cards = (reading.cards[event] for event in events)
    rows = [Listed(card, meetings.get(card.code, [])) for card in cards]

    sort = asked.get("sort", "")
    if sort.removeprefix("-") not in ORDERS:
        sort = "when"
    rows.sort(key=lambda row: -row.card.size)
    rows.sort(key=ORDERS[sort.removeprefix("-")], reverse=sort.startswith("-"))
    page = Paginator(rows, PAGE_SIZE).get_page(asked.get("page"))
    columns = _columns(reading)
    return {
        "page": page,
        "lines": [_line(reading, row) for row in page],
        "columns": columns,
        "headings": [_heading(key, label, sort) for key, label in columns.items()],
        "narrowed": [(words, _without(asked, name)) for name, words in narrowed.items()],
        "kept": [(name, asked[name]) for name in (*narrowed, "sort") if name in asked],
    }


def _narrowed(reading: Reading, asked: Mapping[str, str]) -> tuple[list[int], dict[str, str]]:
    """Return the events of the chosen subjects, slot and day, and the words for each choice."""
    events = set(range(len(reading.cards)))
    narrowed = {}
    for subjects in reading.browsing.subjects:
        if name := asked.get(subjects.parameter):
            events &= set(reading.index(subjects).get(name, ()))
            narrowed[subjects.parameter] = name
    if reading.week:
        held = {booking.code for booking in reading.bookings(events)}
        events -= {reading.problem.index[code] for code in reading.placements.keys() - held}
    slot = asked.get("in_slot", "")
    if slot in reading.problem.slot_index:
        slot_of = reading.draft.slot_of
        events = {event for event in events if slot_of(reading.cards[event].code) == slot}
        narrowed["in_slot"] = reading.draft.slot_label(slot)
    if day := {str(day): day for day in reading.days}.get(asked.get("on", "")):
        meetings = (each for each in reading.bookings(events) if each.start.date() == day)
        events = {reading.problem.index[booking.code] for booking in meetings}
        narrowed["on"] = reading.day_label(day)
    return sorted(events), narrowed


def _without(asked: Mapping[str, str], parameter: str) -> str:
    kept = {name: value for name, value in asked.items() if name not in (parameter, "page")}
    return urlencode(kept)


def _matching(reading: Reading, events: Sequence[int], text: str) -> list[int]:
    """Keep the events whose own words hold the query, or one of whose people it names."""
    query = Query(text)
    attended: set[int] = set()
    for subjects in reading.browsing.subjects:
        if subjects.are_people:
            index = reading.index(subjects)
            for name in names_matching(index, query):
                if query.names_one_of([name]):
                    attended.update(index[name])
            full_names = reading.full_names(subjects)
            for code in full_names_matching(index, full_names, query):
                if query.names_one_of([full_names[code]]):
                    attended.update(index[code])
    return [
        event
        for event in events
        if event in attended or query.matches(_words(reading, reading.cards[event]))
    ]


def _words(reading: Reading, card: Card) -> list[str]:
    placement = reading.placements.get(card.code)
    rooms = [room for room, _ in placement.seats] if placement else []
    return [card.code, *card.other_codes, card.title, card.group, *rooms]


def _columns(reading: Reading) -> dict[str, str]:
    """Return the heading of each column that has anything in it."""
    display = reading.display
    columns = {"title": display.event, "when": "when"}
    if reading.problem.rooms:
        columns["rooms"] = "rooms"
    if any(card.group for card in reading.cards):
        columns["group"] = display.group
    if display.lists_names:
        columns["people"] = display.person
    else:
        columns["size"] = display.people
    return columns


def _heading(key: str, label: str, sort: str) -> dict[str, str]:
    """Describe a heading. A first click sorts text from A, and sizes from the largest."""
    if sort == key:
        return {"key": key, "label": label, "sorted": "ascending", "next": f"-{key}"}
    if sort == f"-{key}":
        return {"key": key, "label": label, "sorted": "descending", "next": key}
    return {"key": key, "label": label, "next": f"-{key}" if key == "size" else key}


def _line(reading: Reading, row: Listed) -> Line:
    return Line(
        entry=reading.entry(row.card, row.meetings[0] if row.meetings else None),
        when=reading.when(row.meetings),
        people=row.people if reading.display.lists_names else "",
    )
