"""A person's timetable as an iCalendar feed."""

import uuid
from datetime import UTC, date, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from timetabler.publishing.editions import Edition
from timetabler.publishing.models import PersonalLink


def feed(link: PersonalLink, edition: Edition) -> bytes:
    """An event keeps its UID from release to release, so that calendars move it."""
    plan, diary = link.plan, edition.diaries.get(link.person, [])
    zone, own = plan.institution.zone, uuid.uuid5(plan.publication.uid, link.person)
    calendar = Calendar()
    calendar.add("prodid", "-//Timetabler//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", plan.name)
    calendar.add("x-published-ttl", "PT1H")
    years = [each.start.year for each, _ in diary] or [edition.at.year]
    calendar.add_component(_clock_changes(zone, min(years), max(years)))
    for booking, room in diary:
        start = booking.start.replace(tzinfo=zone)
        # Adding to a local time would lose or gain the hour of a clock change.
        end = (start.astimezone(UTC) + timedelta(minutes=booking.minutes)).astimezone(zone)
        event = Event()
        event.add("uid", str(uuid.uuid5(own, booking.code)))
        event.add("sequence", edition.number)
        event.add("dtstamp", edition.at)
        event.add("dtstart", start)
        # A local time in the hour that is repeated would be read as the first of the two.
        event.add("dtend", end.astimezone(UTC) if end.fold else end)
        event.add("summary", f"{booking.codes} {booking.title}".strip())
        if room:
            event.add("location", room)
        calendar.add_component(event)
    return calendar.to_ical()


@lru_cache(maxsize=32)
def _clock_changes(zone: ZoneInfo, first: int, last: int) -> Timezone:
    return Timezone.from_tzinfo(zone, zone.key, date(first - 1, 1, 1), date(last + 2, 1, 1))
