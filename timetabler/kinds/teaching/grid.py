"""A timetable of classes or sections as bookings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta

from solver.core.placements import Timetable
from solver.teaching import Meeting, Weeks
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card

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
