"""The pins of weekly classes, and converting such a plan to course sections."""

from dataclasses import replace
from datetime import time

from pytest_django.asserts import assertContains

from solver.classes.records import Class, ClassProblem, Teacher
from solver.core.placements import Pin, Room
from tests.faculty_fixtures import solve
from tests.plans.pages import problem, submit
from timetabler.kinds.classes.conversion import Conversion
from timetabler.kinds.classes.schema import SCHEMA
from timetabler.kinds.classes.slots import weekly_slots
from timetabler.kinds.sections.schema import SCHEMA as SECTIONS
from timetabler.kinds.teaching.tables import coming_term
from timetabler.plans.kinds import create_plan
from timetabler.tables.folders import read_folder
from timetabler.tables.writer import write_table
from timetabler.timetables.store import placements_of
from timetabler.timetables.working import working_draft

YEAR = ("Year 1",)
WEEK = ClassProblem(
    events=(
        Class("LEC", course="BIO", cohorts=YEAR, teachers=("Ada",), seats=4, attendance="all"),
        Class("T1", course="BIO", cohorts=YEAR, seats=2, attendance="one"),
        Class("T2", course="BIO", cohorts=YEAR, seats=2, attendance="one"),
        Class("A1", students=("s1", "s2"), course="ART", teachers=("Ada",), features=("sink",)),
        Class("A2", students=("s2",), course="ART"),
    ),
    slots=weekly_slots([0, 1], time(9), many=2, minutes=60, gap=0),
    rooms=(Room("Hall", 4), Room("Studio", 2, features=("sink",), unavailable=("Mon1",))),
    teachers=(Teacher("Ada", forbidden=("Tue2",)),),
    term=coming_term(),
)


def test_a_pinned_plan_converts_with_its_timetable(institution, teammate, sent):
    plan = create_plan(institution, "Spring", WEEK)

    def pin(code, slot, rooms=""):
        return submit(teammate, plan, "pins/new/", **{"class": code}, slot=slot, rooms=rooms)

    assert pin("LEC", "Tue2") == "Ada cannot teach then."
    assert pin("LEC", "Tue1", "Studio") == "None of those rooms suits LEC and is open then."
    assert pin("LEC", "Tue1") == ""
    assert pin("A1", "Tue1") == "LEC is pinned there, and also has Ada."
    assertContains(teammate.get(f"/plans/{plan.pk}/pins/"), "Tue 09:00")
    before = placements_of(solve(plan))
    assert before["LEC"].slot == "Tue1"

    assertContains(teammate.get(f"/plans/{plan.pk}/convert/"), "have different students: ART.")
    assert submit(teammate, plan, "convert/", name="Sections") == ""
    new = institution.plans.get(name="Sections")
    sections, draft = problem(new), working_draft(new)
    after = placements_of(draft)
    assert draft.feasible
    assert {code: (each.slot, each.room) for code, each in after.items()} == {
        code: (each.slot, each.room) for code, each in before.items()
    }
    assert [len(after[code].students) for code in ("LEC", "T1", "T2", "A1")] == [4, 2, 2, 2]
    assert [part.name for part in sections.courses["BIO"].parts] == ["Meeting 1", "Group"]
    assert (sections.pins, sections.term) == ((Pin("LEC", "Tue1"),), WEEK.term)
    assert sections.preferences[0].patterns == ("Tue2",)


def test_pins_are_read_from_a_folder(tmp_path):
    pinned = replace(WEEK, pins=(Pin("LEC", "Tue1", ("Hall",)),))
    for schema, stated in ((SCHEMA, pinned), (SECTIONS, Conversion(pinned).problem())):
        folder = tmp_path / schema.kind
        folder.mkdir()
        for name, rows in schema.rows(stated).items():
            if rows:
                (folder / f"{name}.csv").write_bytes(write_table(schema.tables[name], rows))
        assert read_folder(schema, folder).pins == pinned.pins
