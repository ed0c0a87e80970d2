"""Uploading the files of course sections."""

from dataclasses import replace

import pytest
from pytest_django.asserts import assertContains

from tests.imports.pages import confirm, preview, submit, upload
from tests.tables.test_sections import EXPORT, FACULTY, GRID, SECTIONS
from timetabler.kinds.sections.kind import STORAGE
from timetabler.people.contacts import addresses_of
from timetabler.plans.forms.settings import SettingsForm
from timetabler.timetables.store import placements_of

STUDENTS = "Student ID,Course,E-mail\nS1,bio1,s1@example.org\nS2,BIO 1,s2@example.org\n"


@pytest.fixture
def plan(empty_plan):
    empty_plan.kind = "sections"
    empty_plan.save()
    return empty_plan


def test_the_preview_asks_whose_courses_a_file_has(owner, plan):
    page = preview(owner, plan, download=STUDENTS)
    assertContains(page, "Whose courses are these?")
    assert page.context["preview"].files[0].reading.table == "enrolments"
    page = submit(owner, page, f0_whose="requests")
    confirm(owner, submit(owner, page, f0_keep_addresses="on"))
    tables = STORAGE.load(plan)
    assert (len(tables["requests"]), tables["enrolments"]) == (2, [])
    assert addresses_of(plan.pk) == {"S1": "s1@example.org", "S2": "s2@example.org"}

    upload(owner, plan, enrolments=STUDENTS)  # whose name counts for more than its headings
    assert len(STORAGE.load(plan)["enrolments"]) == 2


def test_beside_a_grid_students_are_this_terms(owner, plan):
    upload(owner, plan, sections=SECTIONS, grid=GRID, download=STUDENTS)
    assert [row["course"] for row in STORAGE.load(plan)["requests"]] == ["BIO 1", "BIO 1"]


def test_an_export_is_freed_and_becomes_a_timetable_too(owner, plan):
    page = submit(owner, preview(owner, plan, spring=EXPORT), f0_offer_patterns="on")
    assertContains(page, "places 3 of 3 sections, and has 0 hard violations")
    draft = confirm(owner, page).context["timetable"]
    assert STORAGE.problem(plan).events[1].patterns == ("TR-1100-1150", "MW-0900-0950")
    assert placements_of(draft)["40003"].slot == "TR-1100-1150"


def test_an_export_gives_instructors_addresses_and_may_have_no_dates(owner, plan):
    text = "CRN,Days,Start,End,Instructor,Instructor Email\n"
    text += "40001,M,9:00,9:50,T1; T2,t1@example.org; t2@example.org\n"
    page = preview(owner, plan, spring=text)
    assertContains(page, "cannot become a timetable. This plan has no term yet.")
    confirm(owner, submit(owner, page, f0_keep_addresses="on", f0_offer_term="on"))
    assert addresses_of(plan.pk) == {"T1": "t1@example.org", "T2": "t2@example.org"}
    assert plan.timetables.get().name == "spring"


def test_a_rule_that_is_stated_twice_counts_twice(owner, plan):
    twice = replace(FACULTY, rules=FACULTY.rules * 2)
    STORAGE.store_problem(plan, twice)
    assert STORAGE.problem(plan) == twice
    rules = "rule,course,weight\nsame room,each,1\nsame room,each,1\n"
    upload(owner, plan, rules=rules)
    assert STORAGE.problem(plan).rules[: len(twice.rules)] == twice.rules
    assert len(STORAGE.problem(plan).rules) == len(twice.rules) + 2


def test_saving_the_weights_leaves_back_to_back_to_follow_the_plan(owner, plan):
    form = SettingsForm({"heavy": "300"}, plan)
    assert form.is_valid()
    form.save()
    upload(owner, plan, sections=SECTIONS, grid=GRID, terms="first,last\n2027-01-11,2027-02-19")
    weights = STORAGE.problem(plan).weights
    assert (weights.heavy, weights.back_to_back) == (300, True)
