"""The overview's next step and the side bar's states, through a season."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from timetabler import registry
from timetabler.kinds.exams.enrolling import enrol
from timetabler.plans.kinds import Kind, kind_named
from timetabler.publishing.releasing import publish
from timetabler.timetables import store
from timetabler.timetables.models import Use


def states(client, plan):
    steps = client.get(f"{plan.get_absolute_url()}states/").context["steps"]
    return {step.name: step.state.words for step in steps if step.state}


def overview(client, plan):
    return client.get(plan.get_absolute_url())


@pytest.fixture
def release(draft, owner):
    return publish(draft, owner.user, after=0, note="", override=False)


def test_an_exam_plan_asks_for_enrolments_then_periods_then_a_run(empty_plan, plan, owner, viewer):
    assertContains(overview(owner, empty_plan), "Upload your enrolments")
    assertContains(overview(viewer, empty_plan), "A scheduler has still to add")
    assert states(owner, empty_plan) == {"data": "No enrolments"}
    with empty_plan.changing():
        empty_plan.exams.create(code="ART1")
        enrol(empty_plan, ["s1"], ["ART1"])
    assertContains(overview(owner, empty_plan), "Make periods")
    assert states(owner, empty_plan) == {"data": "No periods"}
    assertContains(overview(owner, plan), "Solve for 30 seconds")
    assertNotContains(overview(viewer, plan), "Solve for 30 seconds")


@pytest.mark.parametrize("kind", registry.KINDS)
def test_every_kind_is_offered_and_says_what_it_needs(owner, institution, kind):
    assertContains(owner.get("/plans/new/"), f"Try {kind_named(kind).sample_words}")
    empty = institution.plans.create(name="Empty", kind=kind)
    assertContains(overview(owner, empty), "Upload files")
    assertContains(owner.get(f"{empty.get_absolute_url()}solve/"), "Upload files")


def test_the_overviews_button_starts_a_run_that_is_then_watched(plan, owner, sent):
    owner.post(f"{plan.get_absolute_url()}runs/new/", {"length": "30"})
    assertContains(overview(owner, plan), "Watch it")
    assert states(owner, plan)["solve"] == "Running"
    poll = f"{plan.get_absolute_url()}next/?stage=SOLVING"
    assert "HX-Refresh" not in owner.get(poll)
    plan.runs.update(state="failed")
    assert "HX-Refresh" in owner.get(poll)


def test_a_broken_draft_is_to_be_mended(plan, store_timetable, owner):
    store_timetable(BIO1="P1")
    assertContains(overview(owner, plan), "Mend the draft")
    assert states(owner, plan)["timetable"] == "Broken"


def test_a_sound_draft_is_to_be_published(plan, draft, owner):
    assertContains(overview(owner, plan), f"/timetables/{draft.pk}/publish/")
    assertContains(owner.get("/"), "Ready to publish")
    assert states(owner, plan)["publish"] == "Not yet"


def test_a_release_is_printed_until_its_draft_moves_on(plan, release, store_timetable, owner):
    assertContains(overview(owner, plan), "Print the packs")
    assertContains(owner.get("/"), "Release 1")
    assert states(owner, plan)["publish"] == "Live"
    store.copy_timetable(store_timetable(BIO1="P3"), Use.DRAFT, "Moved")
    assertContains(overview(owner, plan), "Publish the changes")
    assertContains(overview(owner, plan), "1 exam moved in the draft")
    assert states(owner, plan)["publish"] == "1 change"


def test_late_enrolments_ask_for_a_repair(plan, store_timetable, owner, viewer):
    publish(store_timetable(DAN1="P5"), owner.user, after=0, note="", override=False)
    with plan.changing():
        enrol(plan, ["late"], ["DAN1", "CHE1"])
    assert states(owner, plan)["publish"] == "Out of date"
    assertContains(overview(owner, plan), "The plan has changed since Release 1")
    address = f"{plan.get_absolute_url()}next/"
    assertContains(owner.get(address), "New data break Release 1")
    assertContains(owner.get(address), "1 student now has a clash")
    assertContains(owner.get(address), "Repair it")
    assertNotContains(viewer.get(address), "Repair it")


def test_a_change_that_alters_nothing_leaves_the_release_up_to_date(plan, release, owner):
    with plan.changing():
        pass
    assertContains(overview(owner, plan), "The data and rules are unchanged")
    assert states(owner, plan)["publish"] == "Live"


def test_the_side_bar_and_the_list_never_read_the_plans_data(plan, release, owner, monkeypatch):
    with plan.changing():
        enrol(plan, ["late"], ["BIO1"])
    monkeypatch.delattr(Kind, "problem")
    assert states(owner, plan)["publish"] == "Out of date"
    assertContains(owner.get("/"), "Data have changed")


def test_a_viewer_is_not_shown_the_name_of_a_plan_for_schedulers(plan, institution, owner, viewer):
    institution.plans.create(name="Extra time", schedulers_only=True)
    assertContains(overview(owner, plan), "Extra time")
    assertNotContains(overview(viewer, plan), "Extra time")


@pytest.mark.parametrize(
    ("page", "title"),
    [("", "Overview"), ("rooms/", "Rooms"), ("releases/", "Publish"), ("rename/", "Plan settings")],
)
def test_a_page_has_its_title_and_one_heading(plan, owner, page, title):
    text = owner.get(plan.get_absolute_url() + page).text
    assert f"<title>{title} · {plan.name} · Timetabler</title>" in text
    assert text.count("<h1") == 1
