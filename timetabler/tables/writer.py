"""Write a table as a CSV file that is safe in a spreadsheet and reads back unchanged."""

import codecs
import csv
import io
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import time
from itertools import chain, islice
from typing import Any

from timetabler.tables import cells, lists
from timetabler.tables.table import Column, Table, Values

ROWS_AT_ONCE = 5000


def as_csv(rows: Iterable[Iterable[Any]], *, delimiter: str = ",") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerows([cells.defuse(cell_of(value)) for value in row] for row in rows)
    return text.getvalue()


def csv_chunks(
    rows: Iterable[Iterable[Any]], *, delimiter: str = ",", byte_order_mark: bool = True
) -> Generator[bytes, None, None]:
    """Yield a file a piece at a time. The byte-order mark tells Excel that it is UTF-8."""
    if byte_order_mark:
        yield codecs.BOM_UTF8
    rest = iter(rows)
    while text := as_csv(islice(rest, ROWS_AT_ONCE), delimiter=delimiter):
        yield text.encode()


def table_chunks(table: Table, rows: Iterable[Mapping[str, Any]]) -> Generator[bytes, None, None]:
    """Each row maps column names to values as `Row.values` does. Missing ones are left blank."""
    names = [column.name for column in table.columns]
    body = ([cell_of(row.get(each.name), each) for each in table.columns] for row in rows)
    return csv_chunks(chain([names], body))


def write_table(table: Table, rows: Iterable[Mapping[str, Any]]) -> bytes:
    return b"".join(table_chunks(table, rows))


def cell_of(value: Any, column: Column | None = None) -> str:
    match value:
        case None | False:
            return ""
        case True:
            return "yes"
        case time():
            return f"{value:%H:%M}"
        case tuple() | list():
            return _list_cell(value, column) if column else cells.listed(value)
    return str(value)


def _list_cell(names: Sequence[str], column: Column) -> str:
    """Write a list as the first release did, wherever that still reads back the same."""
    if column.parse is lists.CODES or not names:
        return cells.listed(names)
    if column.released_as is cells.code and len(names) == 1:
        if "," not in names[0] and lists.fits_a_line(names[0]):
            return names[0]
    elif column.released_as is cells.codes:
        spaced = cells.listed(names)
        with suppress(ValueError):  # taken for one name, it may be too long
            if column.parse(spaced) == tuple(names):
                return spaced
    return cells.listed(names, "; ")


def cells_of(table: Table, values: Values) -> dict[str, str]:
    """Return the text in which each cell of a row is stored."""
    return {column.name: stored_text(values[column.name], column) for column in table.columns}


def stored_text(value: Any, column: Column) -> str:
    """A column that once held one code has a line for each, so that what it stored stays one."""
    if column.released_as is cells.code:
        return "\n".join(value)
    if column.released_as is cells.codes:
        return cells.listed(value)
    return cell_of(value, column)


def values_of(table: Table, texts: Mapping[str, str]) -> Values:
    """Undo `cells_of`. A blank or missing cell holds its column's default."""
    return {column.name: _stored_value(texts.get(column.name), column) for column in table.columns}


def _stored_value(text: str | None, column: Column) -> Any:
    """Nothing is guessed here: a stored list has quotes wherever it needs them."""
    if not text:
        return column.default
    if column.released_as is cells.code:
        return tuple(text.split("\n"))
    return cells.codes(text) if column.is_list else column.parse(text)
