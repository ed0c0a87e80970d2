"""A person's timetable, or what they picked from the public page, as an iCalendar feed.

Every time is in UTC, because calendar programs differ in how they read a time zone's definition.
A weekly meeting is therefore several series, each ending at a break or at a change of the clocks.
"""

import uuid
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from timetabler.plans.models import Plan
from timetabler.publishing.editions import Edition
from timetabler.publishing.models import PersonalLink
from timetabler.publishing.picking import Meeting
from timetabler.timetables.bookings import Booking
from timetabler.wording import one_line

WEEK = timedelta(weeks=1)
REFRESH = timedelta(hours=1)  # only a request: some programs look once a day
WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
NOBODY = ""  # in the UIDs of a public calendar, where a person's code would be


class Span(NamedTuple):
    start: datetime
    end: datetime


class Line(NamedTuple):
    """A booking, with what one calendar says of it."""

    booking: Booking
    location: str
    description: str


def feed(link: PersonalLink, edition: Edition) -> bytes:
    """Return the calendar of the link's owner."""
    lines = [
        Line(
            booking=entry.booking,
            location=entry.place if entry.room else "",
            description=_description(entry.booking, edition.buildings.get(entry.room, "")),
        )
        for entry in edition.diary_of(link.person)
    ]
    namespace = uuid.uuid5(link.plan.publication.uid, link.person)
    return _calendar(link.plan, edition, lines, namespace)


def public_feed(plan: Plan, edition: Edition, meetings: Iterable[Meeting]) -> bytes:
    """Return a calendar of these meetings, which says no more than the public page does."""
    lines = [
        Line(booking=meeting.booking, location=meeting.where, description=meeting.booking.note)
        for meeting in meetings
    ]
    return _calendar(plan, edition, lines, uuid.uuid5(plan.publication.uid, NOBODY))


def _calendar(plan: Plan, edition: Edition, lines: list[Line], namespace: uuid.UUID) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Timetabler//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", one_line(plan.name))
    calendar.add("x-published-ttl", "PT1H")
    calendar.add("refresh-interval", REFRESH, parameters={"value": "DURATION"})

    for booking, location, description in lines:
        for number, event in enumerate(_timed_events(booking, plan.institution.zone), 1):
            event.add("uid", _uid(namespace, booking, series=number))
            event.add("sequence", edition.number)
            event.add("dtstamp", edition.at)
            event.add("summary", _summary(booking))
            if description:
                event.add("description", description)
            if not booking.has_time:
                event.add("status", "TENTATIVE")
            if location:
                event.add("location", location)
            calendar.add_component(event)
    return calendar.to_ical()


def _summary(booking: Booking) -> str:
    name = f"{booking.codes} {booking.title}".strip()
    return f"{name} ({booking.clash.label})" if booking.clash else name


def _description(booking: Booking, building: str) -> str:
    lines = []
    if booking.clash:
        lines.append(booking.clash.explanation)
    if building:
        lines.append(f"Building: {building}")
    return "\n".join(lines)


def _uid(namespace: uuid.UUID, booking: Booking, series: int) -> str:
    """Return a UID that is the same in every release, so that calendars move the entry."""
    name = booking.code
    if booking.meeting_number:
        name += f"\n{booking.meeting_number}"
    first = str(uuid.uuid5(namespace, name))
    return first if series == 1 else f"{first}_{series}"


def _timed_events(booking: Booking, zone: ZoneInfo) -> Iterator[Event]:
    """Yield an event, with only its times, for each of the booking's series."""
    if not booking.minutes:
        event = Event()
        event.add("dtstart", booking.start.date())
        yield event
        return
    for series in _weekly_series([_span(booking, day, zone) for day in booking.dates()]):
        first = series[0]
        event = Event()
        event.add("dtstart", first.start)
        event.add("dtend", first.end)
        if len(series) > 1:
            weekday = WEEKDAYS[first.start.weekday()]
            event.add("rrule", {"freq": "weekly", "count": len(series), "byday": weekday})
        yield event


def _span(booking: Booking, day: date, zone: ZoneInfo) -> Span:
    """Return the booking's start and end on that day, in UTC."""
    local_start = datetime.combine(day, booking.start.time(), zone)
    start, length = local_start.astimezone(UTC), timedelta(minutes=booking.minutes)
    end_by_clock = (local_start + length).astimezone(UTC)
    # One that starts in the hour that the clocks skip could otherwise end before it began.
    if booking.ends_by_clock and end_by_clock > start:
        return Span(start, end_by_clock)
    return Span(start, start + length)


def _weekly_series(spans: list[Span]) -> list[list[Span]]:
    """Group the spans into runs in which each is exactly a week after the one before."""
    found: list[list[Span]] = []
    for span in spans:
        if found and found[-1][-1] == Span(span.start - WEEK, span.end - WEEK):
            found[-1].append(span)
        else:
            found.append([span])
    return found
