import pytest
from pytest_django.asserts import assertContains

from tests.run_fixtures import work
from timetabler.kinds.exams.storage import STORAGE
from timetabler.runs.models import Run
from timetabler.timetables.marks import Marks
from timetabler.timetables.packing import pack
from timetabler.timetables.store import placements_of, problem_of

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
