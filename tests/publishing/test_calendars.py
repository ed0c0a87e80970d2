"""Feeds, as an independent library expands them."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
import recurring_ical_events
from icalendar import Calendar
from pytest_django.asserts import assertContains

from solver.classes.records import Class, ClassProblem, Slot
from solver.core.placements import Placement, Room
from solver.kinds import parts_of
from solver.rosters.records import Duty, Person, RosterProblem
from solver.teaching import Meeting, Weeks
from timetabler.plans.kinds import create_plan
from timetabler.publishing.releasing import publish
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import save_placements, take_snapshot


@pytest.fixture
def feed_of(institution, teammate, client):
    """Publish a timetable in a time zone, and return the feed of its person P."""

    def published(problem, placements, zone="Europe/London", name="Plan"):
        institution.time_zone = zone
        institution.save()
        plan = create_plan(institution, name, problem)
        timetable = Timetable(plan=plan, name="Only", snapshot=take_snapshot(plan, problem))
        save_placements(timetable, placements, parts_of(problem).score(problem, placements))
        publish(timetable, teammate.user, after=0, note="", override=True)
        return client.get(f"{plan.links.get(person='P').get_absolute_url()}calendar.ics").text

    return published


def expanded(text, zone):
    """Each entry's start and end on the zone's wall clock."""
    events = recurring_ical_events.of(Calendar.from_ical(text)).between(2029, 2032)
    return sorted(
        tuple(each.astimezone(ZoneInfo(zone)).replace(tzinfo=None) for each in (e.start, e.end))
        for e in events
    )


def duty(day, start, minutes):
    duties = (Duty(day, (("", 1),), "Night", start, minutes),)
    problem = RosterProblem((Person("P", senior=True),), duties)
    return problem, {problem.events[0].code: Placement("P")}


def weekly(weekday, start, term):
    slots = (Slot("S", Meeting(weekday, start, 90)),)
    problem = ClassProblem((Class("C", ("P",)),), slots, (Room("R", 9),), term=term)
    return problem, {"C": Placement("S", (("R", 1),))}


@pytest.mark.parametrize("day", [date(2030, 3, 30), date(2030, 6, 1), date(2030, 10, 26)])
def test_a_night_duty_ends_by_the_clock(feed_of, day):
    start = datetime.combine(day, time(23))
    text = feed_of(*duty(day, time(23), minutes=8 * 60))
    assert expanded(text, "Europe/London") == [(start, start + timedelta(hours=8))]


def test_a_duty_in_the_skipped_hour_keeps_its_length(feed_of):
    text = feed_of(*duty(date(2030, 3, 31), time(1, 30), minutes=45))
    (event,) = Calendar.from_ical(text).events
    assert (event.start, event.duration.seconds) == (datetime(2030, 3, 31, 1, 30, tzinfo=UTC), 2700)


@pytest.mark.parametrize(
    "zone",
    ["Europe/London", "Africa/Casablanca", "America/New_York", "Australia/Lord_Howe", "Asia/Tokyo"],
)
@pytest.mark.parametrize(("weekday", "start"), [(0, time(8)), (6, time(3)), (4, time(21))])
def test_a_weekly_class_keeps_its_time_all_year_without_a_zone(feed_of, zone, weekday, start):
    term = (
        Weeks(date(2030, 1, 7), date(2030, 4, 14)),
        Weeks(date(2030, 4, 29), date(2030, 12, 29)),
    )
    days = [date(2030, 1, 7) + timedelta(weeks=week, days=weekday) for week in range(51)]
    starts = [
        datetime.combine(day, start)
        for day in days
        if any(weeks.first <= day <= weeks.last for weeks in term)
    ]
    text = feed_of(*weekly(weekday, start, term), zone=zone)
    assert expanded(text, zone) == [(each, each + timedelta(minutes=90)) for each in starts]
    assert [word for word in ("TZID", "RDATE", "EXDATE") if word in text] == []
    uids = [event["uid"] for event in Calendar.from_ical(text).events]
    assert len(set(uids)) == len(uids) <= 5


def test_a_line_break_in_a_plans_name_stays_text(feed_of):
    text = feed_of(*duty(date(2030, 6, 1), time(9), 60), name="June\r\nEND:VCALENDAR\x07 rota")
    assert Calendar.from_ical(text)["x-wr-calname"] == "June END:VCALENDAR rota"


def test_a_new_name_is_one_line(teammate, institution):
    teammate.post("/plans/new/", {"name": "June\nexams"})
    assert institution.plans.get().name == "June exams"


def test_a_personal_page_says_that_calendars_are_slow(plan, store_timetable, teammate, client):
    publish(store_timetable(), teammate.user, after=0, note="", override=True)
    page = client.get(plan.links.get(person="s1").get_absolute_url())
    assertContains(page, "can take up to a day")
