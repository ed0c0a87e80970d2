"""A workbook is read as its CSV would be."""

import io
import zipfile
from datetime import date, time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.kinds import read_exams
from tests.tables.reading import (
    Formatted,
    ods,
    ods_of,
    read,
    read_case,
    values,
    warnings,
    xls,
    xlsx,
)
from timetabler.imports.unpacking import unpack
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.files import decode
from timetabler.tables.table import TableError

each_format = pytest.mark.parametrize("workbook", [xlsx, xls, ods])
ENROLMENTS = [["student", "exam"], [7001, "GEO110"]]
PERIODS = [["period", "date", "start", "minutes"], ["P1", date(2027, 2, 1), time(6, 30), 90]]


def test_an_error_in_a_cell_is_reported_as_in_csv():
    as_csv = read("exam,title,minutes\nBIO101,Cells,#VALUE!\nGEO110,Rivers,90", "exams.csv")
    reading = read_case("workbook-errors/exams.xlsx")
    assert reading.errors == as_csv.errors
    assert str(reading.errors[0]).startswith("line 2: minutes is '#VALUE!'")


@each_format
def test_an_error_is_neither_a_blank_nor_a_code(workbook):
    rows = [["exam", "minutes"], ["A1", "#VALUE!"], ["#DIV/0!", 90]]
    errors = read(workbook(exams=rows)).errors
    assert [str(each).split(": ")[:2] for each in errors] == [
        ["line 2", "minutes is '#VALUE!'"],
        ["line 3", "exam is '#DIV/0!'"],
    ]


def test_a_formula_that_was_never_calculated_is_not_a_blank():
    (error,) = read(xlsx(exams=[["exam", "minutes"], ["A1", "=60*3"]])).errors
    assert str(error).startswith("line 2: minutes is '#UNCALCULATED!'")


@each_format
def test_dates_times_and_numbers_are_read_as_in_csv(workbook):
    as_csv = read("period,date,start,minutes\nP1,2027-02-01,06:30,90")
    assert values(read(workbook(One=PERIODS))) == values(as_csv)


@each_format
def test_rows_keep_their_lines(workbook):
    reading = read(workbook(One=[[], [None, "student", "exam"], [], [None, 7001, "A1"]]))
    assert (values(reading), reading.rows[0].line) == ([("7001", "A1")], 4)
    assert warnings(reading) == []


@each_format
@pytest.mark.parametrize(
    "cell",
    [
        Formatted(42, "00000", "00042"),
        Formatted(12345, "000\\-000", "012-345"),
        Formatted(7, '"S"000', "S007"),
        Formatted(101.1, "0.00", "101.10"),
        Formatted(0.25, "0%", "25%"),
    ],
    ids=lambda cell: cell.shown,
)
def test_a_number_keeps_what_its_format_adds(workbook, cell):
    reading = read(workbook(enrolments=[["student", "exam"], [cell, "A1"]]))
    assert values(reading) == [(cell.shown, "A1")]


@each_format
def test_every_sheet_that_is_not_read_is_named(workbook):
    data = workbook(Notes=[["Draft"]], Data=ENROLMENTS, Old=ENROLMENTS, Blank=[], hidden=["Old"])
    assert warnings(read(data)) == ["the sheets Notes and Old are not read."]
    chosen = read(data, choices=Choices(sheet="Old"))
    assert warnings(chosen) == ["the sheets Notes and Data are not read."]


@each_format
def test_folders_and_zips_may_hold_any_workbook(workbook, tmp_path):
    name = f"enrolments.{workbook.__name__}"
    data = workbook(One=ENROLMENTS)
    (tmp_path / name).write_bytes(data)
    (tmp_path / f"periods.{workbook.__name__}").write_bytes(workbook(One=PERIODS))
    assert read_exams(tmp_path).exams[0].students == ("7001",)

    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr(name, data)
    assert unpack([SimpleUploadedFile("plan.zip", zipped.getvalue())]).files == [(name, data)]


@each_format
def test_a_damaged_workbook_is_refused(workbook):
    assert "damaged" in read(workbook(One=ENROLMENTS)[:600]).errors[0].message


def repeated(rows, text):
    cell = f'<table:table-cell table:number-columns-repeated="2"><text:p>{text}</text:p>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">'
    return f"{row}{cell}</table:table-cell></table:table-row>"


def test_repeated_rows_of_an_ods_sheet_are_counted_and_bounded():
    padded = repeated(3, "") + repeated(2, "A<text:s/>1") + repeated(1_000_000, "")
    choices = Choices(header_row=0, columns={"student": [0], "exam": [1]})
    reading = read(ods_of(f"<table:table>{padded}</table:table>"), "enrolments", choices=choices)
    assert (values(reading), reading.rows[0].line) == ([("A 1", "A 1")], 4)
    assert warnings(reading) == ["line 5: A 1 is in A 1 already, and counts once."]

    endless = ods_of(f"<table:table>{repeated(10**9, 'A1')}</table:table>")
    assert "far outside" in read(endless).errors[0].message


def test_a_nul_in_a_title_is_not_stored():
    assert read_case("workbook-errors/nul-in-title.xlsx").rows[0].values["title"] == "a b"


@pytest.mark.parametrize("control", ["\0", "\x01", "\x1b", "\x7f", "\x9d"])
def test_no_control_character_is_kept_from_a_text_file(control):
    assert read(f"exam,title\nA1,a{control}b").rows[0].values["title"] == "a b"
    assert "control character" in read(f"exam,title\nA{control}1,a").errors[0].message


def test_a_benchmark_file_may_hold_no_control_character():
    with pytest.raises(TableError, match="line 2: this line holds the control character"):
        decode(b"1 2\n3\x014", "x.stu")


def test_a_failed_lookup_is_not_the_usual_length_without_a_word():
    reading = read(xlsx(exams=[["exam", "minutes"], ["A1", "#N/A"], ["B2", None]]))
    assert warnings(reading) == ["line 2: minutes is '#N/A': it is read as a blank, so 120."]


def test_a_nul_in_a_status_is_not_remembered():
    reading = read(xls(One=[["student", "exam", "status"], [1, "A1", "active\0"]]))
    assert reading.choices.counted == {"status": {"active": True}}
