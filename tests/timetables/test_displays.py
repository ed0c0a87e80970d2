import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Placement
from solver.rosters.records import NOBODY
from timetabler.editing.editors import Editor, editor_class
from timetabler.kinds.exams.publisher import ExamPublisher
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.plans.models import Plan
from timetabler.publishing.publishers import Publisher, publisher_of
from timetabler.registry import KINDS
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.store import save_placements, take_snapshot


@pytest.fixture
def empty_roster(institution):
    problem = kind_of(Plan(kind="roster")).schema.sample()
    plan = create_plan(institution, "Ward", problem)
    placements = {post.code: Placement(NOBODY) for post in problem.events}
    timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name="Run 1")
    save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
    return timetable


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_an_editor_and_the_report_that_opens_first(kind):
    display = display_of(Plan(kind=kind))
    reports = reports_of(display)
    assert "by-date" in reports
    assert len(reports) == len(display.reports)
    assert issubclass(editor_class(kind), Editor)


def test_a_kind_without_a_publisher_gets_the_plain_one():
    assert type(publisher_of(Plan(kind="exams"))) is ExamPublisher
    assert type(publisher_of(Plan(kind="roster"))) is Publisher


def test_a_page_offers_only_what_its_kind_has(store_timetable, empty_roster, teammate):
    exams = teammate.get(store_timetable().get_absolute_url())
    assertContains(exams, "Exam day")
    assertNotContains(exams, ">Person<")
    roster = teammate.get(empty_roster.get_absolute_url())
    assertContains(roster, ">Person<")
    assertNotContains(roster, "Exam day")
