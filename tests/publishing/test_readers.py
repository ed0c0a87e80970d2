"""What students and the public are shown first, and what they are told has changed."""

import re
from datetime import UTC, date, datetime, time

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from solver.classes.records import Class, ClassProblem, Slot
from solver.core.placements import Placement, Room
from solver.teaching import Meeting, Weeks
from tests.examday.test_examday import release
from tests.timetables.test_teaching import stored
from timetabler.kinds.exams.enrolling import enrol
from timetabler.plans.kinds import create_plan
from timetabler.publishing.agenda import _next_start
from timetabler.publishing.public_list import PublicList
from timetabler.searching import Query
from timetabler.timetables.bookings import Booking


@pytest.fixture
def publish_on(plan, store_timetable, teammate):
    def publish(day, **moved):
        timetable = release(store_timetable(**moved), teammate)
        # Caches tell releases apart by their times, so no two tests may share one.
        at = datetime.now(UTC).replace(year=2029, month=12, day=day, hour=12)
        plan.releases.filter(timetable=timetable).update(at=at)

    return publish


@pytest.fixture
def own(plan, client):
    return lambda person: client.get(plan.links.get(person=person).get_absolute_url())


def changes(page):
    return re.findall(r"<li>(.*?)</li>", page.text)


@pytest.mark.parametrize(
    ("utc", "soon", "first", "past"),
    [
        ("2030-01-04 12:00", "in 3 days", "ART1", []),
        ("2030-01-06 14:00", "tomorrow", "ART1", []),
        ("2030-01-06 15:00", "today", "ART1", []),
        ("2030-01-07 01:59", "now", "ART1", []),
        ("2030-01-07 02:00", "today", "BIO1", ["ART1"]),
    ],
)
def test_the_next_exam_goes_by_the_institutions_clock(
    plan, publish_on, own, monkeypatch, utc, soon, first, past
):
    plan.institution.time_zone = "Asia/Tokyo"
    plan.institution.save()
    publish_on(1)
    monkeypatch.setattr(timezone, "now", lambda: datetime.fromisoformat(f"{utc}Z"))
    page = own("s1")
    shown, _, folded = page.text.partition('<details class="past">')
    assertContains(page, f"Next exam · {soon}<")
    assert re.search(r"Paper (\w+)", shown)[1] == first
    assert re.findall(r"Paper (\w+)", folded) == past


def test_every_change_is_told_with_its_own_date(publish_on, own):
    publish_on(1)
    assert changes(own("s5")) == []
    publish_on(5, DAN1="P3")
    publish_on(12, DAN1="P5")
    publish_on(20, DAN1="P5")
    assert changes(own("s5")) == [
        "Moved on 12 Dec, was Tue 8 Jan 09:00, HALL",
        "Moved on 5 Dec, was Wed 9 Jan 14:00, HALL",
    ]
    assert changes(own("s1")) == []


def test_only_its_own_student_is_told_of_an_added_or_removed_exam(plan, publish_on, own):
    publish_on(1)
    enrol(plan, ["s1"], ["DAN1"])
    publish_on(2)
    assert changes(own("s1")) == ["Added on 2 Dec"]
    assert re.search(r"Changed, further down:\s+Paper DAN1 \(2 Dec\)", own("s1").text)
    plan.exams.get(code="DAN1").enrolments.filter(student__code="s1").delete()
    publish_on(3)
    assert changes(own("s1")) == ["Removed on 3 Dec, was Wed 9 Jan 14:00, HALL"]
    assert changes(own("s5")) == []
    assertNotContains(own("s2"), "DAN1")


def test_the_building_goes_with_the_room(plan, publish_on, own, client):
    plan.rooms.filter(code="HALL").update(building="Trent <b>")
    publish_on(1)
    plan.publication.public = True
    plan.publication.save()
    address = plan.links.get(person="s5").get_absolute_url()
    assertContains(own("s5"), "<dd>Trent &lt;b&gt;</dd>")
    assertContains(own("s5"), f'href="webcal://testserver{address}calendar.ics"')
    assertContains(own("s5"), f'value="http://testserver{address}calendar.ics"')
    assertContains(client.get(f"{address}calendar.ics"), "DESCRIPTION:Building: Trent <b>")
    found = client.get(plan.publication.get_absolute_url(), {"q": "trent"})
    assertContains(found, "HALL (Trent &lt;b&gt;)", 4)


def test_a_weekly_meeting_without_a_term_is_next_on_its_weekday():
    mondays = Booking(code="A", start=datetime(2001, 1, 1, 9), minutes=60, people=(), weekly=True)
    assert _next_start(mondays, datetime(2030, 1, 7, 9, 30)) == datetime(2030, 1, 7, 9)
    assert _next_start(mondays, datetime(2030, 1, 7, 10)) == datetime(2030, 1, 14, 9)


def test_the_public_list_leaves_nothing_out():
    bookings = [
        Booking(code=f"E{n}", start=datetime(2030, 1, 7 + n // 300, 9), minutes=60, people=())
        for n in range(450)
    ]
    days = PublicList(bookings, {}).days_with(Query(""))
    assert [day.rows.count("<tr>") for day in days] == [300, 150]


def test_a_weekly_page_leads_with_the_next_meeting_of_the_term(
    institution, teammate, client, monkeypatch
):
    slots = (Slot("Mon", Meeting(0, time(9), 60)), Slot("Tue", Meeting(1, time(11), 60)))
    term = (Weeks(date(2030, 1, 7), date(2030, 1, 11)), Weeks(date(2030, 1, 21), date(2030, 1, 25)))
    problem = ClassProblem((Class("C", ("P",)),), slots, (Room("R", 9),), term=term)
    plan = create_plan(institution, "Spring", problem)
    for slot in ("Mon", "Tue"):
        release(stored(plan, {"C": Placement(slot, (("R", 1),))}), teammate)
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 9, tzinfo=UTC))
    page = client.get(plan.links.get().get_absolute_url())
    assertContains(page, "Next class · in 13 days")
    assertContains(page, "Tuesday 22 January")
    assert changes(page)[0].endswith("was Mondays 09:00, R")
