"""The pages and reports of a timetable with staff load, cohorts, spacing and weighted clashes."""

from dataclasses import replace
from datetime import datetime

import pytest
from pytest_django.asserts import assertContains, assertNotContains

import solver
from solver.core.placements import Placement, Room
from solver.exams.records import Exam, ExamProblem, Period
from solver.exams.weights import Weights
from timetabler.cli.report import summary
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.store import copy_timetable, save_placements, take_snapshot

PROBLEM = ExamProblem(
    exams=(
        Exam("ART", ("ann", "bo"), minutes=180, staff=("Lee",), seating="spaced"),
        Exam("BIO", ("ann",), minutes=60, seats=31, cohorts=("Y1",)),
        Exam("WEB", seats=30, staff=("Lee",), cohorts=("Y1",), seating="none"),
    ),
    periods=(
        Period("LONG", datetime(2030, 1, 7, 9), 180),
        Period("SHORT", datetime(2030, 1, 7, 11), 60),
        Period("LATE", datetime(2030, 1, 7, 14), 180),
    ),
    rooms=(Room("HALL", 50),),
    weights=Weights(clash=5000, staff_back_to_back=7, over_day_limit=3, day_limit=1, room_opened=1),
)
PLACEMENTS = {
    "ART": Placement("LONG", (("HALL", 2),)),
    "BIO": Placement("SHORT", (("HALL", 31),)),
    "WEB": Placement("LATE"),
}


@pytest.fixture
def timetable(empty_plan):
    stored = Timetable(plan=empty_plan, snapshot=take_snapshot(empty_plan, PROBLEM), name="Run 1")
    save_placements(stored, PLACEMENTS, solver.score(PROBLEM, PLACEMENTS))
    return stored


def rows(timetable, slug):
    return reports_of(display_of(timetable.plan))[slug].sheet(timetable).rows


def test_a_weighted_clash_is_never_called_no_clash(timetable, viewer):
    page = viewer.get(timetable.get_absolute_url())
    assertContains(page, "Every hard rule is kept")
    assertContains(page, "student has clashes that need an alternative sitting")
    assertNotContains(page, "No student has two exams at once")
    assert "with 1 alternative sitting to" in summary(PROBLEM, solver.score(PROBLEM, PLACEMENTS))


@pytest.mark.parametrize(
    ("rule", "heading", "names"),
    [
        ("clash", "1 student has clashes", ["ann"]),
        ("staff_back_to_back", "1 member of staff with two exams in a row", ["Lee"]),
        ("over_day_limit", "31 students have more than 1 exam", ["ann", "cohort Y1 (30 students)"]),
    ],
)
def test_a_figure_lists_its_own_people(timetable, viewer, rule, heading, names):
    url = f"{timetable.get_absolute_url()}figures/{rule}/"
    assertContains(viewer.get(timetable.get_absolute_url()), f'id="figure-{rule}"')
    page = viewer.get(url)
    assertContains(page, heading)
    assert [row.name for row in page.context["page"]] == names


def test_a_broken_rule_names_a_cohort_with_its_head_count():
    problem = replace(PROBLEM, weights=Weights())
    score = solver.score(problem, PLACEMENTS | {"WEB": Placement("SHORT")})
    assert "cohort Y1 (30 students)" in summary(problem, score)


def test_room_use_counts_gaps_and_exams_that_are_still_going_on(timetable):
    assert list(rows(timetable, "room-use")) == [("HALL", 50, 2, 2, 4 + 31, 39)]


def test_reports_say_no_room_and_give_a_cohort_the_load_of_each_student(timetable):
    assert rows(timetable, "by-date")[-1][-2:] == ("No room needed", 30)
    (cohort,) = (row for row in rows(timetable, "load") if row[0] == "cohort Y1")
    assert (cohort[1], cohort[-1]) == (1000 + 3, "Cohort of 30")


def test_the_editor_shows_the_seats_filled_and_the_exams_without_a_room(timetable, teammate):
    draft = copy_timetable(timetable, Use.DRAFT, "Draft")
    page = teammate.get(f"{draft.get_absolute_url()}edit/", {"day": "Mon 7 Jan 2030"})
    ((_, uses),) = page.context["rows"]
    assert [use.taken for use in uses] == [4, 35, 0]
    assert [entry.code for entry in page.context["roomless"][2][1]] == ["WEB"]
    for slot, seats in (("LONG", 4), ("SHORT", 31), ("LATE", 0)):
        sitting = teammate.get(draft.get_absolute_url(), {"slot": slot})
        assertContains(sitting, f"1 exam · {seats} of 50 seats")
