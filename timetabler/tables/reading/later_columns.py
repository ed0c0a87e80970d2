"""Columns that the first release did not read, and that a file may have for another purpose.

An old export's "Seating" may hold "tiered" or 250. Such a file must still load, so the column is
left unread, with a warning. Each kind says which its later columns are, and in which files.
"""

from collections.abc import Callable, Collection, Iterator, Sequence

from timetabler.tables import cells, typed
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.rows import fault
from timetabler.tables.table import Column, Line, Table

Fault = tuple[int, str]  # its line and its cause
# Yields what speaks against a column, all of whose cells can be read.
Contradictions = Callable[[Table, Column, Found, Sequence[Line]], Iterator[Fault]]


def guessed_columns(
    frame: Frame, table: Table, found: Found, later: Collection[str]
) -> list[Column]:
    """Return those of the later columns that were found by their headings, and not chosen."""
    return [
        column
        for column in (*table.columns, *table.details)
        if column.name in later
        and found.get(column.name)
        and column.name not in frame.reading.choices.columns
    ]


def without_misfits(
    frame: Frame,
    table: Table,
    found: Found,
    guessed: Sequence[Column],
    *,
    contradictions: Contradictions,
    reports_slips: Callable[[Column, Found], bool],
) -> Found:
    """Return the columns, without those of `guessed` that cannot be read.

    A slip is a bad cell among good ones, under the column's own name. A column that
    `reports_slips` is kept in spite of them, so that they are errors.
    """
    kept = dict(found)
    rows = list(frame.all_rows()) if guessed else []
    for column in guessed:
        at = kept[column.name][0]
        faults, telling = _faults(column, at, rows)
        is_own = frame.headings[at] == column.name and telling >= len(faults)
        if is_own and reports_slips(column, kept):
            continue
        misfit = faults[0] if faults else next(contradictions(table, column, kept, rows), None)
        if misfit:
            line, cause = misfit
            heading = frame.reading.headings[at]
            frame.reading.warn(line, f"{cause} So the column {heading} is left out.")
            del kept[column.name]
    return kept


def settle(frame: Frame, found: Found, guessed: Sequence[Column]) -> None:
    """Spare the file a question where two of its headings fit a later column equally well."""
    frame.reading.chose(
        columns={each.name: found[each.name] for each in guessed if each.name in found}
    )


def _faults(column: Column, at: int, rows: Sequence[Line]) -> tuple[list[Fault], int]:
    """Return the bad cells, and how many of the others say something other than the default."""
    faults: list[Fault] = []
    telling = 0
    for line, row in rows:
        try:
            telling += value_of(column, row[at]) != column.default
        except ValueError as error:
            faults.append((line, fault(column.name, row[at], error)))
    return faults, telling


def value_of(column: Column, cell: str) -> object:
    """Read a cell before the unit of the file's lengths and the order of its dates are known."""
    text = cells.plain(cell)
    if not column.required and (not text or cells.stands_for_blank(text, column.parse)):
        return column.default
    if column.parse is typed.day:
        return typed.days(text)
    if column.parse is typed.minutes:
        return typed.minutes(text, unit=None)
    return column.parse(text)
