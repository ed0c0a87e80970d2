"""The history of a plan's data, and undoing its steps."""

import random
import re
import zlib
from datetime import date, time
from uuid import UUID

import pytest

from solver.core.errors import ProblemError
from tests.imports.pages import confirm, preview, upload, upload_replacing
from tests.kinds import EXAMS, SCHEMAS
from tests.plans import pages
from tests.plans.conftest import full_plan  # noqa: F401
from tests.plans.pages import problem
from timetabler.imports import flow, jobs
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.plans.history import packing, steps, versions
from timetabler.plans.kinds import kind_named, kind_of
from timetabler.plans.models import Plan, Step, TableCopy
from timetabler.timetables import store

LATE = "student,exam\ns9,ART1\n"


@pytest.fixture
def full(request):
    return request.getfixturevalue("full_plan")


def everything(plan):
    """Every row in its order, as an export would have it, without the database's own ids."""
    plan.refresh_from_db()
    return {
        name: [{k: v for k, v in row.items() if k not in ("id", "position")} for row in rows]
        for name, rows in kind_of(plan).storage.export(plan).items()
    }


def undo(client, plan, step=None):
    plan.refresh_from_db()
    step = step or plan.steps.first()
    return client.post(step.undo_url, {"revision": plan.revision}, follow=True)


def undo_button(page):
    return re.search(r'action="([^"]*/undo/)"', page.text)[1]


def delete(client, plan, tab, rows):
    plan.refresh_from_db()
    url = f"/plans/{plan.pk}/{tab}/delete/?" + "&".join(f"row={row.pk}" for row in rows)
    return client.post(url, {"revision": plan.revision}, follow=True)


def test_an_import_is_listed_and_undone_from_its_message(owner, full):
    before = problem(full)
    snapshot = store.take_snapshot(full, before)
    page = upload_replacing(owner, full, enrolments=LATE)
    assert not store.is_current(full, snapshot.pk)
    listed = owner.get(f"/plans/{full.pk}/history/").text
    assert ">Owner</td>" in listed
    assert "Imported enrolments.csv." in listed
    assert "Enrolments: 1 added, 9 removed." in listed
    assert "Undid change 1." in owner.post(undo_button(page), follow=True).text
    assert problem(full) == before
    assert store.is_current(full, snapshot.pk)


def test_an_undo_can_be_undone(owner, plan):
    before = problem(plan)
    upload(owner, plan, enrolments=LATE)
    imported = problem(plan)
    page = undo(owner, plan)
    assert problem(plan) == before != imported
    assert steps.undone(plan.steps.all()) == {1}
    owner.post(undo_button(page))
    assert problem(plan) == imported
    assert steps.undone(plan.steps.all()) == {2}


def test_the_first_import_is_undone_to_an_empty_plan(owner, empty_plan):
    before = everything(empty_plan)
    upload(owner, empty_plan, enrolments=LATE, settings="setting,value\nseat_limit,70\n")
    undo(owner, empty_plan)
    assert everything(empty_plan) == before
    assert not empty_plan.students.exists()


@pytest.mark.parametrize("kind", SCHEMAS)
def test_a_deletion_from_any_table_is_undone_exactly(owner, institution, full, kind):
    plan = full if kind == "exams" else kind_named(kind).create_sample(institution)
    before, rows_before = problem(plan), everything(plan)
    undone = 0
    for tab, table in kind_of(plan).lists.items():
        page = delete(owner, plan, tab, table.rows(plan).all()[1:3] or table.rows(plan))
        if "Deleted" in page.text:  # or else it is empty, or something needs the rows
            assert everything(plan) != rows_before
            owner.post(undo_button(page))
            assert everything(plan) == rows_before, tab
            assert problem(plan) == before, tab
            undone += 1
    assert undone >= 2


def test_later_changes_are_named_before_they_are_taken_back(owner, teammate, plan):
    before = problem(plan)
    button = undo_button(upload(owner, plan, enrolments=LATE))
    assert pages.edit(teammate, plan, "rooms", "HALL", seats=99) == ""
    latest = problem(plan)
    asked = owner.post(button, follow=True).text
    assert problem(plan) == latest
    assert "Everything done since is taken back too" in asked
    assert "Saved the room HALL." in asked
    assert "by Teammate" in asked
    assert "Undid change 1 and the 1 change after it." in undo(owner, plan, plan.steps.last()).text
    assert problem(plan) == before
    undo(owner, plan)
    assert problem(plan) == latest


def test_a_change_outside_the_history_is_counted(owner, plan):
    upload(owner, plan, enrolments=LATE)
    with plan.changing():
        plan.rooms.update(seats=3)
    assert "1 change that the history does not list" in owner.get(plan.steps.get().undo_url).text


def test_codes_that_changed_places_come_back(owner, full):
    before = everything(full)
    for tab, one, other in [("exams", "ART1", "BIO1"), ("periods", "P1", "P2")]:
        for old, new in [(one, "X"), (other, one), ("X", other)]:
            assert pages.edit(owner, full, tab, old, code=new) == ""
    assert pages.edit(owner, full, "students", "s5", code="s55") == ""
    undo(owner, full, full.steps.last())
    assert everything(full) == before


@pytest.mark.parametrize("seed", range(3))
def test_any_step_brings_back_what_was_before_it(owner, full, seed):
    rng = random.Random(seed)
    before = {}
    for _ in range(10):
        held = everything(full)
        before[full.revision + 1] = held
        action = rng.choice(["upload", "delete", "undo"])
        if action == "undo" and before.keys() - {full.revision + 1}:
            step = rng.choice(list(full.steps.all()))
            undo(owner, full, step)
            assert everything(full) == before[step.number]
        elif action == "delete":
            tab = rng.choice(["exams", "students", "enrolments", "rules", "absences"])
            rows = list(kind_of(full).lists[tab].rows(full))
            delete(owner, full, tab, rng.sample(rows, min(2, len(rows))))
        else:
            pairs = [f"s{n},{exam}\n" for n in range(6) for exam in ("ART1", "BIO1", "NEW1")]
            upload_replacing(
                owner, full, enrolments="student,exam\n" + "".join(rng.sample(pairs, 9))
            )
    undo(owner, full, full.steps.last())
    assert everything(full) == before[1]


def test_a_missing_enrolment_comes_back_without_writing_the_others_again(owner, plan):
    before = list(enrolments_of(plan).order_by("pk").values_list("pk", "student__code"))
    delete(owner, plan, "students", plan.students.filter(code="s1"))
    undo(owner, plan)
    assert list(enrolments_of(plan).order_by("pk").values_list("pk", "student__code")) == before


def test_the_order_comes_back_even_if_another_plan_has_taken_an_id(owner, plan, empty_plan):
    before = problem(plan)
    freed = enrolments_of(plan).get(exam__code="BIO1", student__code="s3").pk
    delete(owner, plan, "students", plan.students.filter(code="s3"))
    exam, student = empty_plan.exams.create(code="X"), empty_plan.students.create(code="x")
    exam.enrolments.create(pk=freed, student=student)
    undo(owner, plan)
    assert problem(plan) == before
    assert enrolments_of(empty_plan).get().pk == freed


def test_an_edit_that_copied_no_enrolments_still_brings_them_back(owner, plan):
    before = problem(plan)
    pages.edit(owner, plan, "rooms", "HALL", seats=11)
    assert "enrolments" not in plan.steps.get().digests
    upload(owner, plan, enrolments=LATE)
    assert "8 enrolments" in owner.get(plan.steps.last().undo_url).text
    undo(owner, plan, plan.steps.last())
    assert problem(plan) == before


def test_settings_and_pins_are_steps(owner, plan):
    before = problem(plan)
    assert pages.submit(owner, plan, "settings/", same_day=1) == ""
    owner.post(f"/plans/{plan.pk}/exams/{plan.exams.first().pk}/pin/", {"period": ""})
    assert [step.text for step in plan.steps.all()] == [
        "ART1 is not pinned.",
        "Changed the settings.",
    ]
    undo(owner, plan, plan.steps.last())
    assert problem(plan) == before


def test_a_refused_change_is_no_step(owner, plan):
    assert pages.edit(owner, plan, "rooms", "HALL", seats="many")
    assert not plan.steps.exists()
    assert not plan.table_copies.exists()


def test_a_change_between_the_copy_and_the_lock_is_not_lost(owner, plan):
    early = versions.current_version(plan)
    upload(owner, plan, enrolments=LATE)
    imported = problem(plan)
    with steps.recording(plan, None, early), plan.changing():
        plan.rooms.update(seats=3)
    undo(owner, plan)
    assert problem(plan) == imported


@pytest.fixture
def sent(monkeypatch):
    """The tickets of undos that wait for a worker."""
    tickets = []
    monkeypatch.setattr(flow, "SMALL_ROWS", 0)
    monkeypatch.setattr(flow.broker, "is_configured", lambda: True)
    monkeypatch.setattr(flow, "send", lambda ticket: tickets.append(UUID(ticket)))
    return tickets


def test_a_large_undo_is_left_to_a_worker_and_done_once(owner, plan, sent):
    before = problem(plan)
    upload(owner, plan, enrolments=LATE)
    undo(owner, plan)
    assert "<h2>Undoing</h2>" in undo(owner, plan).text
    assert "An undo is under way." in owner.get(f"/plans/{plan.pk}/history/").text
    assert enrolments_of(plan).count() == 9
    [ticket] = sent
    jobs.work(ticket)
    jobs.work(ticket)
    assert problem(plan) == before
    assert plan.steps.count() == 2


def test_an_undo_that_a_change_overtook_does_nothing(owner, plan, sent):
    upload(owner, plan, enrolments=LATE)
    address = undo(owner, plan).request["PATH_INFO"]
    assert pages.edit(owner, plan, "rooms", "HALL", seats=99) == ""
    latest = problem(plan)
    jobs.work(sent[0])
    assert "The plan changed before the undo could begin." in owner.get(address, follow=True).text
    assert problem(plan) == latest


def test_an_undo_leaves_a_pending_upload_alone(owner, plan):
    delete(owner, plan, "rooms", plan.rooms.filter(code="LAB"))
    page = preview(owner, plan, enrolments=LATE)
    undo(owner, plan)
    assert "Imported." in confirm(owner, confirm(owner, page)).text


@pytest.mark.parametrize(("bound", "value", "kept"), [("STEPS", 2, [3, 2]), ("MEGABYTES", 0, [3])])
def test_the_oldest_steps_go_with_their_copies(owner, plan, monkeypatch, bound, value, kept):
    monkeypatch.setattr(steps, f"MOST_{bound}", value)
    for seats in (11, 12, 13):
        pages.edit(owner, plan, "rooms", "HALL", seats=seats)
    assert [step.number for step in plan.steps.all()] == kept
    needed = {digest for step in plan.steps.all() for digest in step.digests.values()}
    assert set(plan.table_copies.values_list("digest", flat=True)) == needed
    gone = owner.post(f"/plans/{plan.pk}/history/1/undo/", follow=True)
    assert "no longer in the history" in gone.text
    undo(owner, plan)
    assert plan.rooms.get(code="HALL").seats == 12


def test_a_table_that_stays_the_same_is_kept_once(owner, plan):
    pages.edit(owner, plan, "rooms", "HALL", seats=11)
    copies = plan.table_copies.count()
    pages.edit(owner, plan, "rooms", "HALL", seats=12)
    assert plan.table_copies.count() == copies + 1


@pytest.mark.parametrize("path", ["delete/", "history/clear/"])
def test_the_history_is_erased_with_its_plan_or_on_request(owner, plan, path):
    upload(owner, plan, enrolments=LATE)
    owner.post(f"/plans/{plan.pk}/{path}")
    assert not Step.objects.exists()
    assert not TableCopy.objects.exists()
    assert Plan.objects.exists() == (path != "delete/")


def test_format_1_is_read_and_a_later_one_refused():
    row = b'[{"period":"P1","date":{"date":"2030-01-07"},"start":{"time":"09:00:00"},"minutes":60}]'
    periods = EXAMS.tables["periods"]
    assert packing.unpack_rows(periods, b"\x01" + zlib.compress(row)) == [
        {"period": "P1", "date": date(2030, 1, 7), "start": time(9), "minutes": 60, "penalty": 0}
    ]
    assert packing.unpack_bulk(b"\x01" + zlib.compress(b'{"A":["2","1"]}')) == {"A": ["2", "1"]}
    with pytest.raises(ProblemError, match="newer release"):
        packing.unpack_rows(periods, b"\x02" + zlib.compress(row))
