"""Reports that say what is held when and where."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from operator import itemgetter

from timetabler.people.contacts import names_of
from timetabler.timetables.bookings import Booking, by_event
from timetabler.timetables.displays import (
    Display,
    alternatives_of,
    bookings_of,
    roles_of,
    seated_bookings_of,
)
from timetabler.timetables.frames import groups_in
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.report import Report
from timetabler.timetables.reports.sheets import SheetRow
from timetabler.timetables.reports.sorting import in_order
from timetabler.timetables.seats import MAY_MOVE, Seats, at_other_time, clash_note, with_a_clash
from timetabler.timetables.store import problem_of
from timetabler.wording import natural


def by_date(display: Display) -> Report:
    def rows(timetable: Timetable) -> Iterator[SheetRow]:
        for booking in bookings_of(timetable):
            yield *_event_cells(display, booking), booking.rooms, _people_cell(display, booking)

    return Report(
        slug="by-date",
        title="By day" if display.weekly else "By date",
        headings=(*_event_headings(display), "rooms", display.people),
        on_page={} if display.has_rooms else {"Rooms": ""},
        long_columns=["rooms"],
        rows=rows,
    )


def by_group(display: Display) -> Report:
    def rows(timetable: Timetable) -> Iterator[SheetRow]:
        grouped = [
            (name, each) for each in bookings_of(timetable) for name in groups_in(each.group)
        ]
        for group, booking in sorted(grouped, key=lambda pair: pair[0]):
            people = _people_cell(display, booking)
            yield group, *_event_cells(display, booking), booking.rooms, people

    return Report(
        slug="by-department",
        title=f"By {display.group}",
        headings=(display.group, *_event_headings(display), "rooms", display.people),
        long_columns=["rooms"],
        rows=rows,
    )


def by_room(display: Display) -> Report:
    def rows(timetable: Timetable) -> list[SheetRow]:
        in_time_order = [
            (room, *_event_cells(display, booking), seats)
            for booking in bookings_of(timetable)
            for room, seats in booking.seats
        ]
        return sorted(in_time_order, key=lambda row: row[0])

    return Report(
        slug="by-room",
        title="By room",
        headings=("room", *_event_headings(display), "seats"),
        rows=rows,
    )


def by_person(display: Display) -> Report:
    def rows(timetable: Timetable, *, with_private: bool) -> Iterator[SheetRow]:
        if display.seats is None or alternatives_of(timetable) is None:
            return in_order(_person_rows(display, timetable), key=itemgetter(0))
        found = _rows_with_clashes(
            display, timetable, display.seats(timetable), with_private=with_private
        )
        return in_order(found, key=itemgetter(0, 1, 3))  # by person, date and start

    return Report(
        slug="by-person",
        title=f"By {display.person}",
        headings=(display.person, *_event_headings(display), "room"),
        on_page={} if display.has_rooms else {"Room": ""},
        rows=partial(rows, with_private=False),
        private_rows=partial(rows, with_private=True),
        roles=roles_of,
    )


def _person_rows(display: Display, timetable: Timetable) -> Iterator[SheetRow]:
    for booking in seated_bookings_of(timetable):
        cells = _event_cells(display, booking)
        for person, room in booking.seated():
            yield person, *cells, room


def _rows_with_clashes(
    display: Display, timetable: Timetable, seats: Seats, *, with_private: bool
) -> Iterator[SheetRow]:
    """An alternative can show special arrangements, so others only learn that there is a clash."""
    clashing = with_a_clash(seats)
    for booking in seated_bookings_of(timetable):
        cells, alternatives = _event_cells(display, booking), seats[booking.code].alternatives
        for person, room in booking.seated():
            if with_private and person in alternatives:
                own, rooms = at_other_time(booking, alternatives[person])
                yield person, *_event_cells(display, own), f"{rooms} ({clash_note(own)})".lstrip()
            elif not with_private and (person, booking.code) in clashing:
                yield person, *cells, f"{room} ({MAY_MOVE})".lstrip()
            else:
                yield person, *cells, room


def class_lists(display: Display) -> Report:
    """Return a report of each event's people. Only schedulers see their names."""

    def rows(timetable: Timetable, *, with_private: bool) -> Iterator[SheetRow]:
        names = names_of(timetable.plan_id) if with_private else {}
        meetings = by_event(bookings_of(timetable))
        for code in sorted(meetings, key=natural):
            first = meetings[code][0]
            for person in sorted((*first.people, *first.stand_ins), key=natural):
                yield first.codes, first.title, person, names.get(person, "")

    return Report(
        slug="class-lists",
        title="Class lists",
        headings=(display.event, "title", display.person, "name"),
        rows=partial(rows, with_private=False),
        private_rows=partial(rows, with_private=True),
    )


def room_use(display: Display) -> Report:
    return Report(
        slug="room-use",
        title="Room use",
        headings=(
            "room",
            "seats",
            "times in use",
            f"{display.events} held",
            "most seats taken",
            "per cent full when in use",
        ),
        rows=_room_use_rows,
    )


def _room_use_rows(timetable: Timetable) -> Iterator[SheetRow]:
    held: dict[str, list[tuple[Booking, int]]] = defaultdict(list)
    for booking in bookings_of(timetable):
        for code, seats in booking.filled or booking.seats:
            held[code].append((booking, seats))
    for room in problem_of(timetable.plan, timetable.snapshot_id).rooms:
        uses = _seats_at_each_start(held[room.code])
        seats_offered = len(uses) * room.seats
        percent = round(100 * sum(uses) / max(seats_offered, 1))
        most = max(uses, default=0)
        yield room.code, room.seats, len(uses), len(held[room.code]), most, percent


def _seats_at_each_start(held: list[tuple[Booking, int]]) -> list[int]:
    """Return the seats that are filled whenever something starts, with what is still going on."""
    filled = dict.fromkeys(((booking.start, booking.weeks) for booking, _ in held), 0)
    for booking, seats in held:
        for start, weeks in filled:
            # Weekly meetings that seem to overlap may be in different weeks.
            goes_on = booking.start < start < booking.end and not booking.weekly
            if (start, weeks) == (booking.start, booking.weeks) or goes_on:
                filled[start, weeks] += seats
    return list(filled.values())


def _event_headings(display: Display) -> tuple[str, ...]:
    headings = ("day", "start", "end", display.event, "title")
    if display.weeks_differ:
        return (*headings, "weeks")
    return headings if display.weekly else ("date", *headings)


def _event_cells(display: Display, booking: Booking) -> SheetRow:
    """Return the cells that go under `_event_headings`."""
    start = end = ""
    if booking.minutes:
        start = f"{booking.start:%H:%M}"
        end = f"{booking.end:%H:%M}"
    cells = (f"{booking.start:%a}", start, end, booking.codes, booking.title)
    if display.weeks_differ:
        return (*cells, booking.weeks or "every week")
    return cells if booking.weekly else (booking.start.date(), *cells)


def _people_cell(display: Display, booking: Booking) -> str | int:
    return ", ".join(booking.people) if display.lists_names else booking.headcount
