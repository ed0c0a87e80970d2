"""Publishing a large plan in the background."""

from datetime import timedelta

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains

from timetabler.publishing import attempts, releasing
from timetabler.publishing.models import Attempt
from timetabler.timetables.displays import people_in


@pytest.fixture
def waiting(monkeypatch):
    """Every plan counts as large, and its work waits here for the test to do it."""
    work = []
    monkeypatch.setattr(attempts, "MANY_PLACES", 0)
    monkeypatch.setattr(attempts, "start_thread", lambda attempt, job: work.append(job))
    monkeypatch.setattr(releasing, "LINKS_AT_ONCE", 3)
    return work


def post(client, timetable):
    fields = {"after": 0, "revision": timetable.revision}
    return client.post(f"{timetable.get_absolute_url()}publish/", fields, follow=True)


def progress(client, plan, **more):
    return client.get(f"/plans/{plan.pk}/releases/progress/", follow=True, **more)


def test_progress_is_shown_and_a_double_click_publishes_once(plan, draft, teammate, waiting):
    for _ in range(2):
        assertContains(post(teammate, draft), "Publishing release 1")
    assertContains(teammate.get(f"/plans/{plan.pk}/releases/"), "<progress")
    assertContains(progress(teammate, plan, headers={"HX-Request": "true"}), "<progress")
    assert not plan.releases.exists()
    (job,) = waiting
    job()
    assert "HX-Redirect" in progress(teammate, plan, headers={"HX-Request": "true"})
    assertContains(progress(teammate, plan), "Release 1 is published")
    assert set(plan.links.values_list("person", flat=True)) == people_in(draft)


def test_another_timetable_must_wait(store_timetable, teammate, waiting):
    post(teammate, store_timetable())
    assertContains(post(teammate, store_timetable(DAN1="P3")), "Somebody else is publishing")
    assert len(waiting) == 1


def test_a_silent_attempt_is_given_up_for_good(plan, draft, teammate, waiting):
    post(teammate, draft)
    Attempt.objects.update(beat=timezone.now() - timedelta(minutes=1))
    assertContains(progress(teammate, plan), "Release 1 was not published")
    waiting.pop()()
    assert not plan.releases.exists()
    post(teammate, draft)
    waiting.pop()()
    assert plan.releases.count() == 1


def test_a_failure_at_the_end_shows_nobody_anything(
    plan, draft, teammate, client, waiting, monkeypatch
):
    post(teammate, draft)
    with monkeypatch.context() as patch:
        patch.setattr(releasing.audit, "record", lambda *arguments: 1 / 0)
        waiting.pop()()
    assertContains(progress(teammate, plan), "Nothing has changed for anybody")
    assert not plan.timetables.filter(use="release").exists()
    link = plan.links.get(person="s1").get_absolute_url()
    assert client.get(link).status_code == 404
    post(teammate, draft)
    waiting.pop()()
    assert client.get(link).status_code == 200


def test_an_edit_made_meanwhile_stops_it(plan, draft, teammate, waiting):
    post(teammate, draft)
    plan.timetables.update(revision=draft.revision + 1)
    waiting.pop()()
    assertContains(progress(teammate, plan), "has changed since you looked")
    assert not plan.releases.exists()


def test_the_publish_step_says_who_is_affected(plan, store_timetable, teammate):
    post(teammate, store_timetable())
    assertContains(teammate.get(f"/plans/{plan.pk}/releases/"), "No draft is waiting")
    part = f"{store_timetable(DAN1='P3').get_absolute_url()}publish/?part"
    assertContains(teammate.get(f"/plans/{plan.pk}/releases/"), part)
    text = " ".join(teammate.get(part).text.split())
    assert "1 student is affected" in text
    assert "Paper DAN1" in text
    assert "Publish as release 2" in text
