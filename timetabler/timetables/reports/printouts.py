"""Timetables to print: the master timetable, and one for each department, room or person."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from solver.core.words import counted, plural_of
from timetabler.timetables.bookings import Booking, buildings_of, with_building
from timetabler.timetables.displays import Display, bookings_of, display_for
from timetabler.timetables.frames import groups_in
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.reports.paper import Column, Document, Row, Table
from timetabler.timetables.store import problem_of
from timetabler.timetables.working import live_timetable
from timetabler.wording import natural, when

MASTER = "master"
ROOM = "room"
FEW_IN_A_DAY = 4
LONG_LIST = 36  # rows, which is about what a page holds


@dataclass(frozen=True, kw_only=True)
class Division:
    """A way to share bookings out, so that each owner has a timetable of their own."""

    slug: str
    noun: str
    owners: Callable[[Booking], Iterable[str]]

    def shared_out(self, bookings: Iterable[Booking]) -> dict[str, list[Booking]]:
        found = defaultdict(list)
        for booking in bookings:
            for owner in self.owners(booking):
                found[owner].append(booking)
        return {owner: found[owner] for owner in sorted(found, key=natural)}


def divisions_of(display: Display) -> dict[str, Division]:
    """Return the divisions by slug. A plan's data may leave some of them without any owner."""
    divisions = [
        Division(slug="group", noun=display.group, owners=_groups),
        Division(slug=ROOM, noun="room", owners=lambda each: [room for room, _ in each.seats]),
        Division(slug="cohort", noun="cohort", owners=lambda each: each.cohorts),
    ]
    if display.staff:
        divisions.append(Division(slug="person", noun=display.staff, owners=_teachers))
    else:
        divisions.append(Division(slug="teacher", noun="teacher", owners=_teachers))
    if display.lists_names:
        divisions.append(Division(slug="person", noun=display.person, owners=lambda b: b.people))
    return {division.slug: division for division in divisions}


def _groups(booking: Booking) -> list[str]:
    return groups_in(booking.group) if booking.group else []


def _teachers(booking: Booking) -> list[str]:
    """A cohort is among the staff too, since it has a diary."""
    groups = _groups(booking)
    return [name for name in booking.staff if name not in groups]


def by_day(bookings: Iterable[Booking]) -> dict[date, list[Booking]]:
    days = defaultdict(list)
    for booking in bookings:
        days[booking.start.date()].append(booking)
    return dict(days)


def source_of(timetable: Timetable) -> str:
    """Say which plan, and which release or draft, a printed page comes from."""
    plan = timetable.plan
    changed = when(timezone.localtime(timetable.updated, plan.institution.zone))
    if timetable.use != Use.RELEASE:
        sort = "WHAT-IF" if timetable.base_id else "DRAFT"
        return f"{plan.name} · {timetable}, as of {changed} · {sort}, not published"
    source = f"{plan.name} · {timetable}, published {changed}"
    live = live_timetable(plan)
    return source if live == timetable else f"{source} · REPLACED by {live}"


def long_date(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"


class Printer:
    """Makes a timetable's documents, for the ISO date `day` or, without one, for every day."""

    def __init__(self, timetable: Timetable, day: str = "") -> None:
        self.display = display_for(timetable)
        self.source = source_of(timetable)
        self.buildings = buildings_of(problem_of(timetable.plan, timetable.snapshot_id).rooms)
        self.bookings = [
            booking
            for booking in bookings_of(timetable)
            if not day or booking.start.date().isoformat() == day
        ]

    def master(self) -> list[Document]:
        """Return a document for each day or, of a roster with a few duties a day, one list."""
        days = by_day(self.bookings)
        is_sparse = len(days) > 1 and all(len(each) <= FEW_IN_A_DAY for each in days.values())
        if is_sparse and not self.display.has_rooms:
            return [
                Document(
                    title=f"All {self.display.events}",
                    dates=self._dates(self.bookings),
                    label="Master timetable",
                    source=self.source,
                    blocks=[self._table(self.bookings, left_out=set())],
                )
            ]
        return [
            Document(
                title=bookings[0].day if self.display.weekly else long_date(day),
                dates=self._term() or counted(len(bookings), self.display.event),
                label="Master timetable",
                source=self.source,
                blocks=[self._table(bookings, left_out={"Day"})],
            )
            for day, bookings in days.items()
        ]

    def divided(self, division: Division, only: str = "") -> list[Document]:
        """Return a document for each owner, or `only` for one."""
        documents = []
        for owner, bookings in division.shared_out(self.bookings).items():
            if only and owner != only:
                continue
            if division.slug == ROOM:
                title = with_building(owner, self.buildings.get(owner, ""))
                table = self._table(bookings, left_out={"Rooms"}, room=owner)
            else:
                title = owner
                table = self._table(bookings, left_out={division.noun.capitalize()})
            documents.append(
                Document(
                    title=title,
                    dates=self._dates(bookings),
                    label=f"Timetable by {division.noun}",
                    source=self.source,
                    blocks=[table],
                )
            )
        return documents

    def _term(self) -> str:
        term = [weeks for booking in self.bookings for weeks in booking.term]
        if not term:
            return "Every week" if self.display.weekly and not self.display.weeks_differ else ""
        first = min(weeks.first for weeks in term)
        last = max(weeks.last for weeks in term)
        return f"Teaching weeks from {first.day} {first:%B} to {last.day} {last:%B %Y}"

    def _dates(self, bookings: Sequence[Booking]) -> str:
        first, last = bookings[0], bookings[-1]
        if self.display.weekly:
            return self._term()
        if first.start.date() == last.start.date():
            return long_date(first.start.date())
        return f"{first.day} to {last.day}"

    def _table(self, bookings: Sequence[Booking], *, left_out: set[str], room: str = "") -> Table:
        """Return the bookings as a table, without the columns that have nothing to say."""
        display = self.display
        is_titled = any(booking.title for booking in bookings) and display.has_rooms
        people = display.people.capitalize()
        if display.has_groups and is_titled:  # the title says enough, and needs the space
            left_out = {*left_out, display.group.capitalize()}
        columns = [
            Column("Day"),
            Column("Time"),
            Column("Weeks", share=1),
            Column("Title" if is_titled else "Note", share=1 if is_titled else 0, style="strong"),
            Column("Code" if is_titled else display.event.capitalize()),
            Column(display.group.capitalize()),
            Column("Rooms", share=1),
            Column(plural_of(display.staff or "teacher").capitalize(), share=1),
            Column(people, share=1) if display.lists_names else Column(people, style="num"),
        ]
        rows = [self._row(booking, room) for booking in bookings]
        kept = [
            index
            for index, column in enumerate(columns)
            if column.heading not in left_out and any(row[index] for row in rows)
        ]
        return Table(
            columns=[columns[index] for index in kept],
            rows=[tuple(row[index] for index in kept) for row in rows],
            most_abreast=2 if len(rows) > LONG_LIST else 1,
        )

    def _row(self, booking: Booking, room: str) -> Row:
        start = booking.start
        if self.display.lists_names:
            people = ", ".join(booking.people) or "Nobody"
        elif room and len(booking.seats) > 1:
            people = f"{dict(booking.seats)[room]:,} of {booking.headcount:,}"
        else:
            people = f"{booking.headcount:,}"
        return (
            f"{start:%A}" if booking.weekly else f"{start:%a} {start.day} {start:%b}",
            booking.hours,
            booking.weeks,
            booking.title,
            booking.codes,
            booking.group,
            booking.rooms,
            ", ".join(_teachers(booking)),
            people,
        )
