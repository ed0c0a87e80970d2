"""Alternative sittings, exams without a room and head counts, as people are shown them."""

from dataclasses import replace
from datetime import time

import pytest
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from tests.examday.test_examday import places, release
from tests.examday.test_privacy import arrange, text
from tests.examday.test_seat_changes import affected, rows, updated
from tests.plans.test_records import upload
from timetabler.plans.kinds import kind_of
from timetabler.timetables.store import placements_of, problem_of, save_placements

AFTERNOON = "Mon 7 Jan 2030, 14:00\N{EN DASH}16:00"


@pytest.fixture
def clashing(plan, teammate, store_timetable):
    """s1 has ART1 and BIO1 on Monday morning."""
    upload(teammate, plan, {"settings.csv": "setting,value\nclash,500\n"})
    return store_timetable(BIO1="P1")


def own_page(plan, person):
    return plan.links.get(person=person).get_absolute_url()


def test_a_student_is_told_of_their_alternative(plan, clashing, teammate, client):
    release(clashing, teammate)
    page = client.get(own_page(plan, "s1"))
    assert page.text.index("Paper BIO1") < page.text.index("Paper ART1")
    assert places(page) == ["HALL, seat 1", "LAB, seat 1"]
    assertContains(page, AFTERNOON)
    assertContains(page, "Alternative sitting", 1)
    assertContains(page, "clashes with Paper BIO1.")
    assertNotContains(page, "You have another exam")
    assertNotContains(client.get(own_page(plan, "s2")), "Alternative")
    event = Calendar.from_ical(client.get(f"{own_page(plan, 's1')}calendar.ics").content).events[1]
    assert (event["summary"], event["location"], event.start.hour) == (
        "ART1 Paper ART1 (alternative sitting)",
        "LAB, seat 1",
        14,
    )


def test_schedulers_get_the_number_the_list_and_the_sheets(plan, clashing, teammate):
    url = clashing.get_absolute_url()
    assertContains(teammate.get(url), f"{url}parts/alternatives/")
    for page in ("parts/alternatives/", "publish/", "exam-day/", "exam-day/alternatives/"):
        assertContains(teammate.get(url + page), "1 alternative sitting is offered.")
    assertNotContains(teammate.get(url), "No student has two exams at once")
    (row,) = rows(teammate, f"{url}exam-day/alternatives/?format=csv")
    assert list(row.values()) == [
        *("s1", "ART1", "Paper ART1", "Mon 7 Jan 2030, 09:00", "BIO1 Paper BIO1"),
        *("2030-01-07", "14:00", "16:00", "LAB", "1"),
    ]
    for page in ("reports/by-person/", "exam-day/seats/"):
        found = rows(teammate, f"{url}{page}?format=csv")
        own = [(each["Start"], each["Room"]) for each in found if each["Student"] == "s1"]
        assert own == [("09:00", "HALL"), ("14:00", "LAB (alternative sitting)")]
    sheets = f"{url}exam-day/sheets/?start=2030-01-07T"
    assertContains(teammate.get(f"{sheets}14:00:00&room=LAB"), "(alternative sitting)", 3)
    assertContains(teammate.get(f"{sheets}09:00:00"), "s1, ART1: Mon 7 Jan, 14:00", 2)

    teammate.post(f"{url}exam-day/", {"students_each": 2, "least": 1})
    roster = plan.invigilation.roster
    duties = kind_of(roster).storage.load(roster)["duties"]
    assert time(14) in [duty["start"] for duty in duties if "LAB" in duty.values()]


def test_viewers_see_the_clash_and_nothing_of_arrangements(plan, clashing, teammate, viewer):
    def report(timetable):
        return text(viewer, f"{timetable.get_absolute_url()}reports/by-person/?format=csv")

    assertContains(viewer.get(clashing.get_absolute_url()), "two exams at once, which the plan")
    assertNotContains(viewer.get(clashing.get_absolute_url()), "is offered")
    assert report(clashing).count("clash: may be sat at another time") == 2
    arrange(teammate, plan, "s1,200%,\n")
    later = updated(clashing)
    assert report(later) == report(clashing)
    assert affected(viewer, clashing, later) == []


def test_an_alternative_stays_put_and_a_change_to_it_is_told(plan, clashing, teammate, client):
    first = release(clashing, teammate)
    assert affected(teammate, first, updated(first)) == []
    upload(teammate, plan, {"rooms.csv": "room,seats,unavailable\nHALL,10,\nLAB,2,P2\n"})
    second = release(updated(first), teammate)
    (row,) = affected(teammate, first, second)
    assert (row["Student"], row["Change"], row["Now"], row["Seat now"]) == (
        "s1",
        "New room",
        f"{AFTERNOON} (alternative sitting)",
        "HALL, seat 1",
    )
    assertContains(client.get(own_page(plan, "s1")), ", was LAB, seat 1</li>")


def test_a_clash_without_another_time_is_not_hidden(plan, clashing, teammate, client):
    upload(teammate, plan, {"absences.csv": "person,role,periods\ns1,student,P2 P3 P4 P5 P6\n"})
    draft = updated(clashing)
    url = draft.get_absolute_url()
    assertContains(teammate.get(f"{url}publish/"), "For 1 clash, no other time")
    assertContains(teammate.get(f"{url}exam-day/alternatives/"), "None found")
    assertContains(teammate.get(f"{url}exam-day/seats/?sort=Seat"), "no other time was found")
    release(draft, teammate)
    assertContains(client.get(own_page(plan, "s1")), "the exams office will contact you", 1)
    event = Calendar.from_ical(client.get(f"{own_page(plan, 's1')}calendar.ics").content).events[0]
    assert event["summary"] == "ART1 Paper ART1 (the exams office will contact you)"


def test_an_exam_that_needs_no_room_says_so(plan, store_timetable, teammate, client):
    with plan.changing():
        plan.exams.filter(code="DAN1").update(seating="none")
    timetable = store_timetable()
    placements = placements_of(timetable)
    placements["DAN1"] = replace(placements["DAN1"], seats=())
    problem = problem_of(plan, timetable.snapshot_id)
    save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
    url = release(timetable, teammate).get_absolute_url()
    teammate.post(f"/plans/{plan.pk}/releases/public/", {"public": "on"})
    own = own_page(plan, "s5")
    for page in (own, f"{own}calendar.ics", plan.publication.get_absolute_url()):
        assertContains(client.get(page), "No room needed", 1)
    for page in ("reports/by-date/", "reports/by-person/", "exam-day/seats/"):
        assert text(teammate, f"{url}{page}?format=csv").count("No room needed") == 1
    assertNotContains(teammate.get(f"{url}exam-day/sheets/"), "DAN1")


def test_the_sheets_keep_seats_for_students_who_are_not_listed(plan, store_timetable, teammate):
    with plan.changing():
        plan.exams.filter(code="DAN1").update(seats=4)
    sheets = teammate.get(f"{store_timetable().get_absolute_url()}exam-day/sheets/")
    assertContains(sheets, "take any of the seats 2 to 4.")
