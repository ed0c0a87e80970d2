"""Sharing a draft, and the comments on it."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.department_fixtures import comment
from tests.plans.pages import edit
from timetabler.publishing.releasing import publish
from timetabler.timetables.store import delete_timetable


@pytest.fixture
def shared_draft(divided, draft, teammate):
    teammate.post(f"/plans/{divided.pk}/departments/share/", {"timetable": draft.pk})
    return draft


def seen_by(client, plan):
    return client.get(f"/plans/{plan.pk}/department/timetable/")


def test_a_department_sees_its_own_part_of_a_draft_once_it_is_shared(
    opened, draft, arts, teammate, deliver
):
    assertContains(seen_by(arts, opened), "There is no timetable to see yet")
    share = f"/plans/{opened.pk}/departments/share/"
    assertContains(teammate.post(share, {"timetable": "0"}, follow=True), "nothing was shared")
    teammate.post(share, {"timetable": draft.pk, "tell": "yes"})
    assert [each["To"] for each in deliver()] == ["artist@example.edu"]
    entries = seen_by(arts, opened).context["entries"]
    assert [(each.code, each.when[:21], each.rooms) for each in entries] == [
        ("ART1", "Mon 7 Jan 2030, 09:00", "HALL"),
        ("DAN1", "Wed 9 Jan 2030, 14:00", "HALL"),
    ]
    teammate.post(share, {"stop": "yes"})
    assert seen_by(arts, opened).context["entries"] == []


def test_a_comment_sits_on_its_exam_and_is_resolved_there(
    plan, shared_draft, arts, teammate, viewer
):
    comment(arts, plan, "ART1", "Too <early>.")
    workspace = shared_draft.get_absolute_url()
    assertContains(teammate.get(workspace), "1 open comment from departments")
    assertContains(teammate.get(workspace, {"event": "ART1"}), "Too &lt;early&gt;.")
    assertNotContains(teammate.get(workspace, {"event": "DAN1"}), "early")
    assertNotContains(viewer.get(workspace, {"event": "ART1"}), "early")
    assertContains(teammate.get(f"/plans/{plan.pk}/departments/comments/"), "?event=ART1")

    resolve = f"/plans/{plan.pk}/departments/comments/{plan.comments.get().pk}/"
    assertContains(teammate.post(resolve, {"reply": "Moved."}), "Teammate resolved it")
    assertContains(teammate.post(resolve, {"reply": "No."}), "had resolved this already")
    assertContains(seen_by(arts, plan), "Moved.")
    assertNotContains(teammate.get(workspace), "open comment")
    teammate.post(resolve, {"reopen": "yes"})
    assertContains(teammate.get(workspace), "1 open comment")


def test_a_comment_needs_words_and_an_exam_of_ones_own(plan, shared_draft, arts):
    assertContains(comment(arts, plan, "ART1", " "), "This field is required")
    assertContains(comment(arts, plan, "BIO1", "Move it."), "not in a draft that is out")
    assert not plan.comments.exists()


def test_a_comment_follows_its_exam_and_outlasts_its_draft(
    plan, shared_draft, arts, teammate, store_timetable
):
    comment(arts, plan, "ART1", "Too early.")
    edit(teammate, plan, "exams", "ART1", code="ART9")
    assert [len(each.comments) for each in seen_by(arts, plan).context["entries"]] == [1, 0]
    later = store_timetable(ART9="P3")
    assertContains(teammate.get(later.get_absolute_url(), {"event": "ART9"}), "Too early.")
    delete_timetable(shared_draft)
    assertContains(seen_by(arts, plan), "Too early.")


def test_publishing_ends_the_time_for_comments(plan, shared_draft, arts, teammate):
    publish(shared_draft, teammate.user, after=0, note="", override=False)
    assertContains(comment(arts, plan, "ART1", "Too late."), "The published timetable")
    assert not plan.comments.exists()


def test_both_sittings_and_a_merged_exam_are_the_departments_own(
    divided, arts, teammate, store_timetable
):
    with divided.changing():
        divided.exams.filter(code="ART1").update(sittings=2)
        divided.exams.filter(code="DAN1").update(merged_into="CHE1")
    timetable = store_timetable(**{"ART1#2": "P2", "BIO1": "P3"})
    teammate.post(f"/plans/{divided.pk}/departments/share/", {"timetable": timetable.pk})
    entries = comment(arts, divided, "CHE1", "Too late.").context["entries"]
    assert [(each.code, each.own_code) for each in entries] == [
        ("ART1", "ART1"),
        ("ART1#2", "ART1"),
        ("CHE1", "DAN1"),
    ]
    assertContains(teammate.get(timetable.get_absolute_url(), {"event": "CHE1"}), "Too late.")
