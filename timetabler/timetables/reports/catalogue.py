"""The reports, each of which makes a sheet from a timetable."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from timetabler.plans.wording import when
from timetabler.timetables.affected import worst_first
from timetabler.timetables.bookings import Booking, diaries
from timetabler.timetables.layouts import bookings_of, layout_of
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.load import loads
from timetabler.timetables.reports.sheets import Sheet
from timetabler.timetables.store import problem_of, score_of

Rows = Iterator[tuple[Any, ...]]
WHEN = "Date, Day, Start, End"


@dataclass(frozen=True)
class Report:
    """The words may have {event} and {person} in them."""

    title: str
    headings: str
    rows: Callable[[Timetable], Rows]

    def name(self, timetable: Timetable) -> str:
        return _worded(self.title, timetable)

    def sheet(self, timetable: Timetable) -> Sheet:
        headings = [_worded(each, timetable) for each in self.headings.split(", ")]
        return Sheet(self.name(timetable), headings, list(self.rows(timetable)))


def _worded(text: str, timetable: Timetable) -> str:
    layout = layout_of(timetable.plan)
    return text.format(event=layout.event, person=layout.person).capitalize()


def _when(booking: Booking) -> tuple[Any, ...]:
    start = booking.start
    return start.date(), f"{start:%a}", f"{start:%H:%M}", f"{booking.end:%H:%M}"


def _by_date(timetable: Timetable) -> Rows:
    for each in bookings_of(timetable):
        yield *_when(each), each.codes, each.title, each.rooms, len(each.people)


def _by_department(timetable: Timetable) -> Rows:
    for each in sorted(bookings_of(timetable), key=lambda each: each.group):
        yield each.group, *_when(each), each.codes, each.title, each.rooms, len(each.people)


def _by_room(timetable: Timetable) -> Rows:
    parts = [(room, seats, each) for each in bookings_of(timetable) for room, seats in each.seats]
    for room, seats, each in sorted(parts, key=lambda part: part[0]):
        yield room, *_when(each), each.codes, each.title, seats


def _by_person(timetable: Timetable) -> Rows:
    for person, diary in sorted(diaries(bookings_of(timetable)).items()):
        for each, room in diary:
            yield person, *_when(each), each.codes, each.title, room


def _room_use(timetable: Timetable) -> Rows:
    taken: dict[str, Counter[datetime]] = defaultdict(Counter)
    events: Counter[str] = Counter()
    for booking in bookings_of(timetable):
        for name, seats in booking.seats:
            taken[name][booking.start] += seats
            events[name] += 1
    for room in problem_of(timetable.plan, timetable.snapshot_id).rooms:
        used = taken[room.code].values()
        share = round(100 * sum(used) / ((len(used) * room.seats) or 1))
        yield room.code, room.seats, len(used), events[room.code], max(used, default=0), share


def _troubles(rule: str, timetable: Timetable) -> Rows:
    times = {each.code: when(each.start) for each in bookings_of(timetable)}
    notes = timetable.marked.resolved
    rows = [
        (person, "; ".join(f"{code} on {times[code]}" for code in each.events), *note)
        for each in score_of(timetable).violations
        if each.rule == rule
        for note in [(notes.get(key_of(each), ""),) if each.hard else ()]
        for person in each.people
    ]
    return iter(sorted(rows))


def _broken_rules(timetable: Timetable) -> Rows:
    notes, violations = timetable.marked.resolved, score_of(timetable).violations
    for each in worst_first((v for v in violations if v.hard), ""):
        yield "Hard rule", each.message, len(each.people), notes.get(key_of(each), "")
    for each in worst_first((v for v in violations if v.rule == "wishes"), ""):
        yield "Wish", each.message, len(each.people), ""


REPORTS = {
    "by-date": Report("By date", WHEN + ", {event}, Title, Rooms, {person}s", _by_date),
    "by-department": Report(
        "By department", f"Department, {WHEN}, {{event}}, Title, Rooms, {{person}}s", _by_department
    ),
    "by-room": Report("By room", f"Room, {WHEN}, {{event}}, Title, Seats", _by_room),
    "by-person": Report("By {person}", f"{{person}}, {WHEN}, {{event}}, Title, Room", _by_person),
    "room-use": Report(
        "Room use",
        "Room, Seats, Periods in use, {event}s held, Most seats taken, Per cent full when in use",
        _room_use,
    ),
    "clashes": Report("Clashes", "{person}, {event}s, Note", partial(_troubles, "clash")),
    "back-to-backs": Report(
        "Back-to-backs", "{person}, {event}s", partial(_troubles, "back_to_back")
    ),
    "overloads": Report("Overloads", "{person}, {event}s", partial(_troubles, "overload")),
    "broken-rules": Report("Broken rules", "Kind, What happens, {person}s, Note", _broken_rules),
    "load": Report("Load on {person}s", "{person}, Load, What happens", loads),
}
