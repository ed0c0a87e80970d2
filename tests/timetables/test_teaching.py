"""What the pages say of instructors' clashes, and of cohorts."""

from datetime import time
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from solver.classes.records import Class, ClassProblem
from solver.core.errors import ProblemError
from solver.core.placements import Placement, Room
from solver.core.score import Figure
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from solver.teaching import Meeting
from tests.imports.pages import preview
from tests.solver.problems import placed
from timetabler.cli.main import main
from timetabler.kinds.classes.slots import weekly_slots
from timetabler.kinds.sections.display import DISPLAY as SECTIONS
from timetabler.kinds.teaching.tables import coming_term
from timetabler.kinds.teaching.timetable_csv import write_timetable
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.publishing.releasing import publish
from timetabler.tables.folders import write_folder
from timetabler.timetables.differences import Differences
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import save_placements, take_snapshot

NO_CLASH = "No student has two classes at once"
QUESTION = "Does Y1 attend all of CHEM1 and CHEM2, or are these classes of CHEM alternatives?"
LECTURES = ClassProblem(
    events=tuple(
        Class(f"{course}{n}", course=course, cohorts=("Y1",), teachers=(f"T{course}{n}",), seats=60)
        for course in ("CHEM", "MATH")
        for n in (1, 2)
    ),
    slots=weekly_slots(days=[0], first=time(9), many=4, minutes=60, gap=0),
    rooms=tuple(Room(f"Lab {n}", 60) for n in (1, 2, 3, 4)),
    term=coming_term(),
)


def stored(plan, placements):
    plan.refresh_from_db()
    problem = kind_of(plan).problem(plan)
    timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name="Run 1")
    save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
    return timetable


def in_slots(*slots):
    return {
        event.code: Placement(f"Mon{slot}", ((room.code, 60),))
        for event, slot, room in zip(LECTURES.events, slots, LECTURES.rooms, strict=True)
    }


@pytest.fixture
def lectures(institution):
    return create_plan(institution, "Lectures", LECTURES)


@pytest.fixture
def double_booked(institution):
    sections = tuple(Section(code, ("P",), instructors=("Ann",)) for code in "AB")
    pattern = Pattern("P", (Meeting(0, time(9), 60),))
    problem = SectionProblem(sections, (pattern,), term=coming_term())
    return stored(create_plan(institution, "Autumn", problem), placed(A="P", B="P"))


def test_an_instructors_clash_is_shown_and_needs_the_override(double_booked, owner):
    page = owner.get(double_booked.get_absolute_url()).text
    assert "A and B need Ann at the same time." in page
    assert "Every hard rule is kept" not in page
    with pytest.raises(ProblemError, match="breaks hard rules"):
        publish(double_booked, owner.user, after=0, note="", override=False)
    assert publish(double_booked, owner.user, after=0, note="", override=True).overridden == 1


def test_a_clash_that_was_stored_as_feasible_is_found_on_upgrading(double_booked):
    Timetable.objects.update(hard=0)
    migration = import_module("timetabler.timetables.migrations.0002_score_again")
    migration.score_again(apps, SimpleNamespace(connection=connection))
    double_booked.refresh_from_db()
    assert (double_booked.hard, double_booked.cost) == (1, 10_000)


def test_no_page_rules_out_clashes_until_the_question_is_answered(lectures, owner):
    timetable = stored(lectures, in_slots(1, 1, 1, 1))
    page = owner.get(timetable.get_absolute_url()).text
    assert QUESTION in page
    assert NO_CLASH not in page
    assert (
        QUESTION in owner.get(reverse("publishing:publish", args=[lectures.pk, timetable.pk])).text
    )

    form = reverse("plans:classes_act", args=[lectures.pk, "attendance"])
    check = owner.get(reverse("plans:check", args=[lectures.pk])).text
    assert QUESTION in check
    assert form in check
    owner.post(form, {"Y1: CHEM": "all", "Y1: MATH": "all"})
    assert stored(lectures, in_slots(1, 1, 1, 1)).hard == 6
    apart = owner.get(stored(lectures, in_slots(1, 2, 3, 4)).get_absolute_url()).text
    assert NO_CLASH in apart
    assert 'title="60 students have a class in a day' in apart


def test_the_preview_asks(lectures, owner):
    file = "class,course,cohort,size\nBIO1,BIO,Y2,20\nBIO2,BIO,Y2,20\n"
    page = preview(owner, lectures, classes=file)
    assert "Does Y2 attend all of BIO1 and BIO2" in page.text


def test_the_command_line_asks_and_does_not_vouch(tmp_path_factory, capsys):
    folder, solution = tmp_path_factory.mktemp("plan"), tmp_path_factory.mktemp("out") / "out.csv"
    write_folder(LECTURES, folder)
    solution.write_text(write_timetable(LECTURES, in_slots(1, 1, 1, 1)))
    assert main(["check", str(folder), str(solution)]) == 0
    out, errors = capsys.readouterr()
    assert QUESTION in errors
    assert "With 2 questions unanswered, there may be clashes" in out


def test_reports_count_a_cohorts_students_and_not_its_teachers(lectures, viewer):
    before, after = stored(lectures, in_slots(1, 2, 3, 4)), stored(lectures, in_slots(2, 1, 3, 4))
    by_day = viewer.get(reverse("reports:index", args=[lectures.pk, before.pk]), {"format": "csv"})
    assert by_day.getvalue().decode().splitlines()[1].endswith("CHEM1,,Lab 1,60")
    assert Differences(before, after).people_count == 60


def test_searching_for_a_room_finds_only_its_classes(lectures, viewer):
    address = stored(lectures, in_slots(1, 2, 3, 4)).get_absolute_url()
    page = viewer.get(address, {"view": "season", "q": "Lab 1"})
    assert [row.code for row in page.context["sitting_rows"]] == ["CHEM1"]


@pytest.mark.parametrize(("count", "words"), [(1, "heavy conflict"), (2, "heavy conflicts")])
def test_a_figure_agrees_with_its_number(count, words):
    figure = Figure("heavy", "heavy conflicts", count, people=1, cost=0)
    assert SECTIONS.headlines([figure]) == [("heavy", count, words)]
