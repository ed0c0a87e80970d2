"""Publishing through the API, and reading what is published."""

import pytest

from tests.api.programs import at, error_of
from tests.examday.test_alternative_sittings import clashing  # noqa: F401
from tests.examday.test_privacy import arrange
from tests.exports.samples import OTHER_KINDS, sample_timetable
from tests.publishing.test_attempts import waiting  # noqa: F401
from timetabler.people.models import Contact
from timetabler.publishing.models import Attempt
from timetabler.timetables.displays import people_in


def publish(program, timetable, **options):
    return program.send(at(timetable.plan, "/releases"), timetable=timetable.pk, **options)


def test_a_release_is_published_and_read(sync, portal, plan, draft):
    answer = publish(sync, draft, note="First")
    assert (answer.status_code, answer.json()["number"], answer.json()["done"]) == (201, 1, True)
    assert sync.read(answer.json()["url"]) == answer.json()
    live = portal.read(at(plan, "/releases/live"))
    assert (live["number"], live["note"], live["published_by"]) == (
        1,
        "First",
        "Nightly sync (API)",
    )
    assert portal.read(at(plan, "/releases"))["items"] == [live]
    assert portal.read(at(plan))["live"] == live
    events = portal.read(at(plan, "/releases/1/events"))["items"]
    assert [each["code"] for each in events] == ["ART1", "BIO1", "CHE1", "DAN1"]
    assert events[1]["meetings"] == [
        {
            "dates": ["2030-01-07"],
            "day": "Monday",
            "start": "14:00",
            "end": "16:00",
            "minutes": 120,
            "rooms": [{"code": "HALL", "seats": 3}],
            "people": [],
        }
    ]


def test_what_the_page_asks_about_must_be_allowed(sync, plan, store_timetable):
    broken = store_timetable(BIO1="P1")
    error, details = error_of(publish(sync, broken), 409)
    assert "allow_broken_rules" in error
    assert "BIO1" in details[0]["message"]
    sync.upload(plan, {"rooms.csv": "room,seats\nGYM,80\n"}, mode="add")
    assert "allow_outdated" in error_of(publish(sync, broken, allow_broken_rules=True), 409)[0]
    allowed = {"allow_broken_rules": True, "allow_outdated": True}
    assert "just published" in error_of(publish(sync, broken, after=3, **allowed), 409)[0]
    assert not plan.releases.exists()
    assert publish(sync, broken, after=0, **allowed).status_code == 201


def test_a_large_plan_is_published_in_the_background(sync, plan, draft, waiting):  # noqa: F811
    begun = publish(sync, draft)
    assert (begun.status_code, begun.json()["done"]) == (202, False)
    url = begun.json()["url"]
    assert sync.get(url).status_code == 202
    Attempt.objects.update(error="The server was stopped.")
    assert error_of(sync.get(url), 409)[0] == "Nothing was published. The server was stopped."
    publish(sync, draft)
    waiting[-1]()
    assert sync.read(url)["done"]
    assert plan.releases.count() == 1


def test_notices_are_sent_only_when_asked_for(sync, plan, store_timetable, settings):
    Contact.objects.create(plan=plan, code="s5", address="s5@example.edu")
    settings.MAIL_CONFIGURED = False
    assert "mail" in error_of(publish(sync, store_timetable(), notify=True), 409)[0]
    assert not plan.releases.exists()
    settings.MAIL_CONFIGURED = True
    publish(sync, store_timetable())
    assert not plan.mailings.exists()
    publish(sync, store_timetable(DAN1="P3"), notify=True)
    assert plan.mailings.count() == 1


def test_differences_are_listed_by_event_and_by_person(sync, portal, plan, store_timetable):
    for moved in ({}, {"DAN1": "P3"}, {"DAN1": "P3", "CHE1": "P4"}):
        publish(sync, store_timetable(**moved))
    (moved,) = portal.read(at(plan, "/releases/2/differences"))["items"]
    assert moved["event"] == "DAN1"
    assert [(each["dates"], each["start"]) for each in moved["before"] + moved["after"]] == [
        (["2030-01-09"], "14:00"),
        (["2030-01-08"], "09:00"),
    ]
    people = portal.read(at(plan, "/releases/live/differences/people"), since=1)["items"]
    assert [(each["person"], each["event"], each["after"][0]["start"]) for each in people] == [
        ("s2", "CHE1", "14:00"),
        ("s3", "CHE1", "14:00"),
        ("s5", "DAN1", "09:00"),
    ]
    error_of(portal.get(at(plan, "/releases/1/differences")), 404)
    error_of(portal.get(at(plan, "/releases/2/differences?since=9")), 404)


def test_only_a_scheduler_reads_names_links_and_arrangements(
    sync, portal, plan, teammate, store_timetable
):
    plan.rooms.create(code="QUIET", seats=4, features=["separate"], position=2)
    Contact.objects.create(plan=plan, code="s5", name="Student Five", address="s5@example.edu")
    publish(sync, store_timetable())
    arrange(teammate, plan, "s5,25%,separate\n")
    publish(sync, store_timetable())
    url = at(plan, "/releases/live/people/s5")

    own = sync.read(url)
    assert (own["name"], own["email"]) == ("Student Five", "s5@example.edu")
    assert own["link"].endswith(plan.links.get(person="s5").get_absolute_url())
    assert [(each["room"], each["seat"], each["end"]) for each in own["meetings"]] == [
        ("QUIET", 1, "16:30")
    ]
    seen = portal.read(url)
    assert (seen["name"], seen["email"], seen["link"]) == (None, None, None)
    assert [(each["room"], each["seat"], each["end"]) for each in seen["meetings"]] == [
        ("HALL", None, "16:00")
    ]
    assert sync.read(at(plan, "/releases/2/differences/people"))["count"] == 1
    assert portal.read(at(plan, "/releases/2/differences/people"))["count"] == 0
    error_of(sync.get(at(plan, "/releases/live/people/s/5%00")), 404)


def test_a_viewer_only_learns_that_there_is_a_clash(sync, portal, plan, clashing):  # noqa: F811
    def meetings(program):
        found = program.read(at(plan, "/releases/live/people/s1"))["meetings"]
        return [(each["event"], each["start"], each["note"]) for each in found]

    publish(sync, clashing)
    assert meetings(sync) == [("BIO1", "09:00", ""), ("ART1", "14:00", "alternative sitting")]
    vague = "clash: may be sat at another time"
    assert meetings(portal) == [("ART1", "09:00", vague), ("BIO1", "09:00", vague)]


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_every_kind_is_published_and_read(sync, institution, kind):
    first = sample_timetable(institution, kind)
    plan = first.plan
    for timetable in (first, sample_timetable(institution, kind, plan=plan, shift=1)):
        assert publish(sync, timetable, allow_broken_rules=True).status_code == 201
    event = sync.read(at(plan, "/releases/1/events"), limit=1)["items"][0]
    assert event["meetings"][0]["dates"]
    person = event["meetings"][0]["people"][0]
    assert person in people_in(first)
    own = sync.read(at(plan, f"/releases/1/people/{person}"))
    assert event["code"] in {each["event"] for each in own["meetings"]}
    for path in ("/releases/2/differences", "/releases/2/differences/people"):
        differences = sync.read(at(plan, path), limit=20)["items"]
        assert differences
        assert all(each["before"] != each["after"] for each in differences)
