"""Folders of course sections that the first release read keep their results."""

import pytest

from solver.core.errors import ProblemError
from solver.sections.offers import offers_of
from tests.tables.reading import read, xlsx
from tests.tables.test_sections import plan_of

OLD = {
    "sections": "section,course,patterns,rooms\nA,BIO1,P Q,R1\nB,ART2,P,\n",
    "patterns": "pattern,days,start,end\nP,M,9:00,9:50\nQ,T,9:00,9:50\n",
    "rooms": "room,unavailable\nR1,Q\n",
}
MATRIX = "Student,BIO1,ART2\nS1,x,x\nS2,x,\n"


def with_columns(table, headings, *cells):
    lines = zip(OLD[table].splitlines(), (headings, *cells), strict=True)
    return "".join(f"{line},{more}\n" for line, more in lines)


@pytest.fixture
def old(tmp_path):
    return plan_of(tmp_path, **OLD)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("rules.csv", "rule,description\n1,No classes on Friday\n"),
        ("rules.csv", ""),
        ("rules.txt", "Labs come after lunch.\nNobody teaches after 5, if possible.\n"),
        ("rules.xlsx", xlsx(One=[["Policy", "Owner"], ["None", "Dean"]], Two=[["Note"], ["x"]])),
        ("grid.csv", "Time,Mon,Tue\n9:00,A,B\n"),
        ("grid.csv", "day,start,end,room\nMon,9:00,9:50,R1\n"),
        ("requests.csv", "instructor,request\nT1,No mornings\n"),
        ("requests.csv", "student,request,date\nS1,A late start,2027-01-11\n"),
        ("travel.csv", "name,from,to,cost\nAnn,Boston,Paris,900\n"),
        ("preferences.csv", "instructor,course,rank\nT1,BIO1,1\n"),
        ("closures.csv", "room,date,reason\nR1,2027-01-18,Painting\n"),
        ("cohorts.csv", "cohort,size,advisor\n2027,40,T1\n"),
        ("pins.csv", "door,pin\nNorth,1234\n"),
        ("office-hours.csv", "instructor,day,start,end\nT1,Mon,9:00,10:00\n"),
        ("walks.csv", "from,to,minutes\nR1,R2,10\n"),
        ("download.csv", MATRIX),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "workbook",
)
def test_an_unrelated_file_is_passed_over_with_a_warning(tmp_path, old, name, text):
    (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
    warnings = []
    assert plan_of(tmp_path, warnings) == old
    assert [each for each in warnings if name in each and "is not read" in each]


def test_a_file_with_a_later_tables_name_may_hold_an_old_table(tmp_path):
    conflicts = "section_a,section_b,severity\nA,B,heavy\n"
    assert len(plan_of(tmp_path, **OLD, rules=conflicts).pairs) == 1
    assert read(conflicts, "rules.csv", kind="sections").table == "conflicts"


@pytest.mark.parametrize(
    ("table", "text", "fault"),
    [
        ("rules", "rule,course,note\nmost horus,each,x", "line 2: rule is 'most horus'"),
        ("rules", "rule,sectons\nsame room,A B", "line 2: say which sections"),
        ("grid", "days,start\nMon,9:00", "line 1: no column is headed end"),
        ("grid", "Mon-Fri,9:00,17:00", "no column is headed days"),
        ("requests", "student\nS1", "line 1: no column is headed course"),
        ("travel", "from,to,minutes,note\nR1,R2,far,x", "line 2: minutes is 'far'"),
        ("cohorts", "cohort,size\nYear 1,40", "line 1: no column is headed courses"),
        ("pins", "section,pattern\nZ,P", "line 2: there is no section Z"),
        ("rooms", "room,unavailable,seats,features,building\nR1,,3O,,\nR2,,9,,", "seats is '3O'"),
        ("sections", "section,patterns,length,limit\nA,P,,30\nB,,1h,TBA", "limit is 'TBA'"),
    ],
)
def test_a_file_that_is_meant_for_what_is_new_gets_its_error(tmp_path, table, text, fault):
    with pytest.raises(ProblemError, match=f"{table}.csv.* {fault}"):
        plan_of(tmp_path, **OLD | {table: text})


def test_a_folder_that_names_a_later_table_has_the_others_recognised(tmp_path):
    cohorts, walks = "cohort,size,courses\nY1,2,BIO1\n", "from,to,minutes\nR1,R2,10\n"
    problem = plan_of(tmp_path, **OLD, cohorts=cohorts, walks=walks, download=MATRIX)
    assert (len(problem.travel), len(problem.requests)) == (1, 2)


@pytest.mark.parametrize(
    ("table", "heading", "cells"),
    [
        ("sections", "limit", ("30", "TBA")),
        ("sections", "parent", ("", "Science")),
        ("sections", "parent", ("", "A")),
        ("sections", "merged_into", ("A", "B")),
        ("sections", "weeks", ("14", "7")),
        ("sections", "weeks", ("1-6", "second half")),
        ("sections", "minutes", ("50", "varies")),
        ("sections", "first", ("Ann", "Bo")),
        ("patterns", "weeks", ("whole year", "")),
        ("rooms", "Capacity", ("30-40",)),
    ],
)
def test_a_later_heading_for_something_else_is_left_out(tmp_path, old, table, heading, cells):
    warnings = []
    assert plan_of(tmp_path, warnings, **{table: with_columns(table, heading, *cells)}) == old
    assert f"So the column {heading} is left out." in " ".join(warnings)


def test_rows_with_one_code_may_differ_under_a_later_heading(tmp_path, old):
    assert plan_of(tmp_path, rooms="room,unavailable,features\nR1,Q,sink\nR1,Q,screen\n") == old


def test_two_headings_for_one_later_column_raise_no_question(tmp_path):
    problem = plan_of(tmp_path, **OLD | {"rooms": with_columns("rooms", "Capacity,Places", "9,8")})
    assert problem.rooms[0].seats == 9


def test_a_section_with_patterns_needs_no_room_until_rooms_are_described(tmp_path, old):
    sections = with_columns("sections", "seats,features,minutes,part", "9,,150,1", "9,online,75,2")
    assert offers_of(plan_of(tmp_path, sections=sections)) == offers_of(old)
    described = plan_of(tmp_path, rooms="room,seats,features\nR1,20,online\n")
    assert offers_of(described)[1].rooms.weights == {"R1": 0}


def test_dates_that_are_day_first_are_still_read(tmp_path):
    dates = with_columns("sections", "first,last", "01/02/2027,26/02/2027", "01/03/2027,02/04/2027")
    assert plan_of(tmp_path, **OLD | {"sections": dates}).events[1].last.month == 4
