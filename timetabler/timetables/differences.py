"""What differs between two timetables, which may rest on different data."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from timetabler.timetables.bookings import Booking, by_event, when_of
from timetabler.timetables.displays import bookings_of, layout_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet

Position = tuple[str, str]  # when, and where
NOWHERE = ("", "")
CHANGE = ("Change", "Was", "Was in", "Now", "Now in")


@dataclass(frozen=True)
class Differences:
    """Clock times are compared, since a period's code may have come to mean another time."""

    before: Timetable
    after: Timetable

    @cached_property
    def events(self) -> Sheet:
        layout = layout_of(self.after.plan)
        position, other = (_position, "New room") if layout.has_rooms else (_team, "New people")
        rows = [
            (either.code, either.title, *_change(was, now, other), len(either.people))
            for either, old, new in self._pairs
            if (was := position(old)) != (now := position(new))
        ]
        change = CHANGE if layout.has_rooms else ("Change", "Was", "Had", "Now", "Has")
        headings = (layout.event.capitalize(), "Title", *change, layout.people.capitalize())
        return Sheet(f"{layout.events.capitalize()} moved", headings, rows)

    @cached_property
    def people(self) -> Sheet:
        """A row for each person and event whose time or room differs for that person."""
        layout = layout_of(self.after.plan)
        headings = (layout.person.capitalize(), layout.event.capitalize(), *CHANGE)
        return Sheet(f"{layout.people.capitalize()} affected", headings, sorted(self._personal()))

    @property
    def people_count(self) -> int:
        return len({row[0] for row in self.people.rows})

    @property
    def figures(self) -> list[tuple[str, float | None, float | None, float | None]]:
        """Each figure's label, its two values and their difference, where both have it."""
        old, new = (_figures(each) for each in (self.before, self.after))
        changes = {label: new[label] - old[label] for label in old.keys() & new.keys()}
        return [(label, old.get(label), new.get(label), changes.get(label)) for label in new | old]

    @cached_property
    def _pairs(self) -> list[tuple[Booking, list[Booking], list[Booking]]]:
        old, new = (by_event(bookings_of(each)) for each in (self.before, self.after))
        return [
            (either[0], old.get(code, []), new.get(code, []))
            for code, either in sorted((old | new).items())
            if old.get(code) != new.get(code)
        ]

    def _personal(self) -> Iterator[tuple[str, ...]]:
        for either, *both in self._pairs:
            old, new = (_personal_positions(each) for each in both)
            for person in old | new:
                if (was := old.get(person, NOWHERE)) != (now := new.get(person, NOWHERE)):
                    yield person, either.code, *_change(was, now)


def _position(meetings: list[Booking]) -> Position:
    return when_of(meetings), ", ".join(sorted({room for m in meetings for room, _ in m.seats}))


def _team(meetings: list[Booking]) -> Position:
    return when_of(meetings), ", ".join(person for each in meetings for person in each.people)


def _personal_positions(meetings: list[Booking]) -> dict[str, Position]:
    time = when_of(meetings)
    return {person: (time, room) for each in meetings[:1] for person, room in each.seated()}


def _change(was: Position, now: Position, other: str = "New room") -> tuple[str, ...]:
    if NOWHERE in (was, now):
        return "Added" if was == NOWHERE else "Removed", *was, *now
    return other if was[0] == now[0] else "New time", *was, *now


def _figures(timetable: Timetable) -> dict[str, float]:
    counts = {figure.label: figure.count for figure in timetable.figures}
    return {"hard violations": timetable.hard, **counts, "cost": timetable.cost}
