"""A person's timetable as an iCalendar feed."""

import uuid
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from timetabler.publishing.editions import Edition
from timetabler.publishing.models import PersonalLink
from timetabler.timetables.bookings import Booking


def feed(link: PersonalLink, edition: Edition) -> bytes:
    """An event keeps its UID from release to release, so that calendars move it."""
    plan, diary = link.plan, edition.own(link.person)
    zone, own = plan.institution.zone, uuid.uuid5(plan.publication.uid, link.person)
    calendar = Calendar()
    calendar.add("prodid", "-//Timetabler//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", plan.name)
    calendar.add("x-published-ttl", "PT1H")
    dated = [(booking, room, dates) for booking, room in diary if (dates := _dates(booking))]
    years = [each.year for _, _, dates in dated for each in dates] or [edition.at.year]
    calendar.add_component(_clock_changes(zone, min(years), max(years)))
    for booking, room, dates in dated:
        event = Event()
        name = f"{booking.code}\n{booking.part}" if booking.part else booking.code
        event.add("uid", str(uuid.uuid5(own, name)))
        event.add("sequence", edition.number)
        event.add("dtstamp", edition.at)
        _add_times(event, booking, dates, zone)
        event.add("summary", f"{booking.codes} {booking.title}".strip())
        if room:
            event.add("location", room)
        calendar.add_component(event)
    return calendar.to_ical()


def _dates(booking: Booking) -> list[date]:
    if not booking.weekly:
        return [booking.start.date()]
    days = {
        w.first + timedelta(n) for w in booking.term for n in range((w.last - w.first).days + 1)
    }
    return sorted(day for day in days if day.weekday() == booking.start.weekday())


def _add_times(event: Event, booking: Booking, dates: list[date], zone: ZoneInfo) -> None:
    if not booking.minutes:
        event.add("dtstart", dates[0])
        return
    start = datetime.combine(dates[0], booking.start.time(), zone)
    # Adding to a local time would lose or gain the hour of a clock change.
    end = (start.astimezone(UTC) + timedelta(minutes=booking.minutes)).astimezone(zone)
    event.add("dtstart", start)
    # A local time in the hour that is repeated would be read as the first of the two.
    event.add("dtend", end.astimezone(UTC) if end.fold else end)
    if len(dates) > 1:
        weeks = [start + timedelta(weeks=n) for n in range((dates[-1] - dates[0]).days // 7 + 1)]
        event.add("rrule", {"freq": "weekly", "count": len(weeks)})
        if breaks := [each for each in weeks if each.date() not in dates]:
            event.add("exdate", breaks)


@lru_cache(maxsize=32)
def _clock_changes(zone: ZoneInfo, first: int, last: int) -> Timezone:
    return Timezone.from_tzinfo(zone, zone.key, date(first - 1, 1, 1), date(last + 2, 1, 1))
