"""Short ways to make small files and read them."""

import io
import zipfile
from dataclasses import dataclass
from datetime import date, time
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from tests.kinds import SCHEMAS
from timetabler.tables.reading.inspection import inspect_file

CASES = Path(__file__).parents[1] / "cases"


def read(data, name="x.csv", kind="exams", **given):
    data = data.encode() if isinstance(data, str) else data
    return inspect_file(SCHEMAS[kind], data, name, **given)


def read_case(path, **given):
    return read((CASES / path).read_bytes(), Path(path).name, **given)


def answer(data, *labels, **given):
    """Read a file, taking for each question in turn the one option that has the label in it."""
    reading = read(data, **given)
    for label in labels:
        (option,) = [each for each in reading.questions[0].options if label in each.label]
        reading = read(data, choices=reading.choices.updated(option.choices), **given)
    return reading


def values(reading):
    assert reading.ready, (reading.errors, reading.questions)
    return [tuple(row.values.values()) for row in reading.rows]


def counts(reading):
    assert reading.ready, (reading.errors, reading.questions)
    return tuple(reading.counts.values())


def warnings(reading):
    return [str(each) for each in reading.warnings]


@dataclass
class Formatted:
    number: float
    number_format: str
    shown: str


def xlsx(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, Formatted):
                    sheet.cell(line, column, value.number).number_format = value.number_format
                else:
                    sheet.cell(line, column, value)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def xls(hidden=(), **sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                _write_xls_cell(sheet.row(line), column, value)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _write_xls_cell(row, column, value):
    match value:
        case Formatted():
            row.write(column, value.number, xlwt.easyxf(num_format_str=value.number_format))
        case date():
            row.write(column, value, xlwt.easyxf(num_format_str="dd/mm/yy"))
        case time():
            row.write(column, value, xlwt.easyxf(num_format_str="h:mm"))
        case "#VALUE!" | "#DIV/0!":
            row.set_cell_error(column, {"#VALUE!": 0x0F, "#DIV/0!": 0x07}[value])
        case _:
            row.write(column, value)


def ods(hidden=(), **sheets):
    tables = []
    for name, rows in sheets.items():
        lines = [
            f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows
        ]
        style = "hidden" if name in hidden else "shown"
        opening = f'<table:table table:name="{name}" table:style-name="{style}">'
        tables.append(f"{opening}{''.join(lines)}</table:table>")
    return ods_of("".join(tables))


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text")
    )
    content = f"""<office:document-content {spaces}>
        <office:automatic-styles><style:style style:name="hidden">
            <style:table-properties table:display="false"/>
        </style:style></office:automatic-styles>
        <office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>
    </office:document-content>"""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content)
    return data.getvalue()


def _ods_cell(value):
    shown = "as the locale has it"
    match value:
        case None:
            return "<table:table-cell/>"
        case Formatted():
            kind = "percentage" if "%" in value.number_format else "float"
            typed, shown = f'"{kind}" office:value="{value.number}"', value.shown
        case date():
            typed = f'"date" office:date-value="{value}"'
        case time():
            typed = f'"time" office:time-value="{value:PT%HH%MM00S}"'
        case int() | float():
            typed = f'"float" office:value="{value}"'
        case "#VALUE!" | "#DIV/0!":
            typed, shown = '"string" office:string-value=""', value
        case _:
            typed, shown = '"string"', escape(value)
    return (
        f"<table:table-cell office:value-type={typed}><text:p>{shown}</text:p></table:table-cell>"
    )
