"""What differs between two timetables, which may rest on different data."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from timetabler.timetables.allocations import ROOMS, Allocation
from timetabler.timetables.bookings import Booking, by_event, when_of
from timetabler.timetables.displays import bookings_of, display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet
from timetabler.timetables.store import figures_of


class Position(NamedTuple):
    time: str
    allocation: str


NOWHERE = Position("", "")


class FigureChange(NamedTuple):
    """A value is None where a timetable does not have the figure."""

    label: str
    before: float | None
    after: float | None
    change: float | None


@dataclass(frozen=True)
class ChangedEvent:
    """An event's meetings in both timetables. One of the two lists may be empty."""

    before: list[Booking]
    after: list[Booking]

    @property
    def latest(self) -> Booking:
        return (self.after or self.before)[0]


@dataclass(frozen=True)
class Differences:
    """Clock times are compared, since a slot's code may have come to mean another time."""

    before: Timetable
    after: Timetable

    @cached_property
    def events(self) -> Sheet:
        """A row for each event that has moved, or has been added or removed."""
        display = display_of(self.after.plan)
        allocation = display.allocation
        rows = []
        for event in self._changed_events:
            was = Position(when_of(event.before), allocation.describe(event.before))
            now = Position(when_of(event.after), allocation.describe(event.after))
            if was != now:
                booking = event.latest
                change = _name_of_change(was, now, allocation)
                rows.append((booking.code, booking.title, change, *was, *now, len(booking.people)))
        return Sheet(
            title=f"{display.events.capitalize()} moved",
            headings=(
                display.event.capitalize(),
                "Title",
                *allocation.headings,
                display.people.capitalize(),
            ),
            rows=rows,
        )

    @cached_property
    def people(self) -> Sheet:
        """A row for each person and event whose time or room differs for that person."""
        display = display_of(self.after.plan)
        rows = []
        for event in self._changed_events:
            before = _positions_by_person(event.before)
            after = _positions_by_person(event.after)
            for person in before | after:
                was = before.get(person, NOWHERE)
                now = after.get(person, NOWHERE)
                if was != now:
                    change = _name_of_change(was, now, ROOMS)
                    rows.append((person, event.latest.code, change, *was, *now))
        return Sheet(
            title=f"{display.people.capitalize()} affected",
            headings=(display.person.capitalize(), display.event.capitalize(), *ROOMS.headings),
            rows=sorted(rows),
        )

    @property
    def people_count(self) -> int:
        return len({row[0] for row in self.people.rows})

    @property
    def figures(self) -> list[FigureChange]:
        before = _totals(self.before)
        after = _totals(self.after)
        changes = {label: after[label] - before[label] for label in before.keys() & after.keys()}
        return [
            FigureChange(label, before.get(label), after.get(label), changes.get(label))
            for label in after | before
        ]

    @cached_property
    def _changed_events(self) -> list[ChangedEvent]:
        before = by_event(bookings_of(self.before))
        after = by_event(bookings_of(self.after))
        return [
            ChangedEvent(before=before.get(code, []), after=after.get(code, []))
            for code in sorted(before | after)
            if before.get(code) != after.get(code)
        ]


def _positions_by_person(meetings: list[Booking]) -> dict[str, Position]:
    if not meetings:
        return {}
    time = when_of(meetings)
    # All the meetings of an event have the same people and rooms.
    return {person: Position(time, room) for person, room in meetings[0].seated()}


def _name_of_change(was: Position, now: Position, allocation: Allocation) -> str:
    if was == NOWHERE:
        return "Added"
    if now == NOWHERE:
        return "Removed"
    if was.time == now.time:
        return allocation.change
    return "New time"


def _totals(timetable: Timetable) -> dict[str, float]:
    counts = {figure.label: figure.count for figure in figures_of(timetable)}
    return {"hard violations": timetable.hard, **counts, "cost": timetable.cost}
