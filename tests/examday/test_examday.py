import re
from datetime import time
from html import unescape

import pytest
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from tests.plans.pages import problem, submit
from tests.plans.test_records import upload
from tests.run_fixtures import work
from timetabler.kinds.exams.display import DISPLAY
from timetabler.kinds.exams.examday import invigilating, views
from timetabler.publishing.releasing import publish
from timetabler.runs.models import Run
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.store import copy_timetable


def release(timetable, client):
    after = timetable.plan.releases.count()
    return publish(timetable, client.user, after=after, note="", override=False).timetable


def places(page):
    """Return each room and seat that a personal page shows."""
    found = re.findall(r"Room</dt>\s*<dd>(.*?)</dd>.*?Seat</dt>\s*<dd>(\d+)", page.text)
    return [f"{room}, seat {seat}" for room, seat in found]


def finish():
    Run.objects.update(seconds=0.3, threads=1)
    return work(Run.objects.latest("pk")).timetable


@pytest.fixture
def arranged(plan, teammate):
    plan.rooms.create(code="QUIET", seats=4, features=["separate"], position=2)
    table = "Student ID,Extra time,Room\nS1,15 mins per hour,Separate room\ns2,10%,\n"
    assertContains(upload(teammate, plan, {"support.csv": table}), "Imported.")


@pytest.mark.parametrize("cell", ["25", "lots", "900%"])
def test_extra_time_needs_its_unit(plan, teammate, cell):
    assert "as 25% or" in submit(
        teammate, plan, "arrangements/new/", students="s1", extra_time=cell
    )


def test_a_student_sees_their_own_room_and_end(plan, arranged, store_timetable, teammate, client):
    assert [each.length(120) for each in problem(plan).arrangements] == [150, 132]
    release(store_timetable(), teammate)
    own, other = (plan.links.get(person=each).get_absolute_url() for each in ("s1", "s3"))
    assertContains(client.get(own), "09:00\N{EN DASH}11:30")
    assert places(client.get(own)) == ["QUIET, seat 1"] * 2
    assert [place.split(",")[0] for place in places(client.get(other))] == ["HALL"] * 2
    event = Calendar.from_ical(client.get(f"{own}calendar.ics").content).events[0]
    assert (event["location"], event.duration.seconds) == ("QUIET, seat 1", 150 * 60)


def test_viewers_and_the_public_see_the_same_with_or_without_arrangements(
    plan, arranged, store_timetable, teammate, viewer
):
    def seen(timetable):
        paths = [
            "download.csv",
            *(f"reports/{s}/?format=csv" for s in reports_of(DISPLAY)),
        ]
        pages = [viewer.get(timetable.get_absolute_url() + path).text for path in paths]
        public = viewer.get(plan.publication.get_absolute_url()).text.partition("</header>")[2]
        return pages, public.replace(timetable.name, "")

    first = release(store_timetable(), teammate)
    teammate.post(f"/plans/{plan.pk}/releases/public/", {"public": "on"})
    before = seen(first)
    assertNotContains(viewer.get(plan.get_absolute_url()), "Arrangements")
    plan.arrangements.all().delete()
    assert seen(release(store_timetable(), teammate)) == before
    assert "Paper ART1" in before[1]


def test_seats_are_carried_from_release_to_release(plan, store_timetable, teammate, client):
    def seat():
        page = client.get(plan.links.get(person="s2").get_absolute_url())
        return places(page)[0]

    release(store_timetable(DAN1="P1"), teammate)
    assert seat() == "HALL, seat 3"
    release(store_timetable(), teammate)
    assert seat() == "HALL, seat 3"


def test_a_room_that_extra_time_overfills_is_named(plan, store_timetable, teammate):
    def pages():
        exam_day = f"{store_timetable().get_absolute_url()}exam-day/"
        return teammate.get(exam_day), teammate.get(f"{exam_day}sheets/")

    plan.rooms.filter(code="HALL").update(seats=3)
    plan.periods.filter(code="P1").update(minutes=120)
    plan.periods.filter(code="P2").update(time=time(11, 15))
    for page in pages():
        assertNotContains(page, "xtra desks")
    upload(teammate, plan, {"arrangements.csv": "student,extra_time\ns2,25%\n"})
    index, sheets = pages()
    assertContains(index, "HALL, Mon 7 Jan, 11:15: 1 more than its 3")
    assertContains(sheets, "Extra desks to set out:</strong> 1, for seat 4</p>", 1)


def test_a_roster_is_made_in_one_step_and_follows_each_release(
    plan, store_timetable, teammate, sent
):
    first = release(store_timetable(), teammate)
    fields = {"students_each": 2, "least": 1, "seniors": "Ann\nBo", "others": "Cy\nDi"}
    teammate.post(f"{first.get_absolute_url()}exam-day/", fields)
    roster = finish()
    before = {each.code: each.people for each in bookings_of(roster)}
    assert roster.feasible
    assert list(map(len, before.values())) == [1, 2, 1, 1]

    release(copy_timetable(first, "draft", "The same"), teammate)
    assert Run.objects.count() == 1
    second = release(store_timetable(DAN1="P3"), teammate)
    repaired = finish()
    after = {each.code: each.people for each in bookings_of(repaired)}
    assert repaired.feasible
    assert [code for code in after if after[code] != before.get(code)] == ["2030-01-08 09:00 HALL"]
    sheet = teammate.get(f"{second.get_absolute_url()}exam-day/sheets/?start=2030-01-08T09:00:00")
    assertContains(sheet, f"</strong> {after['2030-01-08 09:00 HALL'][0]}</p>")


def test_two_requests_at_once_make_one_roster(plan, store_timetable, teammate, monkeypatch):
    timetable = store_timetable()
    seating_of = invigilating.seating_of

    def overtaken(timetable):
        monkeypatch.undo()
        invigilating.make_roster(timetable, [], students_each=9, least=1, user=None)
        return seating_of(timetable)

    monkeypatch.setattr(invigilating, "seating_of", overtaken)
    url = f"{timetable.get_absolute_url()}exam-day/invigilation/"
    answer = teammate.post(url, {"students_each": 2, "least": 1}, follow=True)
    assertContains(answer, "The roster has just been made")
    assert plan.institution.plans.filter(name__startswith="Invigilation").count() == 1
    assert plan.invigilation.students_each == 9


def test_the_grid_shows_one_day_and_each_link_prints_its_part(store_timetable, teammate):
    url = f"{store_timetable(DAN1='P1').get_absolute_url()}exam-day/"
    grid = teammate.get(url, {"day": "2030-01-07"})
    assertContains(grid, 'name="students_each"')
    (row,) = grid.context["page"]
    assert [(use.start.hour, use.students) for use in row.cells] == [(9, 3), (14, 3)]
    assert not teammate.get(url, {"day": "2030-01-07", "q": "LAB"}).context["page"]
    assert teammate.get(url, {"day": "no day"}).context["day"] in grid.context["days"]

    printed = {}
    for query in re.findall(r'sheets/([^"]*)#print', grid.text):
        pages = teammate.get(f"{url}sheets/{unescape(query)}").context["pages"]
        printed[unescape(query)] = len(pages)
    assert printed == {
        "": 9,
        "?day=2030-01-07": 6,
        "?day=2030-01-07&room=HALL": 6,
        "?start=2030-01-07T09:00:00": 3,
        "?start=2030-01-07T14:00:00": 3,
        "?start=2030-01-07T09:00:00&room=HALL": 3,
        "?start=2030-01-07T14:00:00&room=HALL": 3,
    }


def test_a_season_too_long_for_a_browser_is_printed_in_parts(
    store_timetable, teammate, monkeypatch
):
    url = f"{store_timetable().get_absolute_url()}exam-day/sheets/"

    def dates(**query):
        return [page.document.dates for page in teammate.get(url, query).context["pages"]]

    whole = dates()
    monkeypatch.setattr(views, "MOST_STUDENTS_PRINTED", 5)
    assertContains(teammate.get(url), "This is part 1 of 2.")
    assert dates() + dates(part=2) == whole


@pytest.mark.parametrize("page", ["", "seats/", "sheets/", "invigilation/"])
def test_the_exam_day_of_a_replaced_release_leads_to_the_current_one(
    store_timetable, teammate, page
):
    first, second = (release(store_timetable(), teammate) for _ in range(2))
    old = teammate.get(f"{first.get_absolute_url()}exam-day/{page}", {"room": "HALL"})
    assertContains(old, "Release 2 has replaced Release 1.")
    assertContains(old, f'href="{second.get_absolute_url()}exam-day/"')
    new = teammate.get(f"{second.get_absolute_url()}exam-day/{page}", {"room": "HALL"})
    assertNotContains(new, "has replaced")


def test_room_sheets_warn_that_the_data_have_changed(plan, store_timetable, teammate):
    sheets = f"{store_timetable().get_absolute_url()}exam-day/sheets/?room=HALL"
    assertNotContains(teammate.get(sheets), "have changed since")
    upload(teammate, plan, {"late.csv": "student,exam\ns9,ART1\n"})
    assertContains(teammate.get(sheets), "have changed since")
