import re
from html import unescape

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.exams.rules import Rule
from tests.run_fixtures import work
from timetabler.kinds.exams.changes import DropRule
from timetabler.kinds.exams.released_changes import AddRule, CloseRoom, DropPeriod
from timetabler.kinds.exams.storage import STORAGE
from timetabler.runs.models import Run
from timetabler.timetables.marks import Marks
from timetabler.timetables.packing import pack
from timetabler.timetables.store import placements_of, problem_of
from timetabler.timetables.working import open_what_ifs, working_draft
from timetabler.whatifs import branches

CHANGES = {
    "close-room": {"room": "HALL", "closed": ["P1"]},
    "drop-period": {"period": "P6"},
    "add-period": {"date": "2030-01-10", "time": "09:00", "minutes": 120},
    "weight": {"name": "same_day", "value": 77},
    "add-rule": {"kind": "before", "exams": "DAN1\nART1"},
    "drop-rule": {"rule": 0},
    "enrol": {"students": "s5\nnew", "exams": "ART1"},
}


@pytest.fixture
def original(plan, store_timetable):
    plan.rules.create(kind="periods", exams=["CHE1"], values=["P5", "P6"])
    plan.absences.create(person="s1", periods=["P6"])
    return store_timetable()


@pytest.fixture
def post(plan, teammate):
    def send(timetable, path, **fields):
        timetable.refresh_from_db()
        fields = {"snapshot": timetable.snapshot_id, **fields}
        return teammate.post(f"{timetable.get_absolute_url()}what-if/{path}", fields, follow=True)

    return send


@pytest.mark.parametrize("slug", CHANGES)
def test_the_plan_changes_only_on_adoption_and_then_just_as_tried(
    plan, original, post, teammate, slug
):
    before, stored = STORAGE.problem(plan), bytes(original.placements)
    branch = post(original, f"add/{slug}/", **CHANGES[slug]).context["timetable"]
    tried = problem_of(plan, branch.snapshot_id)
    original.refresh_from_db()
    plan.refresh_from_db()
    assert tried != before == STORAGE.problem(plan) == problem_of(plan, original.snapshot_id)
    assert bytes(original.placements) == stored
    for _ in range(2):
        adopted = post(branch, "adopt/").context["timetable"]
        plan.refresh_from_db()
        assert STORAGE.problem(plan) == tried
    assert (adopted.base_id, placements_of(adopted)) == (None, placements_of(branch))
    first = plan.steps.last()
    assert first.text == "Adopted a what-if."
    teammate.post(first.undo_url, {"revision": plan.revision})
    plan.refresh_from_db()
    assert STORAGE.problem(plan) == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (DropPeriod("P3"), "Drop the sitting on Tue 8 Jan 2030"),
        (CloseRoom("HALL", ("P1",)), "Close HALL on Mon 7 Jan at 09:00"),
        (AddRule(Rule("periods", ("ART1",), ("P1",))), "(ART1) must be within Mon 7 Jan at 09:00"),
        (DropRule(Rule("periods", ("CHE1",), ("P5", "P6"))), "(CHE1) must be within Wed 9 Jan"),
    ],
)
def test_changes_stored_with_only_codes_are_shown_with_dates(original, teammate, change, words):
    what_if = branches.branch(original, [change], "An early one", None)
    assertContains(teammate.get(f"{what_if.get_absolute_url()}what-if/"), words)


def test_taking_a_change_back_restores_what_it_unplaced(plan, original, post):
    branch = post(original, "add/drop-period/", period="P6").context["timetable"]
    assert "DAN1" not in placements_of(branch)
    back = post(branch, "remove/", change=0).context["timetable"]
    assert (back, placements_of(back)) == (branch, placements_of(original))
    assert plan.snapshots.count() == 1


def test_an_impossible_change_says_why_and_makes_no_branch(plan, original, post):
    response = post(original, "add/add-period/", date="2030-01-07", time="09:00", minutes=180)
    assertContains(response, "P1 and EXTRA1 both start on Mon 7 Jan 2030, 09:00")
    assert plan.timetables.count() == 1


def test_an_added_period_may_overlap_another(plan, original, post):
    response = post(original, "add/add-period/", date="2030-01-07", time="10:00", minutes=60)
    assert placements_of(response.context["timetable"]) == placements_of(original)
    assert plan.timetables.count() == 2


def test_adoption_is_all_or_nothing(plan, original, post):
    branch = post(original, "add/enrol/", **CHANGES["enrol"]).context["timetable"]
    post(branch, "add/close-room/", room="LAB")
    plan.rooms.filter(code="LAB").delete()
    assertContains(post(branch, "adopt/"), "There is no room LAB")
    assert not plan.students.filter(code="new").exists()


def rerun(post, timetable, aim):
    post(timetable, "", aim=aim, length="other", duration="1 s", threads=1)
    return work(Run.objects.latest("pk")).timetable


def test_a_minimal_rerun_moves_only_what_it_must(original, post, sent):
    branch = post(original, "add/close-room/", room="HALL", closed=["P1"]).context["timetable"]
    result = rerun(post, branch, "minimal")
    before, after = placements_of(original), placements_of(result)
    assert (branch.feasible, result.feasible, result.base_id) == (False, True, original.snapshot_id)
    assert [code for code in after if after[code] != before[code]] == ["ART1"]
    assert (after["ART1"].period, after["ART1"].seats) == ("P1", (("LAB", 2),))


@pytest.mark.parametrize("aim", ["free", "minimal"])
def test_pins_hold_in_a_rerun(original, post, sent, aim):
    original.marks = pack(Marks(pinned=["ART1", "BIO1"]))
    original.save()
    branch = post(original, "add/add-rule/", **CHANGES["add-rule"]).context["timetable"]
    after, before = placements_of(rerun(post, branch, aim)), placements_of(original)
    assert [after[code] for code in ("ART1", "BIO1")] == [before["ART1"], before["BIO1"]]


def test_a_free_rerun_improves(original, post, sent):
    assert rerun(post, original, "free").cost < original.cost


@pytest.mark.parametrize("slug", ["add-rule", "drop-rule", "enrol"])
def test_an_exam_in_two_sittings_is_adopted_just_as_tried(plan, store_timetable, post, slug):
    plan.exams.filter(code="ART1").update(sittings=2)
    plan.rules.create(kind="before", exams=["ART1", "BIO1"])
    before = STORAGE.problem(plan)
    original = store_timetable(**{"ART1#2": "P2", "BIO1": "P3"})
    branch = post(original, f"add/{slug}/", **CHANGES[slug]).context["timetable"]
    post(branch, "adopt/")
    plan.refresh_from_db()
    assert STORAGE.problem(plan) == problem_of(plan, branch.snapshot_id) != before


def test_saying_it_starts_the_repair_and_one_page_ends_it(plan, original, post, teammate, sent):
    page = post(original, "add/close-room/", room="HALL", closed=["P1"], repair="yes")
    assertContains(page, "Close HALL on Mon 7 Jan 2030 at 09:00")
    assertContains(page, "Moving as few exams as it can")
    assertNotContains(page, "/adopt/")
    Run.objects.update(seconds=0.5)
    repaired = work(Run.objects.get()).timetable
    assert working_draft(plan) == original
    own = f"{page.context['timetable'].get_absolute_url()}what-if/"
    assert teammate.get(f"{own}progress/")["HX-Refresh"] == "true"
    page = teammate.get(own)
    assertContains(page, "1 exam moved; 2 students affected")
    assertContains(page, "Paper ART1")
    assertContains(page, f"{repaired.get_absolute_url()}what-if/adopt/")
    post(repaired, "adopt/")
    assert placements_of(working_draft(plan)) == placements_of(repaired) != placements_of(original)
    assert not open_what_ifs(plan)


def test_discarding_stops_the_repair_and_leaves_the_plan(plan, original, post, sent):
    before = STORAGE.problem(plan)
    branch = post(original, "add/drop-period/", period="P6", repair="yes").context["timetable"]
    assert list(open_what_ifs(plan)) == [branch]
    post(branch, "discard/")
    plan.refresh_from_db()
    assert (list(open_what_ifs(plan)), working_draft(plan)) == ([], original)
    assert (STORAGE.problem(plan), Run.objects.get().state) == (before, "stopped")


@pytest.mark.parametrize(
    ("address", "filled"),
    [
        ("close-room/?room=LAB&day=2030-01-08", {"room": "LAB", "closed": ["P3", "P4"]}),
        ("close-room/?period=P2", {"closed": ["P2"]}),
        ("drop-period/?period=P2", {"period": "P2"}),
        ("enrol/?exam=BIO1", {"exams": ["BIO1"]}),
        ("weight/?setting=same_day", {"name": "same_day"}),
        ("drop-period/?table=periods&listed=x", {}),
    ],
)
def test_a_form_begins_from_the_thing_in_question(plan, original, teammate, address, filled):
    page = teammate.get(f"/plans/{plan.pk}/what-if/{address}", follow=True)
    assert page.context["form"].initial == filled


def test_a_form_begins_from_a_row_of_a_list(plan, store_timetable, teammate):
    plan.rules.create(kind="periods", exams=["CHE1"], values=["P5"])
    rule = plan.rules.create(kind="before", exams=["ART1", "BIO1"])
    store_timetable()
    for table, row, filled in [
        ("rules", rule, {"rule": 1}),
        ("rooms", plan.rooms.get(code="LAB"), {"room": "LAB", "closed": []}),
        ("periods", plan.periods.get(code="P3"), {"period": "P3"}),
        ("exams", plan.exams.get(code="DAN1"), {"exams": ["DAN1"]}),
    ]:
        listed = teammate.get(f"/plans/{plan.pk}/{table}/").text
        address = re.search(rf'href="([^"]+/what-if/[^"]+listed={row.pk})"', listed)[1]
        page = teammate.get(unescape(address), follow=True)
        assert page.context["form"].initial == filled
