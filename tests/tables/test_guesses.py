"""A guess needs evidence from the values, and a question has a true answer."""

from datetime import date
from pathlib import Path

import pytest

from tests.kinds import SCHEMAS
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.inspection import inspect_file

CASES = Path(__file__).parents[1] / "cases"


def case(name):
    return (CASES / name).read_text()


def read(text, name="x.csv", kind="exams", **given):
    return inspect_file(SCHEMAS[kind], text.encode(), name, **given)


def column(reading, *names):
    assert reading.ready, (reading.errors, reading.questions)
    rows = [tuple(row.values[name] for name in names) for row in reading.rows]
    return rows if len(names) > 1 else [row[0] for row in rows]


def answer(text, words):
    """Read the file again with the first option whose label has these words."""
    asked = read(text)
    option = next(each for each in asked.questions[0].options if words in each.label)
    return read(text, table=option.table, choices=option.choices)


@pytest.mark.parametrize(
    "heading",
    ["Num of Stu", "No. of Students", "Students", "Enrolled", "Head count", "# of candidates"],
)
def test_head_counts_are_the_sizes_of_exams(heading):
    text = case("head-count-as-student/course_list.csv").replace("Num of Stu", heading)
    reading = read(text)
    assert (reading.table, column(reading, "size")) == ("exams", [25, 13, 25, 40])


def test_head_counts_are_the_sizes_of_classes():
    reading = read("Course Code,Num of Stu\nGEO110,25\nART120,13", kind="classes")
    assert (reading.table, column(reading, "size")) == ("classes", [25, 13])


def test_a_sections_head_count_is_not_its_exams_size():
    reading = read("Course,Section,Enrolled\nGEO110,1,25\nGEO110,2,13\nART120,1,40\nART120,2,9")
    assert column(reading, "exam", "size") == [("GEO110", 0), ("ART120", 0)]
    assert "Enrolled is not taken for a size" in reading.warnings[0].message


@pytest.mark.parametrize("heading", ["Student No", "Stud"])
def test_numbers_that_could_be_ids_or_head_counts_are_asked_about(heading):
    text = f"Course,{heading}\nGEO110,25\nART120,13\nLAW140,140"
    assert column(answer(text, "holds the exams"), "size") == [25, 13, 140]
    assert column(answer(text, heading), "student") == ["25", "13", "140"]


def test_head_counts_are_not_students_in_a_file_named_enrolments():
    reading = read("Course,Total\nGEO110,25\nART120,13\nLAW140,140", name="enrolments.csv")
    assert "head counts" in reading.questions[0].text


@pytest.mark.parametrize("heading", ["Size", "Students"])
def test_a_column_of_words_is_no_size(heading):
    assert column(read(f"exam,title,{heading}\nA1,Art,many\nB1,Law,few"), "size") == [0, 0]


@pytest.mark.parametrize("heading", ["SubCode", "Ppr"])
def test_a_numbered_list_of_exams_is_read_by_its_codes(heading):
    reading = read(case("row-id-as-student/Subject.csv").replace("SubCode", heading))
    assert column(reading, "exam", "minutes") == [("GEO110", 90), ("ART120", 180), ("BIO130", 90)]


@pytest.mark.parametrize(
    ("text", "table"),
    [
        (case("row-id-as-student/Invigilator.csv"), None),
        ("ID,Course\n1,A10\n2,B10\n3,A10", None),
        ("S/N,Course\n1,A10\n2,B10\n3,A10", "enrolments"),
        ("Id,Who,Periods\n1,Ann,P1\n2,Ann,P2", None),
    ],
)
def test_row_numbers_are_not_people(text, table):
    (question,) = read(text, table=table).questions
    assert "row numbers" in question.text
    assert question.options[-1].leaves_out


def test_row_numbers_lose_to_any_other_column_of_students():
    reading = read("id,email,course\n1,a@x,A10\n2,a@x,B10\n3,b@x,A10")
    assert column(reading, "student") == ["a@x", "a@x", "b@x"]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Exam 1,Exam 2\n1,A10,B10\n2,A10,",
        "Student ID,Course\n1,A10\n2,B10",
        "ID,Course\n" + "".join(f"{n},A10\n" for n in range(1, 1201)) + "1,B10",
    ],
    ids=["a row for each student", "a sure heading", "sorted by exam"],
)
def test_students_may_be_numbered_from_one(text):
    assert column(read(text), "student")[0] == "1"


@pytest.mark.parametrize(
    "text",
    [
        case("same-time-groups-as-exams/together.csv"),
        "id,courses\n1,GEO110; GEO111\n2,ART120; ART121; ART122",
        "exam,same time as\nGEO110,GEO111\nART120,ART121; ART122",
        "Exam 1,Exam 2,Exam 3\nGEO110,GEO111,\nART120,ART121,ART122",
        "Exam A,Exam B,Exam C\nGEO110,GEO111,\nART120,ART121,ART122",
    ],
)
def test_groups_of_exams_become_rules_after_a_question(text):
    assert column(answer(text, "At the same time"), "rule", "exams") == [
        ("same_period", ("GEO110", "GEO111")),
        ("same_period", ("ART120", "ART121", "ART122")),
    ]


def test_groups_are_asked_about_in_a_file_named_exams():
    reading = read('group,exams\n1,"[12, 13]"\n2,"[14, 15]"', name="exams.csv")
    assert "each row lists several exams" in reading.questions[0].text


def test_groups_are_not_students():
    reading = read("group,exam\n1,GEO110\n1,GEO111\n2,ART120\n2,ART121")
    assert [question.topic for question in reading.questions] == ["table"]


def test_group_headings_are_reported_and_are_no_exams():
    reading = read(case("group-headings-as-exams/exams.csv"))
    assert column(reading, "exam") == ["GEO110", "ART120", "BIO230", "LAW240"]
    assert [each.line for each in reading.warnings if "heading" in each.message] == [2, 5, 8]


@pytest.mark.parametrize(
    "text",
    [
        "Course Code,Title\nSCIENCE,\nGEO110,Maps\nBSc Art 2,\nART120,Clay",
        "Course Code,Title\n,Level 100\nGEO110,Maps\n,Level 200\nART120,Clay",
        "Course Code\nYear 1\nGEO110\nYear 2\nART120",
    ],
)
def test_other_group_headings_are_no_exams(text):
    assert column(read(text), "exam") == ["GEO110", "ART120"]


def test_sittings_that_come_every_day_are_no_codes():
    text = "Day,Session,Start,End\nMon,AM,9:00,12:00\nMon,PM,14:00,17:00\nTue,AM,9:00,12:00"
    reading = read(text, choices=Choices(first_day=date(2027, 1, 11)))
    assert column(reading, "period") == ["P01", "P02", "P03"]


def test_group_headings_are_no_rooms():
    reading = read("room,seats\nNorth campus,\nN1,20\nSouth campus,\nS1,30")
    assert column(reading, "room") == ["N1", "S1"]


def test_an_exam_with_only_its_code_is_no_heading():
    reading = read("exam,title\nGEO110,Maps\nTHESIS,\nart 120,\nBIO230,Cells\nLAW240,Torts")
    assert column(reading, "exam") == ["GEO110", "THESIS", "art 120", "BIO230", "LAW240"]


def test_a_room_without_its_seats_is_still_an_error():
    reading = read("room,seats\nN1,20\nMain Hall,\nS1,30\nS2,30")
    assert [error.line for error in reading.errors] == [3]


@pytest.mark.parametrize(
    ("text", "first", "days"),
    [
        (case("periods-without-dates/periods.csv"), 11, [11, 11, 18]),
        ("day,start,end\nThu,9:00,11:00\nFriday,9:00,11:00\nMon,9:00,11:00", 14, [14, 15, 18]),
        ("day,start,end\nMon,9:00,11:00\nTue,9:00,11:00\nMon,9:00,11:00", 11, [11, 12, 18]),
        ("day,start,end\nMon,9:00,11:00\nTue,9:00,11:00\nMon,14:00,16:00", 11, [11, 12, 11]),
        ("day,start,end\nDay 1,9:00,11:00\nDay 3,9:00,11:00", 12, [12, 14]),
        ("week,day,start,end\n30,2,9:00,11:00\n31,1,9:00,11:00", 12, [12, 18]),
        ("day,start,end\nWeek 1 Sun,9:00,11:00\nWeek 1 Mon,9:00,11:00", 10, [10, 11]),
    ],
)
def test_days_without_dates_are_counted_from_the_first_day(text, first, days):
    assert [question.topic for question in read(text).questions] == ["first_day"]
    reading = read(text, choices=Choices(first_day=date(2027, 1, first)))
    assert column(reading, "date") == [date(2027, 1, day) for day in days]
    assert reading.choices.remembered().first_day is None


def test_a_first_day_on_another_weekday_is_refused():
    text = case("periods-without-dates/periods.csv")
    reading = read(text, choices=Choices(first_day=date(2027, 1, 13)))
    assert "begins on a Monday, but 13 January 2027 is a Wednesday" in reading.errors[0].message


def test_duties_without_dates_are_counted_from_the_first_day():
    choices = Choices(first_day=date(2027, 1, 11))
    reading = read("day,needed\nMon,2\nTue,1", kind="roster", choices=choices)
    assert column(reading, "date") == [date(2027, 1, 11), date(2027, 1, 12)]


@pytest.mark.parametrize("kind", SCHEMAS)
def test_a_file_of_no_table_can_be_left_out(kind):
    (question,) = read("fruit,price\napple,3\npear,4", kind=kind).questions
    assert question.options[-1].leaves_out


def test_neither_of_two_columns_need_be_read():
    reading = answer("exam,length,duration\nA1,60,90\nB1,60,30", "None of these: no column")
    assert column(reading, "minutes") == [120, 120]


@pytest.mark.parametrize("kind", SCHEMAS)
def test_a_timetable_is_not_taken_for_a_table(kind):
    timetable = Path(__file__).parents[1] / "released" / "0.1" / "exports" / f"{kind}.csv"
    (question,) = read(timetable.read_text(), kind=kind).questions
    assert "a timetable" in question.text
    assert question.options[0].leaves_out
