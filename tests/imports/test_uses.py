"""Adding to a table or replacing it, and agreeing to remove much of it."""

import pytest

from tests.imports.pages import confirm, form_fields, preview, submit, upload
from tests.kinds import OTHER_SCHEMAS
from tests.plans.pages import problem
from timetabler.imports.changes import Change, Tally
from timetabler.imports.uses import Overlap
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.plans.kinds import kind_named
from timetabler.tables.writer import write_table

LATE = "student,exam\ns9,ART1\n"
FULL = "student,exam\ns1,ART1\ns2,ART1\ns1,BIO1\ns3,BIO1\ns4,BIO1\ns2,CHE1\ns5,DAN1\ns6,DAN1\n"


def use(page):
    return form_fields(page.text)["f0-use"]


def test_late_enrolments_are_added(owner, plan):
    page = preview(owner, plan, enrolments=LATE)
    assert "Keeps the 8 enrolments in the plan and adds 1." in page.text
    assert (
        "The upload has none of the 8 enrolments in the plan, so all will be removed." in page.text
    )
    confirm(owner, page)
    assert enrolments_of(plan).count() == 9


def test_a_fresh_export_replaces(owner, plan):
    page = preview(owner, plan, enrolments=FULL)
    assert use(page) == "replace"
    confirm(owner, page)
    assert enrolments_of(plan).count() == 8
    assert not enrolments_of(plan).filter(student__code="s3", exam__code="CHE1").exists()


def test_an_empty_table_offers_no_choice(owner, empty_plan):
    page = preview(owner, empty_plan, enrolments=LATE, settings="setting,value\nsame_day,7\n")
    assert "What should this upload do?" not in page.text


def test_files_of_one_table_share_one_choice(owner, plan):
    page = preview(owner, plan, {"a.csv": LATE.encode(), "b.csv": b"student,exam\ns8,ART1\n"})
    assert page.text.count("What should this upload do?") == 1
    page = submit(owner, page, f0_use="replace")
    assert "This removes 8 enrolments" in page.text
    confirm(owner, submit(owner, page, f0_use="add"))
    assert enrolments_of(plan).count() == 10


def test_the_choice_is_still_offered_when_the_likely_one_is_refused(owner, plan):
    upload(owner, plan, pins="exam,period\nART1,P6\n")
    all_but_the_last = "".join(f"P{day},2030-01-0{day},09:00,180\n" for day in range(1, 6))
    page = preview(owner, plan, periods=f"period,date,start,minutes\n{all_but_the_last}")
    assert "the period on Wed 9 Jan at 14:00" in page.context["preview"].refusal
    assert "Add to the periods" in page.text


def test_a_few_settings_leave_the_others_alone(owner, plan):
    confirm(owner, preview(owner, plan, settings="setting,value\nsame_day,7\n"))
    confirm(owner, preview(owner, plan, settings="setting,value\novernight,9\n"))
    weights = problem(plan).weights
    assert (weights.same_day, weights.overnight) == (7, 9)


@pytest.mark.parametrize("sent", [None, "on", "1 of the 8 enrolments"])
def test_removing_much_is_refused_until_its_numbers_are_agreed(owner, plan, sent):
    before = problem(plan)
    page = submit(owner, preview(owner, plan, enrolments=LATE), f0_use="replace")
    page = confirm(owner, page, remove=sent)
    numbers = "8 of the 8 enrolments and 5 of the 5 students"
    assert f"Nothing was imported. This would remove {numbers}." in page.text
    assert problem(plan) == before
    confirm(owner, page, remove=numbers)
    assert enrolments_of(plan).count() == 1


def test_emptying_a_small_table_must_be_agreed(owner, plan):
    page = confirm(owner, preview(owner, plan, rooms="room,seats\n"))
    assert "This would remove 2 of the 2 rooms." in page.text
    assert plan.rooms.count() == 2


@pytest.mark.parametrize("kind", OTHER_SCHEMAS)
def test_other_kinds_add_a_few_rows_and_replace_a_whole_table(owner, institution, kind):
    plan = kind_named(kind).create_sample(institution)
    held = kind_named(kind).storage.load(plan)
    name = max(held.keys() - {"settings"}, key=lambda name: len(held[name]))
    table = OTHER_SCHEMAS[kind].tables[name]
    few = preview(owner, plan, {f"{name}.csv": write_table(table, held[name][:3])})
    assert use(few) == "add"
    assert "Yes, remove" in submit(owner, few, f0_use="replace").text
    whole = preview(owner, plan, {f"{name}.csv": write_table(table, held[name][1:])})
    assert use(whole) == "replace"
    assert "Yes, remove" not in whole.text


@pytest.mark.parametrize(
    ("overlap", "adds"),
    [
        (Overlap(held=33_997, uploaded=20, shared=0), True),
        (Overlap(held=33_997, uploaded=3_000, shared=2_950), True),  # one department again
        (Overlap(held=33_997, uploaded=900, shared=0, same_subjects=True), True),
        (Overlap(held=33_997, uploaded=30_000, shared=0), True),  # another faculty
        (Overlap(held=33_997, uploaded=30_000, shared=0, same_subjects=True), False),
        (Overlap(held=33_997, uploaded=34_100, shared=33_500), False),
        (Overlap(held=3, uploaded=0, shared=0), False),
    ],
)
def test_the_likely_choice(overlap, adds):
    assert overlap.likely_adds is adds


@pytest.mark.parametrize(
    ("held", "removed", "much"),
    [(1, 1, True), (10, 1, False), (10, 2, True), (34_000, 499, False), (34_000, 500, True)],
)
def test_what_counts_as_much(held, removed, much):
    assert Change("rooms", total=held - removed, removed=Tally(removed)).removes_much is much
