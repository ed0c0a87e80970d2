"""Names with spaces in the tables of classes, sections and rosters."""

import pytest

from tests.kinds import OTHER_SCHEMAS
from timetabler.tables.folders import read_folder, write_folder


@pytest.fixture
def read(tmp_path):
    def read(kind, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
        warnings = []
        return read_folder(OTHER_SCHEMAS[kind], tmp_path, warnings.append), warnings

    return read


@pytest.mark.parametrize(
    ("cell", "teachers"),
    [
        ("Ann Lee", ("Ann Lee",)),
        ("Ann Lee; Bo", ("Ann Lee", "Bo")),
        ("Ann; Bo", ("Ann", "Bo")),
        ("T1 T2", ("T1", "T2")),
    ],
)
def test_a_teacher_may_have_a_full_name(read, tmp_path, cell, teachers):
    problem, _ = read(
        "classes",
        classes=f"class,teachers\nA1,{cell}\n",
        slots="slot,day,start,end\nM1,Mon,09:00,10:00\n",
        rooms="room,seats\nR1,9\n",
    )
    write_folder(problem, tmp_path)
    assert problem.events[0].teachers == teachers
    assert read("classes")[0] == problem


def test_skills_are_spelt_as_the_duties_spell_them(read):
    problem, _ = read(
        "roster",
        people="person,skill\nAnn,staff nurse\nBo,SURGEON\n",
        duties="date,skill,needed\n2027-12-13,staff nurse,1\n2027-12-13,surgeon,1\n"
        "2027-12-14,Surgeon,1\n",
    )
    assert [each.skills for each in problem.people] == [("staff nurse",), ("surgeon",)]
    assert {post.skill for post in problem.events} == {"staff nurse", "surgeon"}


def test_a_room_and_its_number_are_one_room(read):
    problem, warnings = read(
        "sections",
        sections="section,patterns,rooms\nA1,T1,Bush 101\nA2,T1,Bush 101; Bush 102\n",
        patterns="pattern,days,start,end\nT1,MWF,09:00,09:50\n",
    )
    assert [room.code for room in problem.rooms] == ["Bush 101", "Bush 102"]
    assert ["assumed to exist: “Bush 101”, “Bush 102”" in each for each in warnings] == [True]
