"""The reports, each of which makes a sheet from a timetable."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from timetabler.timetables.affected import times_of, worst_first
from timetabler.timetables.bookings import Booking, diaries
from timetabler.timetables.displays import Layout, bookings_of, layout_of
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.load import loads
from timetabler.timetables.reports.sheets import Sheet
from timetabler.timetables.store import problem_of, score_of

Rows = Iterator[tuple[Any, ...]]


@dataclass(frozen=True)
class Report:
    title: str
    headings: tuple[str, ...]
    rows: Callable[[Timetable], Iterable[tuple[Any, ...]]]

    def sheet(self, timetable: Timetable) -> Sheet:
        return Sheet(
            self.title, [each.capitalize() for each in self.headings], list(self.rows(timetable))
        )


def reports_of(layout: Layout) -> dict[str, Report]:
    """By slug."""
    when = ("day", "start", "end") if layout.weekly else ("date", "day", "start", "end")
    what, person = (*when, layout.event, "title"), layout.person
    whole = (*what, "rooms", layout.people)
    found = {"by-date": Report("By day" if layout.weekly else "By date", whole, _by_date)}
    if layout.has_rooms:
        use = "room", "seats", "times in use", f"{layout.events} held", "most seats taken"
        found |= {
            "by-department": Report(f"By {layout.group}", (layout.group, *whole), _by_group),
            "by-room": Report("By room", ("room", *what, "seats"), _by_room),
            "room-use": Report("Room use", (*use, "per cent full when in use"), _room_use),
        }
    found["by-person"] = Report(f"By {person}", (person, *what, "room"), _by_person)
    for slug, (title, rule) in layout.troubles.items():
        headings = (person, layout.events, *["note"] * (rule == "clash"))
        found[slug] = Report(title, headings, partial(_troubles, rule))
    found["broken-rules"] = Report(
        "Broken rules", ("kind", "what happens", layout.people, "note"), _broken_rules
    )
    if layout.felt:
        found["load"] = Report(f"Load on {layout.people}", (person, "load", "what happens"), loads)
    return found


def _what(booking: Booking) -> tuple[Any, ...]:
    start, date = booking.start, () if booking.weekly else (booking.start.date(),)
    hours = (f"{start:%H:%M}", f"{booking.end:%H:%M}") if booking.minutes else ("", "")
    return *date, f"{start:%a}", *hours, booking.codes, booking.title


def _whole(timetable: Timetable, booking: Booking) -> tuple[Any, ...]:
    named = layout_of(timetable.plan).named
    return (
        *_what(booking),
        booking.rooms,
        ", ".join(booking.people) if named else len(booking.people),
    )


def _by_date(timetable: Timetable) -> Rows:
    return (_whole(timetable, each) for each in bookings_of(timetable))


def _by_group(timetable: Timetable) -> Rows:
    for each in sorted(bookings_of(timetable), key=lambda each: each.group):
        yield each.group, *_whole(timetable, each)


def _by_room(timetable: Timetable) -> Rows:
    parts = [(room, seats, each) for each in bookings_of(timetable) for room, seats in each.seats]
    for room, seats, each in sorted(parts, key=lambda part: part[0]):
        yield room, *_what(each), seats


def _by_person(timetable: Timetable) -> Rows:
    for person, diary in sorted(diaries(bookings_of(timetable)).items()):
        for each, room in diary:
            yield person, *_what(each), room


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


def _troubles(rule: str, timetable: Timetable) -> list[tuple[str, ...]]:
    times, notes = times_of(bookings_of(timetable)), timetable.marked.resolved
    return sorted(
        (person, "; ".join(f"{code} on {times[code]}" for code in each.events), *note)
        for each in score_of(timetable).violations
        if each.rule == rule
        for note in [(notes.get(key_of(each), ""),) if each.hard else ()]
        for person in each.people
    )


def _broken_rules(timetable: Timetable) -> Rows:
    """Without figures of their own for people, every unmet wish is listed."""
    notes, violations = timetable.marked.resolved, score_of(timetable).violations
    for each in worst_first((v for v in violations if v.hard), ""):
        yield "Hard rule", each.message, len(each.people), notes.get(key_of(each), "")
    felt = layout_of(timetable.plan).felt
    for each in worst_first(
        (v for v in violations if v.rule == "wishes" or not (v.hard or felt)), ""
    ):
        yield "Wish", each.message, len(each.people), ""
