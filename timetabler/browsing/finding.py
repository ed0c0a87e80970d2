"""What the search box finds: events, and the subjects that have a view."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from urllib.parse import urlencode

from solver.core.words import counted
from timetabler.browsing.reading import Reading
from timetabler.browsing.subjects import LIST, Subjects
from timetabler.searching import Query
from timetabler.timetables.bookings import by_event
from timetabler.timetables.frames import Card
from timetabler.wording import natural

MOST_EVENTS = 6
MOST_SUBJECTS = 4  # of each sort
MOST_CHOICES = 50  # where only one sort is looked for


@dataclass(frozen=True, kw_only=True)
class Hit:
    """Something that was found. `opens` is the query string that shows it."""

    title: str
    detail: str
    opens: dict[str, str]
    distance: int = 0  # from what was typed, as `_distance` has it

    @property
    def address(self) -> str:
        return f"?{urlencode(self.opens)}"


@dataclass(frozen=True)
class Found:
    heading: str
    hits: list[Hit]


def find(reading: Reading, text: str) -> list[Found]:
    """Return the best few of each sort. The sort with the nearest match is first."""
    if not Query(text).patterns:
        return []
    found = [Found(reading.display.events, _events(reading, text))]
    for subjects in reading.browsing.subjects:
        hits = _subjects(reading, subjects, text, most=MOST_SUBJECTS)
        found.append(Found(subjects.plural, hits))
    return sorted((each for each in found if each.hits), key=lambda each: each.hits[0].distance)


def choices(reading: Reading, subjects: Subjects, text: str) -> list[Found]:
    """Return the subjects of one sort that match. With nothing typed, they are the first ones."""
    hits = _subjects(reading, subjects, text, most=MOST_CHOICES)
    return [Found(subjects.plural, hits)] if hits else []


def _subjects(reading: Reading, subjects: Subjects, text: str, *, most: int) -> list[Hit]:
    index = reading.index(subjects)
    query = Query(text, unfinished=True)
    full_names = reading.full_names(subjects)
    names = list(names_matching(index, query))
    by_full_name = sorted(
        full_names_matching(index, full_names, query),
        key=lambda code: (_name_distance(query, full_names[code]), full_names[code], code),
    )
    whole = re.compile(query.beginning + "$")
    begins = re.compile(query.beginning)
    ranked = [
        *islice(filter(whole.match, names), most),
        *_first_in_order(filter(begins.match, names), most),
        *by_full_name[:most],
        *_first_in_order(names, most),
    ]
    hits = []
    for name in islice(dict.fromkeys(ranked), most):
        hit = Hit(
            title=name,
            detail=_about(reading, subjects, name),
            opens={"view": subjects.view, subjects.parameter: name},
            distance=_distance(query, [name]),
        )
        if full_name := full_names.get(name):
            distance = min(hit.distance, _name_distance(query, full_name))
            hit = replace(hit, title=full_name, detail=f"{name} · {hit.detail}", distance=distance)
        hits.append(hit)
    return hits


def subjects_matching(
    reading: Reading, subjects: Subjects, among: Collection[str], query: Query
) -> set[str]:
    """Return those whose code holds every word or, for a scheduler, whose name does."""
    found = set(names_matching(among, query))
    if query.patterns:
        found.update(full_names_matching(among, reading.full_names(subjects), query))
    return found


def full_names_matching(
    among: Collection[str], full_names: Mapping[str, str], query: Query
) -> list[str]:
    """Return the codes of the people whose names hold every word."""
    if not query.patterns:
        return []
    matching = set(names_matching(full_names.values(), query))
    return [code for code, name in full_names.items() if name in matching and code in among]


def _name_distance(query: Query, full_name: str) -> int:
    """A surname on its own is as near as the whole name."""
    return _distance(query, [full_name, *full_name.split()])


def names_matching(names: Iterable[str], query: Query) -> Iterator[str]:
    """Yield the names that hold every word. It is quick enough for all of a plan's students."""
    matching = iter(names)
    for pattern in query.patterns:
        matching = filter(re.compile(pattern).search, matching)
    return matching


def _first_in_order(names: Iterable[str], most: int) -> list[str]:
    # Sorting hundreds of thousands in their natural order would take longer than finding them.
    return sorted(sorted(names)[:most], key=natural)


def _about(reading: Reading, subjects: Subjects, name: str) -> str:
    parts = []
    if subjects.are_rooms:
        room = reading.problem.rooms[reading.problem.room_index[name]]
        parts += [room.building, counted(room.seats, "seat") if room.seats else ""]
    if subjects.are_people:
        parts.append(reading.role_of(name))
    parts.append(counted(len(reading.index(subjects)[name]), reading.display.event))
    return " · ".join(part for part in parts if part)


def _distance(query: Query, names: list[str]) -> int:
    """Return 0 if the query is one of these names, 1 if it begins one, and otherwise 2."""
    begun = [match for name in names if (match := re.match(query.beginning, name))]
    if any(match.end() == len(match.string) for match in begun):
        return 0
    return 1 if begun else 2


def _names(card: Card) -> list[str]:
    return [card.code, *card.other_codes, card.title]


def _events(reading: Reading, text: str) -> list[Hit]:
    query = Query(text, unfinished=True)
    cards = [card for card in reading.cards if query.matches(_names(card))]
    best = sorted(cards, key=lambda card: (_distance(query, _names(card)), -card.size))[
        :MOST_EVENTS
    ]
    meetings = by_event(reading.bookings(reading.problem.index[card.code] for card in best))
    hits = []
    for card in best:
        own = meetings.get(card.code, [])
        entry = reading.entry(card, own[0] if own else None)
        parts = [entry.shown_code, reading.when(own) or "Not placed", entry.place]
        hit = Hit(
            title=entry.title,
            detail=" · ".join(part for part in parts if part),
            opens={"view": "season", "slot": entry.target, "event": card.code},
            distance=_distance(query, _names(card)),
        )
        hits.append(hit)
    if len(cards) > len(best):
        everything = f"All {counted(len(cards), reading.display.event)}"
        hits.append(Hit(title=everything, detail="As a list", opens={"view": LIST, "find": text}))
    return hits
