from datetime import UTC, date, datetime, time

import pytest
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from tests.run_fixtures import work
from timetabler.kinds.exams.enrolling import enrol
from timetabler.runs.models import Run
from timetabler.timetables.models import Snapshot
from timetabler.timetables.store import placements_of


@pytest.fixture
def publish(plan, teammate):
    def post(timetable, **fields):
        fields = {"after": plan.releases.count(), "revision": timetable.revision, **fields}
        return teammate.post(f"{timetable.get_absolute_url()}publish/", fields, follow=True)

    return post


def link(plan, person):
    return plan.links.get(person=person).get_absolute_url()


def events(client, plan, person):
    return Calendar.from_ical(client.get(f"{link(plan, person)}calendar.ics").content).events


def test_a_release_is_frozen_with_its_data(plan, draft, publish, client, teammate):
    publish(draft)
    page = client.get(link(plan, "s1")).text
    with plan.changing():
        plan.exams.filter(code="ART1").update(title="Renamed")
        plan.periods.update(date=date(2031, 1, 1))
        plan.exams.filter(code="BIO1").delete()
    teammate.post(f"{draft.get_absolute_url()}manage/", {"delete": "yes"})
    assert client.get(link(plan, "s1")).text == page
    frozen = plan.releases.get().timetable.get_absolute_url()
    assertContains(teammate.get(f"{frozen}download.csv"), "BIO1,P2,HALL,3,2030-01-07")
    for path in ("edit/change/", "manage/"):
        assert teammate.post(frozen + path, {"delete": "yes"}).status_code == 404


def test_broken_rules_need_an_override(plan, store_timetable, publish):
    clashing = store_timetable(BIO1="P1")
    assertContains(publish(clashing), "tick the box to publish anyway")
    assert not plan.releases.exists()
    assertContains(publish(clashing, override="on"), "1 broken rule overridden")


@pytest.mark.parametrize(
    ("stale", "message"), [({"after": 0}, "Somebody else"), ({"revision": 0}, "has changed")]
)
def test_only_what_was_looked_at_is_published(plan, draft, publish, stale, message):
    publish(draft)
    assertContains(publish(draft, **stale), message)
    assert plan.releases.count() == 1


def test_links_and_uids_outlast_releases_and_a_restore(plan, store_timetable, publish, client):
    seen = []
    for timetable in (store_timetable(), store_timetable(DAN1="P3"), None):
        publish(timetable or plan.releases.get(number=1).timetable)
        (event,) = events(client, plan, "s5")
        seen.append((link(plan, "s5"), event["uid"], event["sequence"], event.start.day))
    assert len({each[:2] for each in seen}) == 1
    assert [each[2:] for each in seen] == [(1, 9), (2, 8), (3, 9)]


def test_a_personal_page_says_whose_it_is(plan, draft, publish, client):
    publish(draft)
    assertContains(client.get(link(plan, "s1")), "The timetable of s1. Updated on")


def test_a_feed_is_right_across_a_clock_change(plan, store_timetable, publish, client):
    plan.periods.filter(code="P1").update(date=date(2030, 3, 30))
    plan.periods.filter(code="P2").update(date=date(2030, 4, 1), time=time(9))
    plan.periods.filter(code="P6").update(date=date(2030, 10, 27), time=time(0))
    plan.exams.filter(code="ART1").update(title="A;b,\r\nEND:VEVENT")
    publish(store_timetable())
    found = events(client, plan, "s1") + events(client, plan, "s5")
    assert [(each.start.astimezone(UTC), each.end.astimezone(UTC).hour) for each in found] == [
        (datetime(2030, 3, 30, 9, tzinfo=UTC), 11),
        (datetime(2030, 4, 1, 8, tzinfo=UTC), 10),
        (datetime(2030, 10, 26, 23, tzinfo=UTC), 1),
    ]
    assert found[0]["summary"] == "ART1 A;b,\nEND:VEVENT"
    text = client.get(f"{link(plan, 's1')}calendar.ics").text
    assert "DTSTART:20300401T080000Z" in text


def test_the_public_page_is_off_at_first_and_names_nobody(plan, draft, publish, client, teammate):
    publish(draft)
    url = plan.publication.get_absolute_url()
    assert client.get(url).status_code == 404
    teammate.post(f"/plans/{plan.pk}/releases/public/", {"public": "on"})
    assertContains(client.get(url), "Paper ART1")
    assertNotContains(client.get(url), "s1")
    assertNotContains(client.get(f"{url}?q=s1"), "ART1")


def test_a_link_shows_one_student_until_it_is_revoked(plan, draft, publish, client, teammate):
    publish(draft)
    old, other = link(plan, "s5"), link(plan, "s1")
    assertContains(client.get(old), "DAN1")
    assertNotContains(client.get(old), "ART1")
    teammate.post(f"/plans/{plan.pk}/releases/links/revoke/", {"person": "s5"})
    urls = old, f"{old}calendar.ics", other, link(plan, "s5")
    assert [client.get(url).status_code for url in urls] == [404, 404, 200, 200]
    merge = teammate.get(f"/plans/{plan.pk}/releases/links/?format=csv")
    assertContains(merge, f"s5,http://testserver{link(plan, 's5')},")
    teammate.post(f"/plans/{plan.pk}/releases/links/revoke/", {"everyone": "yes"})
    assert client.get(other).status_code == 404


def test_new_data_that_breaks_the_release_is_repaired(
    plan, store_timetable, publish, teammate, sent
):
    publish(store_timetable(DAN1="P1"))
    url = f"/plans/{plan.pk}/releases/"
    assert teammate.get(f"{url}drift/").text.strip() == ""
    with plan.changing():
        enrol(plan, ["s5"], ["ART1"])
    assertContains(teammate.get(f"{url}drift/"), "(ART1) and Paper DAN1 (DAN1) share 1 student")
    teammate.post(f"{url}repair/", {"run": "yes"})
    Run.objects.update(seconds=0.3, threads=1)
    repaired = work(Run.objects.get()).timetable
    before, after = placements_of(plan.releases.get().timetable), placements_of(repaired)
    assert repaired.feasible
    assert sum(before[code].period != after[code].period for code in after) == 1
    publish(repaired)
    assert teammate.get(f"{url}drift/").text.strip() == ""


def test_deleting_the_plan_takes_its_links_and_snapshots(plan, draft, publish, client, teammate):
    publish(draft)
    url = link(plan, "s1")
    assert client.get(url).status_code == 200
    teammate.post(f"/plans/{plan.pk}/delete/")
    assert (client.get(url).status_code, Snapshot.objects.count()) == (404, 0)


def test_a_student_is_shown_only_their_own_of_two_sittings(plan, store_timetable, publish, client):
    plan.exams.filter(code="ART1").update(sittings=2)
    publish(store_timetable(**{"ART1#2": "P2", "BIO1": "P3"}))
    for student, own, other in ("s1", 1, 2), ("s2", 2, 1):
        page = client.get(link(plan, student))
        assertContains(page, f"Paper ART1 (sitting {own} of 2)")
        assertNotContains(page, f"sitting {other} of 2")
        assertNotContains(page, "ART1#2")
    plan.publication.public = True
    plan.publication.save()
    public = client.get(plan.publication.get_absolute_url())
    assertContains(public, "Your own timetable says which sitting is yours.", count=2)
