import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.plans.test_records import sample, solve
from timetabler.kinds.exams.editor import LONGEST_REASON
from timetabler.publishing.releasing import publish
from timetabler.timetables.store import placements_of, score_of
from timetabler.timetables.working import working_draft


def show(client, timetable, **state):
    return client.get(timetable.get_absolute_url(), state)


def post(client, timetable, action, **fields):
    timetable.refresh_from_db()
    fields = {"revision": timetable.revision, "action": action, **fields}
    response = client.post(f"{timetable.get_absolute_url()}edit/change/", fields)
    timetable.refresh_from_db()
    return response


def slots(timetable, *exams):
    return [placements_of(timetable)[exam].slot for exam in exams]


def test_only_the_open_sitting_lists_its_exams(draft, teammate):
    page = show(teammate, draft, slot="P2")
    assert [row.code for row in page.context["sitting_rows"]] == ["BIO1"]
    assertContains(page, "1 exam · 3 of 12 seats")
    assertContains(page, "BIO1 · HALL")
    assertNotContains(page, 'data-event="ART1"')


def test_every_tile_speaks_of_students_before_there_is_a_draft(store_timetable, teammate):
    result = store_timetable()
    hints = show(teammate, result, event="BIO1").context["desk"].hints
    assert set(hints) == {"P1", "P3", "P4", "P5", "P6"}
    assert (hints["P1"].tone, hints["P1"].words) == ("blocked", "1 would clash")
    assert (hints["P3"].tone, hints["P3"].words) == ("better", "1 better, 1 worse")
    assert not hints["P1"].best
    assert next(iter(hints.values())).best
    assert list(result.plan.timetables.all()) == [result]


def test_no_tile_gives_a_bare_cost(store_timetable, teammate):
    result = store_timetable()
    for exam in placements_of(result):
        for hint in show(teammate, result, event=exam).context["desk"].hints.values():
            assert "cost" not in hint.words
            assert len(hint.words) <= LONGEST_REASON


def test_a_tile_tells_of_a_wish_that_would_be_broken(plan, store_timetable, teammate):
    plan.rules.create(kind="periods", exams=["BIO1"], values=["P2"], weight=100_000)
    page = show(teammate, store_timetable(), event="BIO1")
    assert page.context["desk"].hints["P3"].words == "breaks a wish"
    assert page.context["rules"] == ["Paper BIO1 (BIO1) should be within Mon 7 Jan at 14:00"]


def test_only_the_season_speaks_of_tiles(draft, teammate):
    assertContains(show(teammate, draft), "Choose a tile")
    assertNotContains(show(teammate, draft, view="list"), "Choose a tile")


def add_rule(client, timetable):
    address = timetable.get_absolute_url()
    rule = {"kind": "before", "exams": "DAN1\nART1"}
    return client.post(f"{address}add-rule/?back={address}", rule, follow=True)


def test_a_draft_knows_a_rule_that_is_added_from_it_and_keeps_its_undo(draft, teammate):
    post(teammate, draft, "move", event="BIO1", to="P3")
    page = add_rule(teammate, draft)
    assert page.context["timetable"] == draft
    assert (page.context["basis"].outdated, page.context["open_count"]) == (False, 1)
    post(teammate, draft, "undo")
    assert slots(draft, "BIO1") == ["P2"]


def test_a_rule_added_from_a_result_starts_the_working_draft(plan, store_timetable, teammate):
    result = store_timetable()
    shown = add_rule(teammate, result).context["timetable"]
    result.refresh_from_db()
    assert (shown, shown.parent) == (working_draft(plan), result)
    assert (shown.feasible, result.feasible) == (False, True)


def test_a_rule_does_not_bring_other_changes_into_a_draft(plan, draft, teammate):
    with plan.changing():
        plan.periods.filter(code="P3").update(minutes=30)
    page = add_rule(teammate, draft)
    assert plan.rules.count() == 1
    assert page.context["timetable"].snapshot_id == draft.snapshot_id


def test_a_period_that_is_too_short_says_so(plan, store_timetable, teammate):
    plan.periods.filter(code="P3").update(minutes=30)
    page = show(teammate, store_timetable(), event="BIO1")
    assert page.context["desk"].hints["P3"].words == "too short"


def test_the_forms_for_rooms_are_fetched_apart(draft, teammate):
    address = f"{draft.get_absolute_url()}parts/rooms/?event=BIO1"
    assertContains(show(teammate, draft, event="BIO1"), address)
    assertContains(teammate.get(address), '<option value="HALL" selected>HALL (10)')


def test_a_viewer_reads_an_exam_and_is_offered_no_change(draft, viewer):
    page = show(viewer, draft, event="BIO1")
    assertContains(page, "Paper BIO1")
    for control in ("data-to=", "data-tick=", "hx-post", 'draggable="true"'):
        assertNotContains(page, control)


@pytest.mark.parametrize("state", [{"event": "NOPE"}, {"slot": "P9"}, {"view": "nonsense"}])
def test_an_address_that_names_nothing_shows_the_season(draft, teammate, state):
    assertContains(show(teammate, draft, **state), "Every hard rule is kept")


def test_several_exams_move_as_previewed_and_in_one_step(draft, teammate):
    exams = ["ART1", "DAN1"]
    hint = show(teammate, draft, event=exams).context["desk"].hints["P4"]
    before, cost = slots(draft, *exams), draft.cost
    post(teammate, draft, "move", event=exams, to="P4")
    assert slots(draft, *exams) == ["P4", "P4"]
    assert hint.detail.endswith(f"cost {score_of(draft).cost - cost:+,.0f}")
    post(teammate, draft, "undo")
    assert slots(draft, *exams) == before


def test_exams_that_share_a_student_are_blocked_everywhere_together(draft, teammate):
    hints = show(teammate, draft, event=["ART1", "BIO1"]).context["desk"].hints
    assert {hint.tone for hint in hints.values()} == {"blocked"}


def test_several_exams_are_pinned_and_unpinned_at_once(draft, teammate):
    post(teammate, draft, "pin", event="ART1")
    post(teammate, draft, "pin", event=["ART1", "BIO1"])
    assert draft.marked.pinned == ["ART1", "BIO1"]
    assertContains(post(teammate, draft, "move", event=["ART1", "DAN1"], to="P4"), "Unpin")
    post(teammate, draft, "pin", event=["ART1", "BIO1"])
    assert draft.marked.pinned == []


def test_the_first_change_to_a_release_starts_the_working_draft(plan, draft, teammate):
    live = publish(draft, None, after=0, note="", override=False).timetable
    assertContains(post(teammate, live, "move", event="BIO1", to="P1"), "would break a hard rule")
    assert working_draft(plan) is None
    response = post(teammate, live, "move", event="BIO1", to="P3")
    working = working_draft(plan)
    assert response.url == working.get_absolute_url()
    assert (slots(working, "BIO1"), slots(live, "BIO1")) == (["P3"], ["P2"])
    post(teammate, working, "undo")
    assert slots(working, "BIO1") == ["P2"]


def test_a_working_draft_with_edits_is_offered_before_another_is_started(plan, draft, teammate):
    post(teammate, draft, "pin", event="ART1")
    question = post(teammate, draft.parent, "move", event="BIO1", to="P3")
    assertContains(question, f'href="{draft.get_absolute_url()}?event=BIO1')
    assert plan.timetables.count() == 2
    post(teammate, draft.parent, "move", event="BIO1", to="P3", afresh="yes")
    assert slots(working_draft(plan), "BIO1") == ["P3"]
    assert slots(draft, "BIO1") == ["P2"]


def test_a_blocked_move_offers_to_have_others_make_way(draft, teammate):
    assertContains(post(teammate, draft, "move", event="BIO1", to="P1"), "1 other makes way")
    post(teammate, draft, "move", event="BIO1", to="P1", make_way="yes")
    assert (slots(draft, "BIO1"), draft.feasible) == (["P1"], True)


def test_a_broken_rule_leads_to_its_exams(store_timetable, teammate):
    (breach,) = show(teammate, store_timetable(BIO1="P1")).context["breaches"]
    assert [row.code for row in breach.rows] == ["ART1", "BIO1"]


@pytest.mark.parametrize("kind", ["classes", "sections", "roster"])
def test_every_event_of_each_kind_lies_on_one_tile(institution, teammate, sent, kind):
    result = solve(sample(institution, kind))
    desk = show(teammate, result).context["desk"]
    by_tile, targets = desk.events_by_tile, desk.layout.targets
    # A tile that is an hour also holds whatever goes on into it.
    own = [code for tile, held in by_tile.items() if not targets[tile].slots for code in held]
    assert sorted(own) == sorted(placements_of(result))
    assert {code for tile in desk.frame.targets for code in by_tile[tile.code]} == set(own)
