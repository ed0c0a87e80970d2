"""A timetable as one person may see it, with the entries that every view is made of."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from solver.core.words import counted
from timetabler.browsing.subjects import Index, Subjects, browsing_of
from timetabler.editing.editors import Editor
from timetabler.people.contacts import names_of
from timetabler.timetables.bookings import NO_ROOM, Booking
from timetabler.timetables.frames import Card, Week

ROOMS_NAMED = 2  # more are only counted


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """One meeting of an event. An event that has no slot has one entry, without a booking."""

    card: Card
    booking: Booking | None
    target: str  # the code of the tile on which it lies
    takes_drops: bool  # it stays where it is, and something else is dropped on it
    broken: bool
    pinned: bool
    names: tuple[str, ...] = ()  # of those whom a list names beside it
    share: int = 0  # of its people, in the one room that is shown

    def within(self, room: str) -> "Entry":
        seats = dict(self.booking.seats) if self.booking else {}
        return replace(self, share=seats[room]) if len(seats) > 1 else self

    @property
    def code(self) -> str:
        return self.card.code

    @property
    def title(self) -> str:
        name = self.booking.name if self.booking else ""
        return name or self.card.title or self.card.code

    @property
    def shown_code(self) -> str:
        """The code, unless the title already is that, or the event goes by a name instead."""
        has_name = self.booking is not None and bool(self.booking.name)
        return "" if has_name or not self.card.title else self.card.code

    @property
    def rooms(self) -> list[str]:
        return [room for room, _ in self.booking.seats] if self.booking else []

    @property
    def place(self) -> str:
        if not self.card.needs_room:
            return NO_ROOM
        rooms = self.rooms
        return counted(len(rooms), "room") if len(rooms) > ROOMS_NAMED else ", ".join(rooms)

    @property
    def tooltip(self) -> str:
        when = self.booking.when if self.booking else ""
        parts = [self.title, self.shown_code, when, ", ".join(self.rooms)]
        return " · ".join(part for part in parts if part)


class Reading:
    """What the views read of a timetable. Only `with_private` shows arrangements and names."""

    def __init__(
        self,
        editor: Editor,
        *,
        broken: Container[str],
        with_private: bool,
        week: Week | None = None,
    ) -> None:
        self.editor = editor
        self.week = week  # the only one that is shown, if any
        self.broken = broken
        self.with_private = with_private
        self.draft = editor.draft
        self.timetable = editor.draft.timetable
        self.problem = editor.problem
        self.placements = editor.draft.placements
        self.display = editor.display
        self.frame = editor.layout.frame
        self.cards = list(editor.layout.cards.values())  # by position
        self.browsing = browsing_of(self.timetable.plan)
        self._indexes: dict[str, Index] = {}

    @cached_property
    def days(self) -> list[date]:
        """Every day on which something could be held."""
        return list(self.targets_by_date)

    @cached_property
    def targets_by_date(self) -> dict[date, list[str]]:
        found: dict[date, list[str]] = {}
        for start, target in sorted(self.browsing.starts(self.problem)):
            found.setdefault(start.date(), []).append(target)
        return found

    def index(self, subjects: Subjects) -> Index:
        if subjects.view not in self._indexes:
            self._indexes[subjects.view] = subjects.index(self.problem, self.placements)
        return self._indexes[subjects.view]

    def bookings(self, events: Iterable[int]) -> list[Booking]:
        """Return the meetings of the events at these positions, in time order."""
        codes = (self.problem.events[event].code for event in events)
        placed = {code: self.placements[code] for code in codes if code in self.placements}
        bookings_of = self.browsing.bookings or self.display.bookings
        bookings = sorted(bookings_of(self.problem, placed), key=lambda booking: booking.start)
        if self.week is None:
            return bookings
        is_held, week = self.editor.is_held, self.week
        return [each for each in bookings if is_held(each.code, week, each.start.weekday())]

    def entries(self, events: Sequence[int]) -> list[Entry]:
        """Return the entries of these events in time order, and then those that have no slot."""
        placed = [
            self.entry(self.cards[self.problem.index[booking.code]], booking)
            for booking in self.bookings(events)
        ]
        cards = (self.cards[event] for event in events)
        unplaced = [self.entry(card, None) for card in cards if card.code not in self.placements]
        return placed + unplaced

    def entry(self, card: Card, booking: Booking | None) -> Entry:
        tile = self.editor.layout.targets.get(self.editor.tile_of(card.code))
        return Entry(
            card=card,
            booking=booking,
            target=tile.code if tile else "",
            takes_drops=bool(tile and tile.events),
            broken=card.code in self.broken,
            pinned=card.code in self.editor.pinned,
            names=self.display.names_in(booking) if booking else (),
        )

    def day_label(self, day: date) -> str:
        if self.week:
            return self.week.day_label(day.weekday())
        return f"{day:%a}" if self.display.weekly else f"{day:%a} {day.day} {day:%b}"

    def when(self, bookings: Sequence[Booking]) -> str:
        """Say when an event's meetings are, such as "Mon, Wed 09:00"."""
        days_at: dict[str, list[str]] = {}
        for booking in bookings:
            time = f"{booking.start:%H:%M}" if booking.minutes else ""
            days_at.setdefault(time, []).append(self.day_label(booking.start.date()))
        words = "; ".join(f"{', '.join(days)} {time}".strip() for time, days in days_at.items())
        return f"{words}, {bookings[0].weeks}" if bookings and bookings[0].weeks else words

    def full_names(self, subjects: Subjects, codes: Iterable[str] | None = None) -> dict[str, str]:
        """Return the names of those who have one, if these are people and may be named."""
        if not self.with_private or not subjects.are_people:
            return {}
        return names_of(self.timetable.plan_id, codes)

    def role_of(self, name: str) -> str:
        """Say what somebody is, unless they are one of the kind's usual people."""
        if name in self.headcounts:
            return f"Cohort of {self.headcounts[name]:,}"
        return "Staff" if name in self.staff else self.ranks.get(name, "")

    @cached_property
    def headcounts(self) -> Mapping[str, int]:
        return self.display.headcounts(self.problem)

    @cached_property
    def ranks(self) -> Mapping[str, str]:
        return self.browsing.ranks(self.problem)

    @cached_property
    def staff(self) -> Index:
        return self.browsing.staff(self.problem)
