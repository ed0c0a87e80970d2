"""Viewers learn nothing of who has special arrangements."""

from datetime import time

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.examday.test_examday import release
from tests.examday.test_seat_changes import affected, comparison, split_biology, updated
from tests.plans.test_records import upload

WITHHELD = "only schedulers can see"


@pytest.fixture
def tight(plan):
    """BIO1 begins a quarter of an hour after ART1 ends, and s1 sits both."""
    plan.periods.filter(code="P1").update(minutes=120)
    plan.periods.filter(code="P2").update(time=time(11, 15))


def arrange(client, plan, rows):
    table = "student,extra_time,room\n" + rows
    assertContains(upload(client, plan, {"arrangements.csv": table}), "Imported.")


def text(client, url):
    return b"".join(client.get(url)).decode()


def test_a_breach_of_extra_time_names_no_exam(plan, tight, store_timetable, teammate, viewer):
    first = release(store_timetable(), teammate)
    arrange(teammate, plan, "s1,25%,\n")
    own = updated(first).get_absolute_url()
    paths = ("", "broken-rules/", "reports/broken-rules/", "reports/broken-rules/?format=csv")
    drifts = f"{first.get_absolute_url()}drift/", f"{plan.get_absolute_url()}releases/drift/"
    for url in (*drifts, *(own + path for path in paths)):
        assert "Paper BIO1 (BIO1) begins too soon after Paper ART1 (ART1)" in text(teammate, url)
        assert WITHHELD in text(viewer, url)
        assert "too soon" not in text(viewer, url)
    assertNotContains(viewer.get(f"{own}broken-rules/?q=BIO1"), WITHHELD)
    assertNotContains(viewer.get(own), "Every hard rule is kept")
    assert 'broken"' in text(teammate, own)
    assert 'broken"' not in text(viewer, own)


def test_the_lack_of_side_rooms_is_neither_described_nor_counted(
    plan, store_timetable, teammate, viewer
):
    first = store_timetable()
    arrange(teammate, plan, "s1,,separate\ns5,,small-group\n")
    second = updated(first)
    home, own = plan.get_absolute_url(), second.get_absolute_url()
    for url in (f"{home}check/", f"{home}check/summary/", own, f"{own}advice/"):
        assertContains(teammate.get(url), "separate rooms")
        assertContains(viewer.get(url), WITHHELD, 1)
        assertNotContains(viewer.get(url), "separate rooms")
    for client, count in ((teammate, 3), (viewer, 1)):
        figures = client.get(comparison(first, second)).context["differences"].figures
        assert {each.label: each.after for each in figures}["hard violations"] == count


def test_a_move_to_a_side_room_shows_only_to_schedulers(plan, store_timetable, teammate, viewer):
    def report(timetable):
        return text(viewer, f"{timetable.get_absolute_url()}reports/by-person/?format=csv")

    plan.rooms.create(code="QUIET", seats=4, features=["separate"], position=2)
    first = release(split_biology(store_timetable()), teammate)
    arrange(teammate, plan, "s3,10%,separate\n")
    second = release(updated(first), teammate)
    assert {row["Student"] for row in affected(teammate, first, second)} == {"s3"}
    assert affected(viewer, first, second) == []
    assert report(first) == report(second)


def test_a_roster_that_follows_arrangements_is_closed(plan, store_timetable, teammate, viewer):
    first = release(store_timetable(), teammate)
    teammate.post(f"{first.get_absolute_url()}exam-day/", {"students_each": 2, "least": 1})
    duties = f"{plan.invigilation.roster.get_absolute_url()}duties/"
    assert viewer.get(duties).status_code == 200
    arrange(teammate, plan, "s5,25%,\n")
    release(updated(first), teammate)
    assert (viewer.get(duties).status_code, teammate.get(duties).status_code) == (403, 200)
    assertNotContains(viewer.get("/", follow=True), "Invigilation")
