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
    """Return the calendar of the link's owner."""
    plan = link.plan
    zone = plan.institution.zone
    namespace = uuid.uuid5(plan.publication.uid, link.person)
    events = []
    years: set[int] = set()
    for booking, room in edition.diary_of(link.person):
        dates = _dates(booking)
        if not dates:
            continue
        years.update(day.year for day in dates)
        event = Event()
        event.add("uid", _uid(namespace, booking))
        event.add("sequence", edition.number)
        event.add("dtstamp", edition.at)
        _add_times(event, booking, dates, zone)
        event.add("summary", f"{booking.codes} {booking.title}".strip())
        if room:
            event.add("location", room)
        events.append(event)
    if not years:
        years.add(edition.at.year)

    calendar = Calendar()
    calendar.add("prodid", "-//Timetabler//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", plan.name)
    calendar.add("x-published-ttl", "PT1H")
    calendar.add_component(_clock_changes(zone, first_year=min(years), last_year=max(years)))
    for event in events:
        calendar.add_component(event)
    return calendar.to_ical()


def _uid(namespace: uuid.UUID, booking: Booking) -> str:
    """Return a UID that is the same in every release, so that calendars move the entry."""
    name = booking.code
    if booking.meeting_number:
        name += f"\n{booking.meeting_number}"
    return str(uuid.uuid5(namespace, name))


def _dates(booking: Booking) -> list[date]:
    """Return every date on which the booking is held, in order."""
    if not booking.weekly:
        return [booking.start.date()]
    dates = set()
    for weeks in booking.term:
        days_ahead = (booking.start.weekday() - weeks.first.weekday()) % 7
        for offset in range(days_ahead, (weeks.last - weeks.first).days + 1, 7):
            dates.add(weeks.first + timedelta(days=offset))
    return sorted(dates)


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
        week_count = (dates[-1] - dates[0]).days // 7 + 1
        event.add("rrule", {"freq": "weekly", "count": week_count})
        weekly_starts = [start + timedelta(weeks=week) for week in range(week_count)]
        if breaks := [each for each in weekly_starts if each.date() not in dates]:
            event.add("exdate", breaks)


@lru_cache(maxsize=32)
def _clock_changes(zone: ZoneInfo, *, first_year: int, last_year: int) -> Timezone:
    return Timezone.from_tzinfo(
        zone,
        tzid=zone.key,
        first_date=date(first_year - 1, 1, 1),
        last_date=date(last_year + 2, 1, 1),
    )
