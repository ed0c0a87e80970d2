"""Every page says which data its verdict is about."""

from dataclasses import asdict, replace

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.kinds.exams.enrolling import enrol
from timetabler.plans.kinds import kind_named
from timetabler.publishing.releasing import publish
from timetabler.registry import KINDS
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, is_current, save_placements, take_snapshot

PRESENT, EARLIER = "on the present data", "on earlier data"


def enrol_late(plan):
    """Give s5 a clash, wherever ART1 and DAN1 share a period."""
    with plan.changing():
        enrol(plan, ["s5"], ["ART1"])


def pages_about(timetable):
    plan, own = timetable.plan.get_absolute_url(), timetable.get_absolute_url()
    compare = f"{plan}timetables/compare/?before={timetable.pk}&after={timetable.pk}"
    paths = ("", "reports/", "broken-rules/", "what-if/")
    return [f"{plan}timetables/", compare, *(own + path for path in paths)]


@pytest.mark.parametrize("name", KINDS)
def test_pages_of_every_kind_say_when_the_data_have_changed(name, institution, teammate):
    kind = kind_named(name)
    plan = kind.create_sample(institution)
    problem = kind.problem(plan)
    timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name="Empty")
    save_placements(timetable, {}, kind.parts.score(problem, {}))
    pages = [*pages_about(timetable), f"{timetable.get_absolute_url()}publish/"]
    for url in pages:
        assertContains(teammate.get(url), PRESENT, msg_prefix=url)
    weight, value = next(each for each in asdict(problem.weights).items() if type(each[1]) is int)
    with plan.changing():
        weights = replace(problem.weights, **{weight: value + 1})
        timetable.snapshot = take_snapshot(plan, replace(problem, weights=weights))
        timetable.save()
    for url in pages:
        assertContains(teammate.get(url), EARLIER, msg_prefix=url)
        assertNotContains(teammate.get(url), PRESENT, msg_prefix=url)


def test_an_outdated_timetable_is_never_green(plan, store_timetable, start, teammate):
    draft = copy_timetable(store_timetable(DAN1="P1"), Use.DRAFT, "Draft")
    publish(draft, None, after=0, note="", override=False)
    run = start(source=draft)
    own, home = draft.get_absolute_url(), plan.get_absolute_url()
    urls = [own, f"{own}edit/status/", f"{own}what-if/", run.get_absolute_url()]
    for url in urls:
        assertContains(teammate.get(url), ' success"', msg_prefix=url)
    enrol_late(plan)
    for url in urls:
        assertNotContains(teammate.get(url), ' success"', msg_prefix=url)
        assertContains(teammate.get(url), "/drift/")
    for url in (home, f"{home}releases/"):
        assertContains(teammate.get(url), EARLIER, msg_prefix=url)


def test_an_outdated_timetable_is_judged_and_brought_up_to_date(
    plan, store_timetable, teammate, viewer
):
    own = store_timetable(DAN1="P1").get_absolute_url()
    enrol_late(plan)
    assertContains(viewer.get(f"{own}drift/"), "The present data break it in 1 place")
    assertNotContains(viewer.get(f"{own}drift/"), "<button")
    assertContains(teammate.get(f"{own}drift/"), "Repair it")
    teammate.post(f"{own}update/")
    draft = plan.timetables.get(use=Use.DRAFT)
    assert (is_current(plan, draft.snapshot_id), draft.hard) == (True, 1)


def test_data_that_cannot_judge_are_not_said_to_break_nothing(plan, draft, teammate):
    publish(draft, None, after=0, note="", override=False)
    with plan.changing():
        plan.periods.all().delete()
    for url in (f"{draft.get_absolute_url()}drift/", f"{plan.get_absolute_url()}releases/drift/"):
        assertContains(teammate.get(url), "cannot be checked against the present data")


def test_publishing_an_outdated_timetable_is_deliberate(plan, store_timetable, teammate):
    url = f"{store_timetable(DAN1='P1').get_absolute_url()}publish/"
    seen = {"after": 0, "revision": 1, "data_revision": plan.revision}
    enrol_late(plan)
    assertContains(teammate.post(url, seen | {"outdated": "on"}), "changed since you looked")
    seen["data_revision"] = plan.revision
    assertContains(teammate.post(url, seen), "tick the box to publish anyway")
    assert not plan.releases.exists()
    assertContains(teammate.post(url, seen | {"outdated": "on"}, follow=True), "is published")


def test_a_program_that_publishes_an_outdated_timetable_is_told(plan, store_timetable, teammate):
    url = f"{store_timetable(DAN1='P1').get_absolute_url()}publish/"
    enrol_late(plan)
    page = teammate.post(url, {"after": 0, "revision": 1}, follow=True)
    assertContains(page, "The present data break it in 1 place.")
    assert plan.releases.count() == 1


def test_more_time_is_advised_only_if_the_timetables_own_data_allow(plan, store_timetable, viewer):
    clashing = store_timetable(BIO1="P1").get_absolute_url()
    with plan.changing():
        plan.exams.filter(code="ART1").update(minutes=500)
    hopeless = store_timetable().get_absolute_url()
    assertContains(viewer.get(f"{clashing}advice/"), "more time may help")
    assertContains(viewer.get(f"{hopeless}advice/"), "(ART1) lasts 500 minutes")
    for url in (hopeless, f"{hopeless}advice/"):
        assertNotContains(viewer.get(url), "more time")
