"""Every column and sheet that goes unread is named."""

import json

import pytest

from tests.kinds import SCHEMAS
from tests.tables.reading import read, read_case, warnings, xlsx
from timetabler.cli.main import main
from timetabler.tables import folders
from timetabler.tables.writer import write_table

TABLES = [(kind, table) for kind, schema in SCHEMAS.items() for table in schema.tables]


@pytest.mark.parametrize(("kind", "table"), TABLES)
def test_every_table_names_its_unread_columns(kind, table):
    schema = SCHEMAS[kind]
    template = write_table(schema.tables[table], schema.template_rows(table))
    assert read(template, kind=kind, table=table).unread_columns == []

    header, *rows = template.decode().splitlines()
    text = "\n".join([f"{header},Remarks,Checked by", *(f"{row},see memo," for row in rows)])
    reading = read(text, kind=kind, table=table)
    assert "the columns Remarks and Checked by are not read." in warnings(reading)


def test_a_column_without_a_heading_is_named_if_any_row_fills_it():
    rows = "".join(f"{number},A1,,\n" for number in range(1500))
    assert read(f"student,exam,,\n{rows}9999,A1,,late").unread_columns == ["Column 4"]


def test_columns_and_sheets_share_one_line():
    data = xlsx(Data=[["student", "exam", "Email"], [1, "A1", "a@x"]], Notes=[["Draft"]])
    assert warnings(read(data)) == ["the column Email, and the sheet Notes are not read."]


def test_the_line_is_kept_among_many_warnings():
    reading = read("room,seats,Floor\n" + "R1,5,1\n" * 200)
    assert "the column Floor is not read." in warnings(reading)


def test_the_command_line_names_them(tmp_path, capsys):
    file = tmp_path / "enrolments.csv"
    file.write_text("student,exam,Email\n1,A1,a@x")
    (tmp_path / "periods.csv").write_text("period,date,start,minutes\nP1,2027-01-11,09:00,120")
    main(["inspect", str(file)])
    assert "Warning: the column Email is not read." in capsys.readouterr().out
    main(["inspect", str(file), "--json"])
    assert json.loads(capsys.readouterr().out)["unread_columns"] == ["Email"]
    said = []
    folders.read_folder(SCHEMAS["exams"], tmp_path, warn=said.append)
    assert said == [f"{file}: the column Email is not read."]


def test_what_a_table_cannot_state_is_named():
    wishes = read_case("half-day-unavailable/wishes.csv", kind="roster")
    assert wishes.unread_columns == ["start", "end"]
