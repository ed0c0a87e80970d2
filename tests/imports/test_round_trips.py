"""Whatever the product downloads can be uploaded again, and is never taken for something else."""

from dataclasses import replace
from pathlib import Path

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.imports.pages import confirm, preview, submit, upload
from timetabler import registry
from timetabler.cli import inputs
from timetabler.kinds.exams.enrolling import enrol, enrolments_of
from timetabler.plans.kinds import kind_named, kind_of
from timetabler.publishing.releasing import publish
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.store import placements_of, problem_of, save_placements, take_snapshot

EXPORTS = Path(__file__).parents[1] / "released" / "0.1" / "exports"
SCHEDULES = ("by-date", "by-department", "by-room")
BY_PERSON = {"exams": "enrolments", "roster": "timetable"}
ROWS = "Exam,Date,Start,Room\nART1,2030-01-07,09:00,HALL\nBIO1,7 Jan 2030,2 pm,hall\n"


def stored(plan, placements):
    problem = kind_of(plan).problem(plan)
    timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name="Run 1")
    save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
    return timetable


@pytest.fixture(params=registry.KINDS)
def solved(request, institution):
    given = inputs.load(EXPORTS / request.param)
    plan = kind_named(request.param).storage.create(institution, "Spring", given.problem)
    return stored(plan, given.read_solution((EXPORTS / f"{plan.kind}.csv").read_bytes(), "t.csv"))


def fetched(client, url):
    response = client.get(url)
    name = response["Content-Disposition"].split('"')[1]
    return {name: response.getvalue()}


def outline(timetable):
    """When and where each event is, which for a roster is who has each duty."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    bookings = display_of(timetable.plan).bookings(problem, placements_of(timetable))
    return {(each.code, each.start, frozenset(dict(each.seats)), each.people) for each in bookings}


def uploaded_draft(client, plan, file):
    page = confirm(client, preview(client, plan, file))
    assertContains(page, "Imported 1 draft timetable")
    return page.context["timetable"]


def test_its_own_timetable_becomes_a_draft(owner, solved):
    plan = solved.plan
    draft = uploaded_draft(owner, plan, fetched(owner, f"{solved.get_absolute_url()}download.csv"))
    assert (draft.use, draft.snapshot_id) == (Use.DRAFT, solved.snapshot_id)
    assert (outline(draft), draft.hard, draft.cost) == (outline(solved), solved.hard, solved.cost)
    assert not plan.steps.exists()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_report_is_imported_as_what_it_is_or_named(owner, solved, extension):
    plan, own = solved.plan, solved.get_absolute_url()
    placements = placements_of(solved)
    first_slot = next(iter(placements.values())).slot
    crowded = stored(plan, {code: replace(at, slot=first_slot) for code, at in placements.items()})
    publish(solved, None, after=0, note="", override=True)
    compare = f"/plans/{plan.pk}/timetables/compare/?before={solved.pk}&after={crowded.pk}&"
    without_input = [compare, f"{compare}list=people&", f"/plans/{plan.pk}/releases/links/?"]
    if plan.kind == "exams":
        without_input.append(f"{own}exam-day/seats/?")

    for slug in reports_of(display_of(plan)):
        file = fetched(owner, f"{own}reports/{slug}/?format={extension}")
        holds = BY_PERSON.get(plan.kind) if slug == "by-person" else None
        if slug in SCHEDULES or holds == "timetable":
            draft = uploaded_draft(owner, plan, file)
            assert (outline(draft), draft.hard) == (outline(solved), solved.hard), slug
        elif holds:
            before = kind_of(plan).problem(plan)
            upload(owner, plan, file)
            after = kind_of(plan).problem(plan)
            assert [replace(each, students=set(each.students)) for each in after.exams] == [
                replace(each, students=set(each.students)) for each in before.exams
            ]
        else:
            without_input.append(f"{own}reports/{slug}/?")
            without_input.append(f"{crowded.get_absolute_url()}reports/{slug}/?")

    for url in without_input:
        page = preview(owner, plan, fetched(owner, f"{url}format={extension}"))
        assert "which holds no input" in page.text, url
        assertNotContains(page, 'name="confirm"')


def test_the_export_and_every_template_are_read_as_their_tables(owner, solved, institution):
    plan = solved.plan
    empty = institution.plans.create(name="Empty", kind=plan.kind)
    upload(owner, empty, fetched(owner, f"/plans/{plan.pk}/export/"))
    assert kind_of(plan).problem(empty) == kind_of(plan).problem(plan)
    for table in kind_of(plan).schema.tables:
        page = preview(owner, plan, fetched(owner, f"/plans/{plan.pk}/templates/{table}.csv"))
        reading = page.context["preview"].files[0].reading
        assert (reading.table, reading.ready) == (table, True)


def test_a_report_is_not_read_by_the_mapping_of_a_table_with_its_headings(
    owner, plan, store_timetable
):
    report = fetched(
        owner, f"{store_timetable().get_absolute_url()}reports/back-to-backs/?format=csv"
    )
    upload(owner, plan, late="Student,Exams\ns7,ART1; BIO1\n")
    assertContains(preview(owner, plan, report), "which holds no input")


def test_merged_exams_come_back_under_their_own_codes(owner, plan, store_timetable):
    enrol(plan, ["s9"], ["DAN1"])
    plan.exams.filter(code="DAN1").update(merged_into="ART1")
    timetable = store_timetable()
    reports = f"{timetable.get_absolute_url()}reports/"
    draft = uploaded_draft(owner, plan, fetched(owner, f"{reports}by-date/?format=csv"))
    assert placements_of(draft) == placements_of(timetable)
    before = set(enrolments_of(plan).values_list("student__code", "exam__code"))
    upload(owner, plan, fetched(owner, f"{reports}by-person/?format=csv"))
    assert set(enrolments_of(plan).values_list("student__code", "exam__code")) == before
    assert sorted(plan.exams.values_list("code", flat=True)) == ["ART1", "BIO1", "CHE1", "DAN1"]


def test_both_sittings_of_an_exam_come_back_with_nothing_to_make(owner, plan, store_timetable):
    plan.exams.filter(code="BIO1").update(sittings=2)
    timetable = store_timetable(**{"BIO1#2": "P3"})
    page = preview(owner, plan, fetched(owner, f"{timetable.get_absolute_url()}download.csv"))
    assert not page.context["preview"].offers
    assert placements_of(confirm(owner, page).context["timetable"]) == placements_of(timetable)


def test_the_preview_says_how_much_a_timetable_places(owner, plan):
    page = preview(owner, plan, published=ROWS)
    assertContains(page, "“published” places 2 of 4 exams, and has 2 hard violations.")
    assert not plan.timetables.exists()


def test_every_bad_row_is_named_by_its_line(owner, plan):
    rows = f"{ROWS}CHE1,2030-01-07,11:00,HALL\nDAN2,2030-01-07,09:00,\nDAN1,2030-01-07,09:00,Gym\n"
    page = confirm(owner, preview(owner, plan, published=rows))
    assert [str(each) for each in page.context["preview"].files[0].reading.errors] == [
        "line 4: no period starts at 11:00 on 2030-01-07. That day's start at 09:00, 14:00.",
        "line 5: there is no exam DAN2 in this plan. Did you mean DAN1?",
        "line 6: there is no room Gym in this plan.",
    ]
    assert not plan.timetables.exists()


def test_a_timetable_among_tables_is_read_against_what_they_add(owner, plan):
    rows = ROWS.replace("hall", "gym")
    assertContains(upload(owner, plan, published=rows, rooms="room,seats\nGYM,50\n"), "1 draft")
    assert placements_of(plan.timetables.get())["BIO1"].seats == (("GYM", 3),)


def test_a_file_can_be_said_to_be_a_timetable_and_its_columns_chosen(owner, plan):
    page = preview(owner, plan, pins="exam,Which\nART1,P2\n")
    page = submit(owner, page, f0_table="timetable")
    assertContains(page, "is no period column")
    confirm(owner, submit(owner, page, f0_column_1="period"))
    assert placements_of(plan.timetables.get())["ART1"].slot == "P2"


def test_a_timetable_needs_the_data_that_it_cannot_make(owner, institution):
    plan = institution.plans.create(name="Empty", kind="classes")
    page = preview(owner, plan, {"week.csv": (EXPORTS / "classes.csv").read_bytes()})
    assertContains(page, "A timetable is read against the plan&#x27;s data. This plan has no")
    assertNotContains(page, 'name="confirm"')


def test_a_draft_is_not_made_from_a_preview_of_other_data(owner, plan):
    page = preview(owner, plan, published=ROWS)
    with plan.changing():
        enrol(plan, ["s9"], ["ART1"])
    assertContains(confirm(owner, page), "The plan has changed since your preview")
    assert not plan.timetables.exists()
