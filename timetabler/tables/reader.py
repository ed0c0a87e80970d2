"""Read a clean CSV file as the rows of a described table."""

import csv
import io
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath
from typing import Any

from timetabler.tables.layout import Column, Row, Table, TableError

Line = tuple[int, list[str]]


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise TableError(str(path), None, f"cannot be read: {error.strerror}.") from None


def decode(data: bytes, name: str) -> str:
    remedy = 'Save it as "CSV UTF-8".'
    if b"\0" in data:
        raise TableError(name, None, f"this is not a UTF-8 text file. {remedy}")
    try:
        return data.decode().removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        raise TableError(name, line, f"this text is not UTF-8. {remedy}") from None


def read_rows(table: Table, data: bytes, name: str) -> list[Row]:
    """Columns are found by their headings, in any order or case. Others are not kept."""
    lines = _lines(data, name)
    start, headings = _header(lines, name)
    places = _places(table, headings, name, start)
    rows = []
    for line, cells in lines:
        if any(cells[len(headings) :]):
            cause = f"there are {len(cells)} cells under {len(headings)} headings."
            raise TableError(name, line, f"{cause} Put quotes around text that holds a comma.")
        if [cell.lower() for cell in cells] == headings:
            raise TableError(name, line, "the headings are repeated. Remove this line.")
        values = {
            column.name: _value(column, cells[at] if 0 <= at < len(cells) else "", name, line)
            for column, at in places
        }
        rows.append(Row(line, values, name))
    rows = _without_repeats(table, rows)
    if table.check:
        table.check(rows)
    return rows


def recognise(tables: Iterable[Table], name: str, data: bytes) -> Table | None:
    """The table that the file is named after, or else the one that fits its headings best."""
    known = {table.name: table for table in tables}
    if named := known.get(PurePath(name).stem.lower()):
        return named
    try:
        headings = set(_header(_lines(data, name), name)[1])
    except TableError:
        return None
    fitting = [table for table in known.values() if headings.issuperset(table.required)]
    return max(fitting, key=lambda table: len(table.required), default=None)


def _lines(data: bytes, name: str) -> Iterator[Line]:
    """The stripped cells of each row that is not blank, with the line on which it starts."""
    reader = csv.reader(
        io.StringIO(decode(data, name), newline=""), skipinitialspace=True, strict=True
    )
    line = 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"a quote is misplaced or never closed, or a cell is far too long ({error})."
        raise TableError(name, line, cause) from None


def _header(lines: Iterator[Line], name: str) -> Line:
    for line, cells in lines:
        return line, [cell.lower() for cell in cells]
    raise TableError(name, None, "the file is empty.")


def _places(table: Table, headings: list[str], name: str, line: int) -> list[tuple[Column, int]]:
    """Each column with its position in the file, or -1 when it is left out."""
    for column in table.columns:
        if headings.count(column.name) > 1:
            raise TableError(name, line, f"two columns are headed {column.name}.")
        if column.required and column.name not in headings:
            cause = (
                f"no column is headed {column.name}. The {table.name} table needs the headings "
                f"{', '.join(table.required)}, separated by commas, "
                f"but this line has {_quoted(','.join(headings))}."
            )
            raise TableError(name, line, cause)
    return [
        (column, headings.index(column.name) if column.name in headings else -1)
        for column in table.columns
    ]


def _value(column: Column, cell: str, name: str, line: int) -> Any:
    if not cell:
        if column.required:
            raise TableError(name, line, f"the {column.name} cell is blank.")
        return column.default
    try:
        return column.parse(cell)
    except ValueError as error:
        raise TableError(name, line, f"{column.name} is {_quoted(cell)}: {error}.") from None


def _without_repeats(table: Table, rows: list[Row]) -> list[Row]:
    if not table.key:
        return rows
    kept: dict[tuple[Any, ...], Row] = {}
    for row in rows:
        key = tuple([row.values[name] for name in table.key])
        first = kept.setdefault(key, row)
        if first is not row and first.values != row.values:
            what = f"the {table.key[0]} {key[0]}"
            raise row.error(f"{what} is already on line {first.line}, with other details.")
    return list(kept.values())


def _quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...")
