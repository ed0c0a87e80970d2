import re

import pytest
from pytest_django.asserts import assertContains

from timetabler.publishing.releasing import publish
from timetabler.timetables.store import copy_timetable, placements_of


@pytest.fixture
def act(draft):
    def post(client, action, **fields):
        fields = {"revision": draft.revision, "action": action, "own": "yes", **fields}
        response = client.post(f"{draft.get_absolute_url()}edit/change/", fields)
        draft.refresh_from_db()
        return response

    return post


def periods(draft, *exams):
    return [placements_of(draft)[exam].period for exam in exams]


def terms(question):
    return re.search(r'name="agreed" value="([^"]+)"', question.text)[1]


def test_my_own_move_is_undone_and_redone_around_a_colleagues(draft, act, owner, teammate):
    act(owner, "move", event="DAN1", to="P3")
    act(teammate, "move", event="ART1", to="P4")
    act(owner, "undo", revision=1)
    assert periods(draft, "DAN1", "ART1") == ["P6", "P4"]
    act(teammate, "move", event="ART1", to="P6")
    act(owner, "redo")
    assert periods(draft, "DAN1", "ART1") == ["P3", "P6"]


def test_a_colleagues_move_is_undone_only_when_agreed(draft, act, owner, teammate):
    act(teammate, "move", event="DAN1", to="P3")
    question = act(owner, "undo")
    assertContains(question, "Undo Teammate\N{RIGHT SINGLE QUOTATION MARK}s change?")
    act(teammate, "move", event="DAN1", to="P4")
    question = act(owner, "undo", agreed=terms(question))
    assert periods(draft, "DAN1") == ["P4"]
    act(owner, "undo", agreed=terms(question))
    assert periods(draft, "DAN1") == ["P3"]


def test_what_was_built_on_my_move_goes_with_it(draft, act, owner, teammate):
    act(owner, "move", event="DAN1", to="P3")
    act(teammate, "move", event="DAN1", to="P4")
    act(teammate, "pin", event="DAN1")
    act(teammate, "pin", event="ART1")
    question = act(owner, "undo")
    assertContains(question, "Teammate has built on your change")
    act(owner, "undo", agreed=terms(question))
    assert (periods(draft, "DAN1"), draft.marked.pinned) == (["P6"], ["ART1"])


def test_undoing_into_a_colleagues_exam_asks_first(draft, act, owner, teammate):
    act(owner, "move", event="BIO1", to="P3")
    act(teammate, "move", event="ART1", to="P2")
    assertContains(act(owner, "undo"), "After what Teammate changed, this would break a hard rule")
    assert periods(draft, "BIO1") == ["P3"]


def test_pins_and_notes_are_undone_out_of_order(draft, act, owner, teammate):
    clash = act(teammate, "move", event="BIO1", to="P1", confirmed="yes").context["breaches"][0]
    act(owner, "pin", event="DAN1")
    act(teammate, "resolve", key=clash.key, note="Second sitting")
    act(owner, "undo")
    assert (draft.marked.pinned, draft.marked.resolved) == ([], {clash.key: "Second sitting"})
    act(owner, "redo")
    act(teammate, "undo")
    assert (draft.marked.pinned, draft.marked.resolved) == (["DAN1"], {})


def test_a_move_is_not_redone_over_a_colleagues(draft, act, owner, teammate):
    act(owner, "move", event="DAN1", to="P3")
    act(owner, "undo")
    act(teammate, "pin", event="DAN1")
    assertContains(act(owner, "redo"), "There is nothing to redo")


def test_the_released_form_undoes_the_last_edit_of_anybody(draft, act, owner, teammate):
    act(owner, "move", event="DAN1", to="P3")
    act(teammate, "move", event="ART1", to="P4")
    act(owner, "undo", own="")
    assert periods(draft, "DAN1", "ART1") == ["P3", "P1"]


def test_news_says_who_did_what_and_what_has_taken_over(draft, act, teammate, viewer):
    def news(timetable, revision):
        query = {"revision": revision, "present": "yes"}
        return viewer.get(f"{timetable.get_absolute_url()}news/", query).json()

    assert news(draft, draft.revision) == news(draft, "x") == {}
    act(teammate, "pin", event="DAN1")
    assert news(draft, draft.revision - 1)["said"].startswith("Teammate: Pinned")
    live = publish(draft, None, after=0, note="", override=False).timetable
    assert news(draft, draft.revision)["link"] == live.get_absolute_url()
    following = copy_timetable(live, "draft", "Next")
    assert news(live, live.revision)["follow"] == following.get_absolute_url()
