"""A timetable of classes or sections as bookings, and as a grid of the week."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta

from solver.core.placements import Timetable
from solver.teaching import WEEKDAYS, Meeting, Weeks
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card
from timetabler.timetables.grid import Cell, Entry, Grid, Row

MONDAY = datetime(2001, 1, 1)  # of the week that stands for every week


def start_of(meeting: Meeting) -> datetime:
    return datetime.combine(MONDAY + timedelta(days=meeting.day), meeting.start)


def weekly_bookings(
    cards: Iterable[Card],
    timetable: Timetable,
    *,
    meetings: Mapping[str, Sequence[Meeting]],
    term: tuple[Weeks, ...],
) -> Iterator[Booking]:
    """Yield a booking for each meeting of each placed event. `meetings` go by the slot's code."""
    for card in cards:
        placement = timetable.get(card.code)
        if placement is None:
            continue
        for number, meeting in enumerate(meetings[placement.slot]):
            yield Booking(
                code=card.code,
                title=card.title,
                group=card.group,
                start=start_of(meeting),
                minutes=meeting.minutes,
                ends_by_clock=True,
                seats=placement.seats,
                people=card.people,
                size=0 if card.people else card.size,  # beside enrolments, it is a capacity
                staff=card.staff,
                meeting_number=number,
                weekly=True,
                term=term,
            )


def weekly_grid(
    bookings: Iterable[Booking],
    *,
    meetings: Iterable[Meeting],
    row_format: str,
    note: Callable[[Booking], str],
) -> Grid:
    """Return a grid with a cell wherever one of the `meetings` could be held.

    Start times that read the same in `row_format` share a row.
    """
    entries: dict[tuple[str, int], list[Entry]] = {
        (meeting.start.strftime(row_format), meeting.day): [] for meeting in meetings
    }
    for booking in sorted(bookings, key=lambda booking: (booking.start, booking.code)):
        entry = Entry(
            event=booking.code,
            label=booking.code,
            title=booking.title,
            place=booking.rooms,
            people=(*booking.people, *booking.staff),
            note=note(booking),
            group=booking.group,
        )
        entries[booking.start.strftime(row_format), booking.start.weekday()].append(entry)
    cells = {place: Cell(entries=tuple(held)) for place, held in entries.items()}
    times = sorted({time for time, _ in cells})
    days = sorted({day for _, day in cells})
    return Grid(
        corner="Time",
        columns=tuple(WEEKDAYS[day] for day in days),
        rows=tuple(Row(time, tuple(cells.get((time, day)) for day in days)) for time in times),
    )
