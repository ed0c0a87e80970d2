import random
from datetime import datetime

import pytest

from solver.core.placements import Pin, Room
from solver.exams.records import Exam, Period, Rule
from solver.exams.weights import Weights
from tests.kinds import EXAMS, read_exams, read_table
from timetabler.tables.folders import join_tables
from timetabler.tables.reading.inspection import preview_file
from timetabler.tables.table import TableError

PERIODS = "period,date,start,minutes\n"
RULES = "rule,exams,values\n"
PLAN = {
    "enrolments": "student,exam\n007,A\n007,B\n7,B\n7,ACC 1\n",
    "exams": "exam,title,minutes,department\nA,Algebra,90,Maths\nZ,Nobody's,,\n",
    "periods": "period,date,start,minutes,penalty\nP2,2027-01-11,13:00,120,5\n"
    "P1,2027-01-11,9:00,240,\n",
    "rooms": "room,seats,building,unavailable,penalty\nGreat Hall,50,Old,P1 P2,3\nR,5\n",
    "rules": 'rule,exams,values,weight\nbefore,"A ""ACC 1""",,\nperiods,B,P1,40\n',
    "pins": 'exam,period,rooms\nB,P2,"""Great Hall"" R"\n',
    "absences": "person,role,periods\n007,,P1\nDr Who,staff,P1 P2\n",
    "arrangements": "student,extra_time,room\n007,25%,\n",
    "travel": "from,to,minutes\nOld,New,5\n",
    "settings": "setting,value\nback_to_back,7\nmost_rooms,2\nper_student,1\n",
}


def guess_table(name, data):
    return preview_file(EXAMS, data, name).table


def build(**changes):
    files = PLAN | changes
    return join_tables(
        EXAMS, {t: read_table(EXAMS, t, text.encode(), f"{t}.csv") for t, text in files.items()}
    )


def test_every_table_and_column_reaches_the_problem():
    problem = build()
    assert problem.exams == (
        Exam("A", ("007",), 90, "Algebra", "Maths"),
        Exam("Z", (), 120, "Nobody's"),
        Exam("B", ("007", "7")),
        Exam("ACC 1", ("7",)),
    )
    assert problem.periods == (
        Period("P1", datetime(2027, 1, 11, 9), 240),
        Period("P2", datetime(2027, 1, 11, 13), 120, 5),
    )
    assert problem.rooms == (Room("Great Hall", 50, "Old", ("P1", "P2"), 3), Room("R", 5))
    assert problem.rules == (Rule("before", ("A", "ACC 1")), Rule("periods", ("B",), ("P1",), 40))
    assert problem.pins == (Pin("B", "P2", ("Great Hall", "R")),)
    assert (problem.weights, problem.most_rooms) == (Weights(back_to_back=7, per_student=True), 2)


def test_untidy_files_read_the_same_and_keep_their_line_numbers():
    data = b'\xef\xbb\xbf\r\n Exam ,name,STUDENT,\r\nA,"x\r\ny", 1 \r\n,,\r\nA,z,1\r\n "B",,1,,\r\n'
    assert [(row.line, row.values) for row in read_table(EXAMS, "enrolments", data, "e.csv")] == [
        (3, {"student": "1", "exam": "A"}),
        (7, {"student": "1", "exam": "B"}),
    ]


def test_unquoted_codes_with_spaces_are_read_only_when_there_is_one_reading():
    assert build(rules=RULES + "before,ACC 1 B,").rules[0].exams == ("ACC 1", "B")
    with pytest.raises(TableError, match="no exam ACC"):
        build(rules=RULES + "before,ACC 1 B,", exams="exam\nACC 1 B")


@pytest.mark.parametrize(
    ("table", "text", "line", "cause"),
    [
        ("enrolments", "", None, "empty"),
        ("enrolments", "student,exam\n", None, "no enrolments"),
        ("enrolments", "student,exam,exam\n1,A,B", 1, "two columns"),
        ("enrolments", "student,exam\n1,A\n\n2,", 4, "exam cell is blank"),
        ("enrolments", "student,exam\n1,A,B", 2, "3 cells under 2"),
        ("enrolments", 'student,exam\n1,"A\n2,B\n', 2, "never closed"),
        ("enrolments", 'student,exam\n1,"A\nB"\n', 2, "line break"),
        ("exams", "exam,minutes\nA,90\nA,60", 3, "A is already on line 2"),
        ("exams", "exam,minutes\nA,0", 2, "from 1 to 1,440"),
        ("periods", PERIODS + "P1,11/01/2027,09:00,60", 2, "could be swapped"),
        ("periods", PERIODS + "P1,2027-02-30,09:00,60", 2, "no such day"),
        ("periods", PERIODS + "P1,2027-01-11,24:00,60", 2, "24-hour clock"),
        ("periods", PERIODS + "P2,2027-01-11,9:00,60\nP1,2027-01-11,9:00,60", 3, "P2 and P1 both"),
        ("rooms", "room,seats,building\n,4,A\n,5,B", 2, "room cell is blank"),
        ("rooms", "room,seats\nR,-4", 2, "seats is '-4'"),
        ("rooms", "room,seats,unavailable\nR,4,P9", 2, "no period P9"),
        ("rules", RULES + "after,A B,", 2, "use one of same_period"),
        ("rules", RULES + "before,A B,\nbefore,A Q,", 3, "no exam Q"),
        ("rules", RULES + "before,A B A,", 2, "A is listed twice"),
        ("rules", RULES + "before,A,B", 2, "takes no values"),
        ("rules", RULES + 'before,"A ""B",', 2, "pair of quotes"),
        ("rules", RULES + "rooms,A,", 2, "needs the allowed rooms"),
        ("rules", RULES + "rooms,A,P1", 2, "no room P1"),
        ("pins", "exam,period\nA,P3", 2, "no period P3"),
        ("settings", "setting,value\nspeed,1", 2, "use one of back_to_back"),
        ("settings", "setting,value\nmost_rooms,31", 2, "from 1 to 30"),
        ("settings", "setting,value\nseat_limit,100", 2, "not both"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(table, text, line, cause):
    with pytest.raises(TableError, match=cause) as raised:
        build(**{table: text})
    assert (raised.value.file, raised.value.line) == (f"{table}.csv", line)


def test_damaged_files_give_a_problem_or_a_located_message():
    chance, refused = random.Random(1), 0
    for _ in range(500):
        table = chance.choice(list(PLAN))
        text = list(PLAN[table])
        for _ in range(chance.randint(1, 3)):
            text[chance.randrange(len(text))] = chance.choice(',"\n\r 09-:A\0²')
        try:
            build(**{table: "".join(text)})
        except TableError:
            refused += 1
    assert 0 < refused < 500


@pytest.mark.parametrize("table", EXAMS.tables)
def test_a_table_is_known_by_its_name_or_else_its_headings(table):
    assert guess_table(f"{table.title()}.CSV", b"") == table
    assert guess_table("export.csv", PLAN[table].encode()) == table


def test_an_unrelated_file_is_no_table():
    assert guess_table("notes.csv", b"a,b\n1,2") is None
    assert guess_table("photo.png", b"\x89PNG\0") is None


def test_a_folder_needs_periods(tmp_path):
    (tmp_path / "enrolments.csv").write_text(PLAN["enrolments"])
    with pytest.raises(TableError, match=r"periods\.csv: the file is missing"):
        read_exams(tmp_path)


def test_nottingham_has_its_published_size(shared):
    problem = read_exams(shared / "data/nottingham")
    sizes = len(problem.exams), len(problem.sittings), len(problem.rooms), len(problem.periods)
    assert sizes == (800, 7896, 16, 32)
    assert sum(exam.size for exam in problem.exams) == 33997
