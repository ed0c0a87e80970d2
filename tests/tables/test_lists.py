"""Splitting lists of names, and reporting the names that match nothing."""

import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from solver.classes.records import Class
from solver.sections.links import links_of
from solver.sections.records import Section
from tests.kinds import SCHEMAS
from timetabler.editing.rows import Filters
from timetabler.kinds.classes.grid import class_cards
from timetabler.tables import lists
from timetabler.tables.codes import Codes
from timetabler.tables.folders import read_folder
from timetabler.tables.table import TableError
from timetabler.tables.writer import cells_of, values_of, write_table
from timetabler.timetables.packing import unpack

CASES = Path(__file__).parents[1] / "cases"
NEEDED = {
    "classes": {"slots": "slot,day,start,end\nS1,Mon,9:00,10:00", "rooms": "room,seats\nR1,9"},
    "sections": {"patterns": "pattern,days,start,end\nA,MWF,9:00,9:50"},
    "roster": {"people": "person\nN1", "duties": "date,needed\n2027-03-04,1"},
    "exams": {
        "enrolments": "student,exam\ns001,A1\ns002,B1",
        "periods": "period,date,start,minutes\nP1,2027-01-11,09:00,180",
    },
}


def case(kind, name):
    warnings = []
    return read_folder(SCHEMAS[kind], CASES / name, warn=warnings.append), " ".join(warnings)


def build(kind, **texts):
    warnings = []
    with TemporaryDirectory() as folder:
        for table, text in (NEEDED[kind] | texts).items():
            Path(folder, f"{table}.csv").write_text(text)
        return read_folder(SCHEMAS[kind], Path(folder), warnings.append), " ".join(warnings)


@pytest.mark.parametrize("parse", [lists.PEOPLE, lists.STAFF])
@pytest.mark.parametrize(
    ("cell", "people"),
    [
        ("Ann Lee", ["Ann Lee"]),
        ("Dr. Ann de Vries", ["Dr. Ann de Vries"]),
        ("Lee, Ann", ["Lee, Ann"]),
        ("van der Berg, Mary Ann", ["van der Berg, Mary Ann"]),
        ("Lee, Ann; Ray, Bob", ["Lee, Ann", "Ray, Bob"]),
        ("Lee, Ann\r\nBob Ray", ["Lee, Ann", "Bob Ray"]),
        ("Ann Lee, Bob Ray", ["Ann Lee", "Bob Ray"]),
        ("T1 T2", ["T1", "T2"]),
        ("T1, T2", ["T1", "T2"]),
        ("T1|T2", ["T1", "T2"]),
        ('"T1 T2" T3', ["T1 T2", "T3"]),
        ("Ann Lee; TBA", ["Ann Lee"]),
        ("Staff, TBA", []),
        ("To be announced", []),
        ("N.N.", []),
        ("Stafford", ["Stafford"]),
    ],
)
def test_teachers_and_staff_are_split_alike(parse, cell, people):
    assert list(parse(cell)) == people


@pytest.mark.parametrize(
    ("cell", "known", "names"),
    [
        ("Smith, Jones", ["Smith"], ["Smith", "Jones"]),
        ("Smith Jones", ["Smith", "Jones"], ["Smith", "Jones"]),
        ("Ann Lee Bob Ray", ["Ann Lee", "Bob Ray"], ["Ann Lee", "Bob Ray"]),
        ("B1 101", ["B1 101"], ["B1 101"]),
        ("Lee, Ann, Ray, Bob", ["Lee, Ann", "Ray, Bob"], ["Lee, Ann", "Ray, Bob"]),
        ('"Smith, Jones"', ["Smith", "Jones"], ["Smith, Jones"]),
        ("A1 B", ["A1B"], ["A1 B"]),
    ],
)
def test_names_from_elsewhere_decide_what_commas_and_spaces_mean(cell, known, names):
    assert list(lists.settled(lists.PEOPLE(cell), Codes(known))) == names


def test_a_teacher_with_a_comma_keeps_their_forbidden_slots():
    problem, warnings = case("classes", "teacher-surname-comma")
    assert problem.absent_teachers == {(0, "S1"): ["Teacher, One"], (0, "S2"): ["Teacher, One"]}
    assert warnings == ""


def test_a_class_is_kept_apart_from_those_of_each_of_its_cohorts():
    problem, _ = case("classes", "class-two-cohorts")
    assert problem.shared_people == {(0, 1): ["Y1A"], (0, 2): ["Y1B"]}
    filters = Filters(query="", group="Y1B", room="", day="")
    shown = [card.code for card in class_cards(problem) if filters.shows(card, [])]
    assert shown == ["LEC1", "TUTB"]


def test_a_section_is_linked_to_those_of_each_of_its_instructors():
    problem, _ = build("sections", sections="section,instructor,patterns\nX,T1; T2,A\nY,T2,A")
    assert links_of(problem)[0, 1].severity == "heavy"


def test_a_room_that_no_table_lists_is_named_as_assumed():
    problem, warnings = case("sections", "room-name-with-space")
    assert [room.code for room in problem.rooms] == ["Main Hall"]
    assert "assumed to exist: “Main Hall”" in warnings


def test_a_listed_room_keeps_its_spaces_however_it_is_written():
    sections = "section,patterns,rooms\nX,A,OLD GYM R2"
    problem, warnings = build("sections", sections=sections, rooms="room\nOLD GYM\nR2")
    assert (problem.events[0].rooms, warnings) == (("OLD GYM", "R2"), "")


def test_placeholders_are_nobody():
    problem, warnings = case("sections", "placeholder-instructor")
    assert links_of(problem) == {}
    assert warnings.count("“Staff” stands in") == warnings.count("“TBA” stands in") == 1
    problem, warnings = build("classes", classes="class,teachers\nA,TBD\nB,TBD")
    assert problem.shared_people == {}
    assert "“TBD” stands in" in warnings
    problem, warnings = build("exams", exams="exam,staff\nA1,Staff\nB1,Staff")
    assert [exam.staff for exam in problem.exams] == [(), ()]
    assert "“Staff” stands in" in warnings


@pytest.mark.parametrize("name", ["Lee, Ann", "Ann Lee", "ANN LEE"])
def test_an_absence_finds_the_member_of_staff(name):
    problem, warnings = build(
        "exams",
        exams=f'exam,staff\nA1,"{name}"\nB1,',
        absences=f'person,role,periods\n"{name}",staff,P1',
    )
    assert (problem.exams[0].staff, warnings) == ((name,), "")


def test_a_colleague_with_a_comma_is_one_person():
    people, wishes = 'person\nN1\n"Lee, Ann"', 'person,wish,values\nN1,with,"Lee, Ann"'
    problem, _ = build("roster", people=people, wishes=wishes)
    assert problem.wishes[0].values == ("Lee, Ann",)


@pytest.mark.parametrize(
    ("kind", "texts", "warning"),
    [
        (
            "classes",
            {
                "classes": "class,teachers\nA,Ann Lee",
                "teachers": 'teacher,forbidden\n"Lee, Ann",S1',
            },
            "no effect: “Lee, Ann” (did you mean “Ann Lee”?)",
        ),
        (
            "classes",
            {
                "classes": "class,features\nA,projecter",
                "rooms": "room,seats,features\nR,9,projector",
            },
            "“projecter” (did you mean “projector”?)",
        ),
        ("classes", {"classes": "class,cohort\nA,Y1A\nB,y1a"}, "“y1a” (did you mean “Y1A”?)"),
        ("classes", {"classes": 'class,teachers\nA,"Lee, Ray"'}, "“Lee, Ray” is read as one name"),
        (
            "sections",
            {"sections": "section,patterns,rooms\nX,A,Main Hal", "rooms": "room\nMain Hall"},
            "assumed to exist: “Main Hal” (did you mean “Main Hall”?)",
        ),
        (
            "roster",
            {"people": "person,skill\nN1,nurse", "duties": "date,skill,needed\n2027-03-04,nurce,1"},
            "“nurce” (did you mean “nurse”?)",
        ),
        (
            "exams",
            {"exams": "exam,staff\nA1,Ann Lee", "absences": "person,role,periods\nLee,staff,P1"},
            "no exam names them: “Lee” (did you mean “Ann Lee”?)",
        ),
        ("exams", {"absences": "person,periods\ns0011,P1"}, "“s0011” (did you mean “s001”?)"),
    ],
)
def test_a_name_that_matches_nothing_is_reported_with_the_nearest(kind, texts, warning):
    assert warning in build(kind, **texts)[1]


def test_an_unknown_code_is_refused_with_the_nearest():
    with pytest.raises(TableError, match=r"no period P11 in this plan\. Did you mean P1\?"):
        build("exams", absences="person,periods\ns001,P11")


def test_what_the_first_release_exported_reads_as_it_did():
    sections = "section,instructor,patterns,rooms,title,course\nX,I1 B2,A,Gym Lab,,"
    section = build("sections", sections=sections)[0].events[0]
    assert (section.instructors, section.rooms) == (("I1 B2",), ("Gym", "Lab"))
    classes = 'class,title,course,cohort,teachers,size,features\nA,,,"Maths, Y1",Lee; Ray,0,'
    event = build("classes", classes=classes)[0].events[0]
    assert (event.cohorts, event.teachers) == (("Maths, Y1",), ("Lee", "Ray"))


def test_an_exported_instructor_is_not_split_for_sharing_a_surname():
    sections = 'section,instructor,patterns,rooms,title,course\nX,"Lee, Ann",A,,,\nY,Lee,A,,,'
    assert links_of(build("sections", sections=sections)[0]) == {}


def test_what_the_first_release_stored_reads_as_it_did():
    table = SCHEMAS["sections"].tables["sections"]
    cells = {"section": "X", "instructor": "Staff; T1", "patterns": "A", "rooms": "Main Hall"}
    values = values_of(table, cells)
    assert (values["instructor"], values["rooms"]) == (("Staff; T1",), ("Main", "Hall"))

    def stored(text):
        return b"\2" + zlib.compress(text.encode())

    event = unpack(stored('{"code": "A", "cohort": "Y1; Y2", "teachers": []}'), Class)
    assert event.cohorts == ("Y1; Y2",)
    section = unpack(stored('{"code": "X", "instructor": "", "patterns": ["A"]}'), Section)
    assert section.instructors == ()


@pytest.mark.parametrize("names", [("Lee, Ann",), ("Gym", "Lab"), ("B1 101",), ('a"b', "c;d")])
def test_lists_come_back_from_storage_and_from_an_export(names):
    table = SCHEMAS["sections"].tables["sections"]
    row = table.defaults | {"section": "X", "patterns": ("A",), "instructor": names, "rooms": names}
    assert values_of(table, cells_of(table, row)) == row
    section = build("sections", sections=write_table(table, [row]).decode())[0].events[0]
    assert section.instructors == section.rooms == names
