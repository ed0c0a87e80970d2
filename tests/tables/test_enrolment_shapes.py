"""Enrolments in the less usual shapes, and the questions that they raise."""

import json

import pytest

from tests.kinds import read_exams
from tests.tables.reading import CASES, answer, counts, read, read_case, values, warnings
from timetabler.cli.main import main
from timetabler.tables.codes import Codes

FOUR = [("7001", "GEO110"), ("7001", "ART120"), ("7002", "GEO110"), ("7002", "BIO130")]
each_kind = pytest.mark.parametrize("kind", ["exams", "classes", "sections"])


@each_kind
@pytest.mark.parametrize(
    "text",
    [
        "student,exam\n7001,GEO110\n,ART120\n7002,GEO110\n,BIO130",
        "ID,Name,Course\n7001,Ann,\n,,GEO110\n,,ART120\n\n7002,Bo,\n,,GEO110\n,,BIO130",
        "exam,student\nGEO110,7001\n,7002\nART120,7001\nBIO130,\n,7002",
        "student,Subject,Catalog\n7001,GEO,110\n,ART,120\n7002,GEO,110\n,BIO,130",
        "student,term,exam\n7001,Fall,GEO110\n,,ART120\n7002,Fall,GEO110\n,,BIO130",
        "student,role,exam\n7001,student,GEO110\n,,ART120\n9,teacher,GEO110\n,,ART120\n"
        "7002,student,GEO110\n,,BIO130",
        "student,courses\n7001,GEO110;ART120\n7002,\n,GEO110\n,BIO130",
    ],
)
def test_a_grouped_report_names_each_group_once(text, kind):
    reading = read(text, "enrolments.csv", kind)
    assert sorted(values(reading)) == sorted(FOUR)
    assert any("above it" in each for each in warnings(reading))


@pytest.mark.parametrize(
    "text",
    [
        "student,exam\n7001,GEO110\n,ART120\n7002,GEO110",
        "student,name,exam\n7001,Ann,GEO110\n,Bo,ART120\n7002,Cy,GEO110\n,Di,ART120",
    ],
)
def test_blanks_that_might_be_missing_ids_are_asked_about(text):
    assert values(answer(text, "Yes"))[:3] == FOUR[:3]
    assert str(answer(text, "No").errors[0]) == "line 3: the student cell is blank."
    assert answer(text, "Yes").choices.remembered().blanks is None


def test_the_totals_of_groups_are_not_students():
    groups = [
        f"{7000 + number},GEO110\n,ART120\n{7000 + number} Total,2\n" for number in range(200)
    ]
    reading = read("student,exam\n" + "".join(groups))
    assert counts(reading) == (200, 2, 400)
    assert "in all, 200 totals are not read." in warnings(reading)
    assert reading.warning_count == 7


@each_kind
@pytest.mark.parametrize(
    "text",
    [
        "ID,Name\nGEO110 Rivers\n7001,Ann\n7002,Bo\nART120\n7001,Ann\nBIO130\n7002,Bo",
        "Class lists\nCourse: GEO110\nStudent ID,Name,Status\n7001,Ann,active\n7002,Bo,active\n"
        "Total,2\n\nClass lists\nCourse: ART120\nStudent ID,Name,Status\n7001,Ann,active\n"
        "7003,Cy,dropped\n\nCourse:,BIO130\nStudent ID,Name,Status\n7002,Bo,active",
    ],
)
def test_class_lists_name_the_exam_above_its_students(text, kind):
    reading = read(text, "enrolments.csv", kind)
    assert sorted(values(reading)) == sorted(FOUR)
    assert reading.unread_columns == ["Name"]


def test_a_date_in_a_title_is_not_an_exam():
    assert counts(read("Exam: JUNE 2027\nID,Art,Law\n501,x,\n502,x,x")) == (2, 2, 3)


def test_an_empty_column_of_exams_is_not_called_missing():
    assert str(read("student,exam\n1,\n2,").errors[0]) == "line 2: the exam cell is blank."


def test_a_blank_in_a_plain_list_is_a_fault():
    reading = read("student,exam\n1,A\n1,B\n,C\n2,A\n2,B")
    assert [str(each) for each in reading.errors] == ["line 4: the student cell is blank."]


def test_a_matrix_is_enrolments_whatever_its_name():
    data = (CASES / "matrix-named-exams/Spring Exams.csv").read_bytes()
    reading = answer(data, "not exams", "Key", name="Spring Exams.csv")
    assert counts(reading) == (3, 3, 6)
    assert reading.unread_columns == ["Level", "Flag"]
    assert counts(read("ID,Art,Law\n501,x,\n502,x,x", "Courses.csv")) == (2, 2, 3)


def test_marks_beside_rooms_are_not_a_matrix():
    assert read("room,seats,Stage,Piano\n101,40,1,0\n102,30,0,1").table == "rooms"


def test_a_blank_status_counts_where_it_is_usual():
    assert counts(read_case("blank-status/enrollments.csv")) == (2, 2, 3)
    assert values(read("student,exam,status\n1,A,\n2,A,dropped")) == [("1", "A")]
    roster = "sourcedId,status,classSourcedId,userSourcedId\na,,A,1\nb,active,A,2"
    assert counts(read(roster)) == (2, 1, 2)


def test_a_blank_status_beside_one_that_counts_is_asked_about():
    assert values(answer("student,exam,status\n1,A,\n2,A,enrolled", "Leave")) == [("2", "A")]


@each_kind
def test_lists_without_ids_have_a_student_on_each_line(kind):
    assert counts(read_case("lists-without-ids/enrolments.txt", kind=kind)) == (4, 4, 9)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.txt", "GEO110 ART120\nART120\nBIO130 GEO110 ART120"),
        ("x.csv", "GEO 110;ART 120;\nART 120;;\nBIO 130;GEO 110;ART 120"),
        ("x.txt", "0001 0002\n0002\n0002 0001 0003"),
        ("enrolments.csv", "Exam 1,Exam 2,Exam 3\nGEO110,ART120\nART120\nBIO130,GEO110,ART120"),
    ],
)
def test_other_lists_without_ids(name, text):
    assert counts(read(text, name)) == (3, 3, 6)


def test_two_files_without_ids_share_no_student():
    first = read("GEO110,ART120\nART120", "enrolments.csv")
    second = read("LAW140,BIO130\nBIO130", "enrolments.csv")
    assert (counts(first), counts(second)) == ((2, 2, 3), (2, 2, 3))
    assert set(first.rows.students).isdisjoint(second.rows.students)


def test_lines_that_may_begin_with_an_id_are_asked_about():
    text = "1,2,3\n2,1\n3,1,2,4"
    assert counts(answer(text, "One exam")) == (3, 4, 9)
    assert values(answer(text, "A student"))[:3] == [("1", "2"), ("1", "3"), ("2", "1")]


@each_kind
def test_blocks_list_each_exams_students(kind):
    reading = read_case("course-blocks/enrolments.csv", kind=kind)
    assert counts(reading) == (6, 3, 9)
    assert values(reading)[0] == ("S_01", "GEO110")


@pytest.mark.parametrize(
    "text",
    [
        "GEO110\n7001\n7002\n\nART120\n7001\n\nBIO130\n7002",
        "GEO110:\n7001 7002\nART120:\n7001\nBIO130:\n7002",
        'GEO110\n["7001", "7002"]\nART120\n["7001"]\nBIO130\n["7002"]',
        "GEO110,\n7001,Ann Lee\n7002,Bo Ng\n,\nART120,\n7001,Ann Lee\n,\nBIO130,\n7002,Bo Ng",
        "7001\nGEO110\nART120\n\n7002\nGEO110\nBIO130",
        "Course,Students\nGEO110,7001;7002\nART120,7001 7001\nBIO130,7002",
    ],
)
def test_other_lists_under_or_beside_a_code(text):
    assert sorted(values(read(text))) == sorted(FOUR)


def test_blocks_whose_codes_look_alike_are_asked_about():
    text = "11\n1 2\n\n12\n2 3"
    assert values(answer(text, "Each exam"))[0] == ("1", "11")
    assert values(answer(text, "Each student"))[0] == ("11", "1")


def test_a_row_that_lists_no_exam_is_reported():
    reading = read("student,courses\n1,A1;B2\n2,\n3,-")
    assert warnings(reading) == ["line 3: a row with no exam is not read (2 in all)."]


def test_cross_listed_codes_in_either_order_are_one_exam():
    problem = read_exams(CASES / "cross-listed-slash-order")
    assert sorted(len(exam.students) for exam in problem.exams) == [2, 3]
    assert Codes(["GEO 210/ART 260"]).spelling("ART260/GEO210") == "GEO 210/ART 260"


@pytest.mark.parametrize(
    ("first", "second", "exams"),
    [
        ("GEO/ART 210", "ART 210 / GEO 210", 1),
        ("GEO 410/510", "GEO 510/410", 1),
        ("GEO210+ART260", "ART260+GEO210", 1),
        ("10/20", "20/10", 2),
        ("GEO110/1", "GEO110/2", 2),
    ],
)
def test_only_whole_codes_may_change_places(first, second, exams):
    assert counts(read(f"student,exam\n1,{first}\n2,{second}")) == (2, exams, 2)


def test_a_code_that_is_also_cross_listed_is_pointed_out():
    (warning,) = warnings(read("student,exam\n1,GEO 210/ART 260\n2,ART 260"))
    assert warning.startswith("ART 260 and GEO 210/ART 260 share a code")


def with_load(load, heavy=("0000",)):
    rows = [f"{7000 + number},X{number % 4}" for number in range(10)]
    rows += [f"{student},X{number}" for student in heavy for number in range(load)]
    return "student,exam\n" + "\n".join(rows)


@each_kind
def test_a_student_with_too_many_exams_is_questioned(kind):
    text = with_load(2000)
    given = {"name": "enrolments.csv", "kind": kind}
    (question,) = read(text, **given).questions
    noun = "courses" if kind == "sections" else kind
    assert question.line == 12
    assert question.text.startswith(f"the student 0000 has 2,000 {noun}.")
    assert counts(answer(text, "placeholder", **given)) == (10, 4, 10)
    assert counts(answer(text, "different student", **given)) == (2010, 2000, 2010)
    assert counts(answer(text, "Yes", **given)) == (11, 2000, 2010)


def test_a_load_is_judged_beside_the_others():
    assert read(with_load(30)).questions == []
    assert len(read(with_load(31)).questions) == 1
    assert read(with_load(40, heavy=range(20))).questions == []
    assert len(read(with_load(3, heavy=["TBA"])).questions) == 1


def test_many_heavy_students_make_one_question():
    text = with_load(200, heavy=range(8))
    assert len(read(text).questions) == 1
    assert counts(answer(text, "placeholders")) == (10, 4, 10)


def test_an_answer_about_a_student_is_not_remembered():
    assert answer(with_load(200), "Yes").choices.remembered().students == {}


def test_inspect_takes_the_flags_that_it_offers(tmp_path, capsys):
    file = tmp_path / "enrolments.csv"
    file.write_text(with_load(200))
    assert main(["inspect", str(file), "--json"]) == 2
    flags = json.loads(capsys.readouterr().out)["questions"][0]["options"][0]["flags"]
    assert flags == "--student 0000=none"
    assert main(["inspect", str(file), "--json", *flags.split()]) == 0
    assert json.loads(capsys.readouterr().out)["enrolments"] == 10
