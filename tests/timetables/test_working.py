import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Placement
from solver.rosters.records import NOBODY
from tests.plans.test_records import sample, solve
from tests.run_fixtures import work
from timetabler.plans.kinds import kind_of
from timetabler.publishing.releasing import publish
from timetabler.timetables.differences import Differences
from timetabler.timetables.models import Use, WorkingChoice
from timetabler.timetables.moved import changes_since_live, count_moved
from timetabler.timetables.store import copy_timetable, placements_of, problem_of, save_placements
from timetabler.timetables.working import live_timetable, present_timetable, working_draft


@pytest.fixture
def move(teammate):
    def send(draft, event="DAN1", to="P3"):
        draft.refresh_from_db()
        fields = {"action": "move", "event": event, "to": to, "revision": draft.revision}
        teammate.post(f"{draft.get_absolute_url()}edit/change/", fields)
        draft.refresh_from_db()

    return send


@pytest.fixture
def live(draft):
    return publish(draft, None, after=0, note="", override=False).timetable


def test_a_first_run_is_the_working_draft(plan, start):
    assert work(start(0.1)).timetable == working_draft(plan)


def test_a_run_from_scratch_leaves_a_draft_that_was_edited(plan, draft, move, start, teammate):
    move(draft)
    run = work(start(0.1))
    assertContains(teammate.get(run.get_absolute_url()), "Use as the working draft")
    assert working_draft(plan) == draft
    WorkingChoice.objects.all().delete()  # as in a plan from before there were any
    assert working_draft(plan) == draft


def test_a_published_run_leads_to_its_release(start, teammate):
    run = work(start(0.1))
    publish(run.timetable, None, after=0, note="", override=False)
    page = teammate.get(run.get_absolute_url())
    assertContains(page, "Open Release 1")
    assertNotContains(page, "Use as the working draft")


def test_a_better_run_replaces_a_result_that_nobody_touched(plan, store_timetable, start):
    store_timetable()
    assert work(start(0.1)).timetable == working_draft(plan)


def test_improving_the_working_draft_takes_over_when_it_ends(plan, draft, move, start):
    move(draft)
    run = start(0.1, source=draft)
    assert working_draft(plan) == draft
    assert work(run).timetable == working_draft(plan)
    work(start(0.1))
    assert working_draft(plan) == run.timetable


def test_an_improvement_leaves_a_draft_that_was_edited_meanwhile(plan, draft, move, start):
    work(start(0.1, source=draft), meanwhile=lambda: move(draft))
    assert working_draft(plan) == draft


def test_publishing_leaves_no_draft_until_the_next_edit(plan, draft, live, move, start):
    assert (working_draft(plan), present_timetable(plan)) == (None, live)
    work(start(0.1))
    assert (working_draft(plan), live_timetable(plan)) == (None, live)
    move(draft)
    assert working_draft(plan) == draft


def test_changes_are_counted_by_what_has_moved_and_not_by_edits(plan, live, move):
    draft = copy_timetable(live, Use.DRAFT, "Next")
    assert (working_draft(plan), changes_since_live(plan)) == (draft, 0)
    move(draft, to="P3")
    move(draft, to="P4")
    assert changes_since_live(plan) == 1


def test_a_rosters_changes_are_counted_in_duties_as_it_is_compared(institution, sent):
    before = solve(sample(institution, "roster"))
    problem, placements = problem_of(before.plan, before.snapshot_id), placements_of(before)
    emptied = {post.code: Placement(NOBODY) for post in problem.events if post.duty == 0}
    assert sum(placements[post].slot != NOBODY for post in emptied) > 1
    after = copy_timetable(before, Use.DRAFT, "Next")
    placements = placements | emptied
    save_placements(after, placements, kind_of(before.plan).parts.score(problem, placements))
    assert count_moved(before, after) == len(Differences(before, after).events.rows) == 1


def test_a_period_at_a_new_time_moves_its_exams(plan, live):
    with plan.changing():
        plan.periods.filter(code="P1").update(time="08:00")
    copy_timetable(live, Use.DRAFT, "Next", onto=kind_of(plan).problem(plan))
    assert changes_since_live(plan) == 1


def test_any_earlier_timetable_can_be_worked_on_again(plan, draft, live, teammate, start):
    result = draft.parent
    teammate.post(f"{result.get_absolute_url()}work-on/")
    work(start(0.1))
    assert working_draft(plan) == result
    newer = publish(result, None, after=1, note="", override=False).timetable
    teammate.post(f"{live.get_absolute_url()}work-on/")
    assert (working_draft(plan).parent, working_draft(plan).use) == (live, Use.DRAFT)
    teammate.post(f"{newer.get_absolute_url()}work-on/")
    assert (working_draft(plan), live_timetable(plan)) == (None, newer)


def test_the_list_and_the_comparison_lead_with_live_and_working(plan, draft, live, move, viewer):
    working = copy_timetable(live, Use.DRAFT, "Next")
    move(working)
    page = viewer.get(f"/plans/{plan.pk}/timetables/")
    assert page.context["history"].past == [draft, draft.parent]
    assertContains(page, "1 change since the live release")
    page = viewer.get(f"/plans/{plan.pk}/timetables/compare/")
    assert (page.context["before"], page.context["after"]) == (live, working)
    assertContains(page, "1 exam moved; 1 student affected")
