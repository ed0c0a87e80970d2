from itertools import combinations

import pytest
from pytest_django.asserts import assertContains

from tests.plans.test_records import sample, solve
from timetabler.timetables.store import (
    copy_timetable,
    placements_of,
    problem_of,
    score_of,
    unresolved,
)


@pytest.fixture
def change(draft, teammate):
    def post(action, client=teammate, **fields):
        fields = {"revision": draft.revision, "action": action, **fields}
        response = client.post(f"{draft.get_absolute_url()}edit/change/", fields)
        draft.refresh_from_db()
        return response

    return post


def where(timetable, exam):
    placement = placements_of(timetable)[exam]
    return placement.period, *(room for room, _ in placement.seats)


def test_a_move_is_seated_and_scored_and_leaves_the_original(draft, change):
    said = change("move", event="BIO1", to="P3").context["said"].replace("\N{EN DASH}", "-")
    assert said == (
        "Moved Paper BIO1 (BIO1) from Mon 7 Jan, 14:00-17:00 to Tue 8 Jan, 09:00-12:00, in HALL"
    )
    assert (where(draft, "BIO1"), where(draft.parent, "BIO1")) == (("P3", "HALL"), ("P2", "HALL"))
    assert draft.cost == score_of(draft).cost < draft.parent.cost


def test_a_clash_needs_confirming_and_stays_flagged_until_resolved(draft, change):
    assertContains(change("move", event="BIO1", to="P1"), "This would break a hard rule")
    assert draft.feasible
    response = change("move", event="BIO1", to="P1", confirmed="yes")
    assertContains(response, "Affects s1")
    assert len(unresolved(draft)) == 1
    key = response.context["breaches"][0][1]
    assertContains(change("resolve", key=key, note="<b>second sitting"), "&lt;b&gt;second sitting")
    assert (unresolved(draft), draft.hard) == ([], 1)
    change("undo")
    assert len(unresolved(draft)) == 1


def test_rooms_change_and_swap_in_one_step(draft, change):
    change("move", event="DAN1", to="P1", room="LAB")
    change("swap", event="ART1", other="DAN1")
    assert (where(draft, "ART1"), where(draft, "DAN1")) == (("P1", "LAB"), ("P1", "HALL"))
    assertContains(change("rooms", event="BIO1", room="LAB"), "LAB has 2 seats, but 3 are needed")


def test_undo_and_redo_walk_the_history(draft, change, viewer):
    change("move", event="DAN1", to="P3")
    change("move", event="DAN1", to="P4")
    seen = [(change(step), where(draft, "DAN1")[0])[1] for step in ("undo", "undo", "redo")]
    assert seen == ["P3", "P6", "P3"]
    change("pin", event="DAN1")
    assertContains(change("redo"), "There is nothing to redo")
    history = viewer.get(f"{draft.get_absolute_url()}history/")
    assertContains(history, "<td>Teammate</td>", 6)


def test_a_pinned_exam_stays(draft, change):
    change("pin", event="DAN1")
    assertContains(change("move", event="DAN1", to="P3"), "Unpin Paper DAN1 (DAN1) first")
    change("pin", event="DAN1")
    change("move", event="DAN1", to="P3")
    assert where(draft, "DAN1")[0] == "P3"


def test_the_second_of_two_editors_is_told_and_overwrites_nothing(draft, change, owner):
    seen = draft.revision
    change("move", event="DAN1", to="P3")
    response = change("move", owner, event="DAN1", to="P4", revision=seen)
    assertContains(response, "changed elsewhere (Teammate: Moved Paper DAN1")
    assert where(draft, "DAN1")[0] == "P3"


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("move", {"event": "NOPE", "to": "P1"}, "There is no exam NOPE"),
        ("move", {"event": "ART1", "to": "P9"}, "There is no period P9"),
        ("rooms", {"event": "ART1", "room": "SHED"}, "Choose 1 to 4"),
        ("resolve", {"key": "x", "note": "y"}, "no longer there"),
    ],
)
def test_a_bad_change_says_why(draft, change, action, fields, message):
    assertContains(change(action, **fields), message)
    assert not draft.edits.exists()


@pytest.mark.parametrize(
    ("query", "shown"),
    [("q=s3", ["BIO1", "CHE1"]), ("q=paper+art", ["ART1"]), ("in_room=LAB", [])],
)
def test_filters(draft, teammate, query, shown):
    html = teammate.get(f"{draft.get_absolute_url()}edit/?view=season&{query}").text
    assert [code for code in placements_of(draft) if f'data-event="{code}"' in html] == shown


def test_the_panel_offers_a_chain_into_a_blocked_period(draft, change, teammate):
    panel = teammate.get(f"{draft.get_absolute_url()}edit/panel/?event=BIO1")
    assertContains(panel, "Also moves Paper ART1")
    assertContains(panel, "Paper ART1</a> shares 1")
    change("make_way", event="BIO1", to="P1")
    assert (where(draft, "BIO1")[0], draft.feasible) == ("P1", True)


def test_a_person_is_dropped_on_a_duty_as_previewed(institution, teammate, sent):
    draft = copy_timetable(solve(sample(institution, "roster")), "draft", "Draft")
    url, posts = f"{draft.get_absolute_url()}edit/", list(placements_of(draft))
    for held in ("S04", posts[9]):
        hints = teammate.get(f"{url}preview/", {"event": held}).context["desk"].places.values()
        assert any("without the skill" in hint.detail for hint in hints)
        hint = next(each for each in hints if each.tone in ("better", "worse"))
        fields = {"revision": draft.revision, "action": "move", "event": held, "to": hint.to}
        assertContains(teammate.post(f"{url}change/", fields | {"confirmed": "yes"}), "Gave ")
        before = draft.cost
        draft.refresh_from_db()
        assert score_of(draft).cost == draft.cost
        assert hint.detail.endswith(f"cost {draft.cost - before:+,.0f}")
        assert teammate.get(f"{url}panel/", {"event": held}).status_code == 200


def test_a_section_is_never_given_a_room_that_is_taken(institution, teammate, sent):
    draft = copy_timetable(solve(sample(institution, "sections")), "draft", "Draft")
    placed = placements_of(draft)
    problem = problem_of(draft.plan, draft.snapshot_id)
    times = {code: problem.time_of(problem.sections[code], placed[code].slot) for code in placed}
    a, b = next((a, b) for a, b in combinations(placed, 2) if problem.overlap(times[a], times[b]))
    fields = {"revision": draft.revision, "action": "rooms", "event": a, "room": placed[b].room}
    response = teammate.post(
        f"{draft.get_absolute_url()}edit/change/", fields | {"confirmed": "yes"}
    )
    assertContains(response, f"has {placed[b].room} then")
    assert not draft.edits.exists()
