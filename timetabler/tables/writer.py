"""Write a table as a CSV file that is safe in a spreadsheet and reads back unchanged."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import time
from typing import Any

from timetabler.tables import cells
from timetabler.tables.exam_tables import TABLES

_EXAMPLES = {
    "enrolments": ["0041,MATH101", "0041,HIST101", "0042,MATH101"],
    "exams": ["MATH101,Calculus,120,Mathematics,,,,", "HIST101,Modern Europe,90,History,,,,"],
    "periods": ["P01,2027-01-11,09:00,180,0", "P02,2027-01-11,13:30,120,0"],
    "rooms": ["HALL,200,Main,,0,", "LAB2,40,Science,P02,0,computers"],
    "rules": ["before,MATH101 HIST101,,"],
    "pins": ["MATH101,P01,HALL"],
    "absences": ["0042,student,P02"],
    "settings": ["back_to_back,300"],
}


def write_table(table: str, rows: Iterable[Mapping[str, Any]]) -> bytes:
    """Each row maps column names to values as `Row.values` does. Missing ones are left blank.

    The byte-order mark tells Excel that the file is UTF-8.
    """
    names = _headings(table)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(names)
    writer.writerows([_cell(row.get(name)) for name in names] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def template(table: str) -> bytes:
    """The headings and a few rows to overwrite. Together the templates are a small plan."""
    rows = (dict(zip(_headings(table), row.split(","), strict=True)) for row in _EXAMPLES[table])
    return write_table(table, rows)


def _headings(table: str) -> list[str]:
    return [column.name for column in TABLES[table].columns]


def _cell(value: Any) -> str:
    match value:
        case str():
            return cells.defuse(value)
        case None | False:
            return ""
        case True:
            return "yes"
        case time():
            return f"{value:%H:%M}"
        case tuple() | list():
            return cells.defuse(cells.listed(value))
    return str(value)
