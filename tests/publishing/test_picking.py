"""Picking events on the public page, and following them in a calendar."""

import html
import re
from datetime import UTC, datetime

import pytest
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Placement
from tests.examday.test_examday import release
from tests.kinds import OTHER_SCHEMAS
from tests.test_wording import stored, text_of, wrong_words
from tests.timetables import test_teaching
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.publishing.models import Publication
from timetabler.publishing.picking import MOST_PICKS, MOST_SEARCHES, Choices, meetings_of
from timetabler.publishing.releasing import publish
from timetabler.timetables.bookings import Booking


def switch_on(plan):
    Publication.objects.filter(plan=plan).update(public=True)
    return Publication.objects.get(plan=plan).get_absolute_url()


def follow(client, page, words):
    """Follow the link that has these words, or that a screen reader calls so."""
    found = re.search(rf'href="([^"]*)"( aria-label="{words}"|> ?{words})', page.text)
    return client.get(html.unescape(found[1]))


def picked(page):
    return [choice.code for choice, _ in page.context["picked"]]


def feed_path(page):
    return html.unescape(re.search(r'href="webcal://testserver([^"]*)"', page.text)[1])


def events(response):
    return Calendar.from_ical(response.content).walk("VEVENT")


@pytest.fixture
def public(plan, store_timetable, teammate):
    release(store_timetable(), teammate)
    return switch_on(plan)


def test_picking_and_removing(public, client):
    assertContains(client.get(public), f'href="{public}pick/"')
    page = follow(client, client.get(f"{public}pick/"), "Add DAN1")
    page = follow(client, page, "Add ART1")
    assert picked(page) == ["ART1", "DAN1"]
    assert "Paper ART1 ART1 Mon 7 Jan 2030, 09:00\N{EN DASH}11:00 HALL" in text_of(page.text)
    assert picked(follow(client, page, "Remove ART1")) == ["DAN1"]


def test_a_list_of_codes_is_added_at_once(public, client):
    page = client.get(f"{public}pick/", {"q": "art 1, paper che,", "pick": "DAN1"})
    assert picked(follow(client, page, "Add all 2")) == ["ART1", "CHE1", "DAN1"]
    assertContains(client.get(f"{public}pick/", {"q": "s1"}), "No exam matches")


def test_a_whole_code_comes_first_and_in_a_list_finds_only_itself():
    start = datetime(2012, 12, 10, 9)
    bookings = [
        Booking(code=code, start=start, minutes=60, people=()) for code in ("1", "12", "852")
    ]
    choices = Choices(bookings, {})
    assert [choice.code for choice in choices.matching("12")] == ["12", "1", "852"]
    assert [choice.code for choice in choices.matching("852, 12")] == ["852", "12"]


def test_a_mistyped_code_in_a_list_is_pointed_out(public, client):
    page = client.get(f"{public}pick/", {"q": "ART1, DNA1, CHE1, <b>"})
    assertContains(page, "No exam matches “DNA1” or “&lt;b&gt;”.")
    assertNotContains(client.get(f"{public}pick/", {"q": "ART1, CHE1"}), "No exam matches")


def test_the_end_of_too_long_a_list_is_pointed_out(public, client):
    page = client.get(f"{public}pick/", {"q": "ART1, " * MOST_SEARCHES + "CHE1, DAN1"})
    assertContains(page, "Search again for CHE1, DAN1.")


def test_the_calendar_follows_a_move(public, client, store_timetable, teammate):
    path = feed_path(client.get(f"{public}pick/", {"pick": ["DAN1", "ART1"]}))
    before = events(client.get(path))
    release(store_timetable(DAN1="P3"), teammate)
    after = events(client.get(path))
    assert [event["summary"] for event in after] == ["ART1 Paper ART1", "DAN1 Paper DAN1"]
    assert [event["uid"] for event in after] == [event["uid"] for event in before]
    assert (after[1].start, after[1]["sequence"]) == (datetime(2030, 1, 8, 9, tzinfo=UTC), 2)


def test_nothing_private_is_shown(plan, store_timetable, teammate, client):
    plan.arrangements.create(student="s5", extra_time="50%")
    release(store_timetable(), teammate)
    (own,) = events(client.get(f"{plan.links.get(person='s5').get_absolute_url()}calendar.ics"))
    page = client.get(f"{switch_on(plan)}pick/", {"pick": "DAN1"})
    (event,) = events(client.get(feed_path(page)))
    assert (own["location"], event["location"]) == ("HALL, seat 1", "HALL")
    assert own.duration == event.duration * 1.5
    assert re.findall(r"(?i)\bs5\b|seat", text_of(page.text)) == []


def test_an_unknown_code_is_named_as_text_and_can_be_dropped(public, client):
    page = client.get(f"{public}pick/", {"pick": ["<b>&\0", "ART1", "ART1", ""]})
    assertContains(page, "Not in this timetable: &lt;b&gt;&amp;")
    assert len(events(client.get(feed_path(page)))) == 1
    assertNotContains(follow(client, page, "Take it off"), "Not in this timetable")


def test_a_list_has_a_limit(public, client):
    page = client.get(f"{public}pick/", {"pick": [f"X{n}" for n in range(MOST_PICKS + 5)]})
    assertContains(page, f"One calendar holds {MOST_PICKS} exams")


@pytest.mark.parametrize("path", ["pick/?pick=ART1", "calendar.ics?pick=ART1", "link/"])
def test_it_all_goes_when_the_public_page_is_switched_off(public, client, path):
    assert client.get(public + path)["Cache-Control"] == "no-store"
    Publication.objects.update(public=False)
    assert client.get(public + path).status_code == 404


def test_both_sittings_come_with_their_exam(plan, teammate, client):
    plan.exams.filter(code="BIO1").update(sittings=2)
    periods = {"BIO1": "P1", "BIO1#2": "P2", "ART1": "P3", "CHE1": "P5", "DAN1": "P6"}
    placements = {
        exam.code: Placement(periods[exam.code], (("HALL", exam.size),))
        for exam in kind_of(plan).problem(plan).exams
    }
    publish(test_teaching.stored(plan, placements), teammate.user, after=0, note="", override=True)
    page = follow(client, client.get(f"{switch_on(plan)}pick/", {"q": "bio"}), "Add BIO1")
    assert picked(page) == ["BIO1"]
    assert [event.start.hour for event in events(client.get(feed_path(page)))] == [9, 14]


def test_a_cross_listed_exam_is_found_by_either_code_and_held_once():
    start = datetime(2030, 1, 7, 9)
    booking = Booking(code="GEO2", other_codes=("ART6",), start=start, minutes=60, people=())
    choices = Choices([booking], {})
    assert [choice.code for choice in choices.matching("art")] == ["ART6"]
    assert [each.booking for each in meetings_of(choices.picked(["GEO2", "ART6"]))] == [booking]


@pytest.mark.parametrize("kind", OTHER_SCHEMAS)
def test_every_kind_can_be_picked_from_in_its_own_words(kind, institution, owner, client):
    problem = OTHER_SCHEMAS[kind].sample()
    plan = create_plan(institution, "Autumn", problem)
    publish(stored(plan, problem, slots=7), owner.user, after=0, note="", override=True)
    public = switch_on(plan)
    found = client.get(f"{public}pick/", {"q": "1"})
    choice, address = found.context["found"][0]
    page = client.get(address)
    feed = client.get(feed_path(page))
    assert picked(page) == [choice.code]
    assert {event["summary"] for event in events(feed)} == {
        f"{choice.label} {choice.title}".strip()
    }
    shown = " ".join([text_of(page.text), text_of(client.get(f"{public}link/").text), feed.text])
    assert wrong_words(kind, shown) == []
    assert [name for name in plan.links.values_list("person", flat=True) if name in feed.text] == []
