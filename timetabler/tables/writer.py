"""Write a table as a CSV file that is safe in a spreadsheet and reads back unchanged."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import time
from itertools import chain
from typing import Any

from timetabler.kinds.exams.tables import TABLES
from timetabler.tables import cells
from timetabler.tables.table import Column, Table

_EXAMPLES = {
    "enrolments": ["0041,MATH101", "0041,HIST101", "0042,MATH101"],
    "exams": ["MATH101,Calculus,120,Mathematics,,,,", "HIST101,Modern Europe,90,History,,,,"],
    "periods": ["P01,2027-01-11,09:00,180,0", "P02,2027-01-11,13:30,120,0"],
    "rooms": ["HALL,200,Main,,0,", "LAB2,40,Science,P02,0,computers"],
    "rules": ["before,MATH101 HIST101,,"],
    "pins": ["MATH101,P01,HALL"],
    "absences": ["0042,student,P02"],
    "arrangements": ["0041,25%,"],
    "settings": ["back_to_back,300"],
}


def as_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([cells.defuse(cell_of(value)) for value in row] for row in rows)
    return text.getvalue()


def write_table(table: Table, rows: Iterable[Mapping[str, Any]]) -> bytes:
    """Each row maps column names to values as `Row.values` does. Missing ones are left blank.

    The byte-order mark tells Excel that the file is UTF-8.
    """
    names = [column.name for column in table.columns]
    body = ([cell_of(row.get(each.name), each) for each in table.columns] for row in rows)
    return as_csv(chain([names], body)).encode("utf-8-sig")


def template(table: str) -> bytes:
    """An exam table's headings and a few rows to overwrite. Together they are a small plan."""
    names = [column.name for column in TABLES[table].columns]
    rows = (dict(zip(names, row.split(","), strict=True)) for row in _EXAMPLES[table])
    return write_table(TABLES[table], rows)


def cell_of(value: Any, column: Column | None = None) -> str:
    match value:
        case None | False:
            return ""
        case True:
            return "yes"
        case time():
            return f"{value:%H:%M}"
        case tuple() | list():
            return cells.listed(value, "; " if column and column.parse is cells.names else " ")
    return str(value)
