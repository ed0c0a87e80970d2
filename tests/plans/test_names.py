"""Lists of names in forms and uploads, and uploads that fill several tables."""

from pathlib import Path

import pytest
from django.contrib.messages import get_messages
from pytest_django.asserts import assertContains

from tests.imports import pages as imports
from tests.plans.pages import submit
from timetabler.plans.kinds import kind_of

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture
def new_plan(institution):
    return lambda kind: institution.plans.create(name="New", kind=kind)


def held(plan, table, column):
    return [row[column] for row in kind_of(plan).storage.load(plan)[table]]


def add(client, plan, table, **fields):
    """Return what the user is told."""
    response = client.post(f"/plans/{plan.pk}/{table}/new/", fields)
    assert response.status_code == 302, response.context["form"].errors
    return " ".join(map(str, get_messages(response.wsgi_request)))


def test_a_room_typed_in_a_form_keeps_its_space(teammate, new_plan):
    plan = new_plan("sections")
    add(teammate, plan, "patterns", pattern="A", days="TTH", start="09:00", end="09:50")
    add(teammate, plan, "rooms", room="Main Hall")
    add(teammate, plan, "sections", section="X", patterns="A", rooms="Main Hall")
    said = add(
        teammate,
        plan,
        "sections",
        section="Y",
        patterns="A",
        rooms="MAIN HAL",
        instructor="TBA",
    )
    assert held(plan, "sections", "rooms") == [("Main Hall",), ("MAIN HAL",)]
    assert held(plan, "sections", "instructor") == [(), ()]
    assert "“MAIN HAL” (did you mean “Main Hall”?)" in said
    assert "“TBA” stands in" in said
    suggested = teammate.get(f"/plans/{plan.pk}/suggest/rooms/?q=hall").json()
    assert suggested == {"suggestions": [["Main Hall", ""]]}


@pytest.mark.parametrize("typed", ["Lee, Ann; Bob Ray", "Lee, Ann\r\nBob Ray\r\n"])
def test_every_kinds_form_splits_people_alike(teammate, plan, new_plan, typed):
    classes = new_plan("classes")
    add(teammate, classes, "classes", **{"class": "A", "teachers": typed})
    add(teammate, plan, "exams", code="NEW1", staff=typed)
    assert held(classes, "classes", "teachers") == [("Lee, Ann", "Bob Ray")]
    assert plan.exams.get(code="NEW1").staff == ["Lee, Ann", "Bob Ray"]
    submit(teammate, plan, "absences/new/", role="staff", people="Ann Lee", periods=["P1"])
    assert "(did you mean “Lee, Ann”?)" in teammate.get(f"/plans/{plan.pk}/absences/").text


def test_saving_a_row_as_it_is_keeps_its_names(teammate, new_plan):
    plan = new_plan("classes")
    add(teammate, plan, "classes", **{"class": "A", "cohort": '"Y1 G2"; "a;b"; Y1; G2'})
    assert submit(teammate, plan, f"classes/{plan.records.get().pk}/edit/") == ""
    assert held(plan, "classes", "cohort") == [("Y1 G2", "a;b", "Y1", "G2")]


def test_a_preview_warns_of_a_teacher_whom_no_class_names(teammate, new_plan):
    plan = new_plan("classes")
    imports.upload(teammate, plan, classes="class,teachers\nA,Ann Lee")
    page = imports.preview(teammate, plan, teachers="teacher\nAnne Lee")
    assertContains(page, "“Anne Lee” (did you mean “Ann Lee”?)")


def test_an_upload_of_sections_adds_to_the_patterns_and_rooms(teammate, new_plan):
    plan = new_plan("sections")
    patterns, rooms = "pattern,days,start,end\nA,M,8:00,8:50", "room,unavailable\nNorth 10,A"
    imports.upload(teammate, plan, patterns=patterns, rooms=rooms)
    export = (CASES / "section-export-as-rooms/spring.csv").read_bytes()
    imports.upload(teammate, plan, {"spring.csv": export})
    assert held(plan, "sections", "rooms") == [("North 10",), ("South 10",), ("North 12",)]
    assert len(held(plan, "patterns", "pattern")) == 4
    assert held(plan, "rooms", "unavailable") == [("A",), (), ()]


def test_an_upload_of_responses_asks_and_then_bars_the_other_days(teammate, new_plan):
    plan = new_plan("roster")
    duties = "date,needed\n2027-03-14,1\n2027-03-20,1"
    imports.upload(teammate, plan, people="person,senior\nN1,yes\nN9,", duties=duties)
    responses = (CASES / "availability-form/responses.csv").read_bytes()
    page = imports.preview(teammate, plan, {"responses.csv": responses})
    assertContains(page, "What do they mean?")
    page = imports.submit(teammate, page, f0_question_0="1")
    assertContains(imports.confirm(teammate, page), "Imported.")

    assert held(plan, "people", "senior") == [True, False, False, False]
    problem = kind_of(plan).problem(plan)
    first = problem.people[0]
    assert [problem.bars(first, post) for post in problem.events] == ["", "unavailable"]
