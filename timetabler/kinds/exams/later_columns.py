"""Columns that the first release did not read, and that a file may have for another purpose.

An old export's "Seating" may hold "tiered" or 250. Such a file must still load, so the column is
left unread, with a warning. In a file that is written for these columns, a fault is an error.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from timetabler.kinds.exams.tables import room_fault
from timetabler.tables import cells
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.rows import fault
from timetabler.tables.table import Column, Line, Table, Values

LATER_COLUMNS = {
    "exams": ("seating", "most_rooms", "cohorts", "tags", "sittings"),
    "rooms": ("spaced_seats", "reserved", "campus", "latitude", "longitude"),
}
OWN_HEADINGS = {"most_rooms", "spaced_seats"}  # of templates and exports, and of no older file
POSITION = {"latitude", "longitude"}

Fault = tuple[int, str]  # its line and its cause


def without_misfits(frame: Frame, table: Table, found: Found) -> Found:
    """Return the columns, without the later ones that were guessed and cannot be read."""
    later = LATER_COLUMNS.get(table.name, ())
    guessed = [
        column
        for column in table.columns
        if column.name in later
        and column.name in found
        and column.name not in frame.reading.choices.columns
    ]
    kept = dict(found)
    if guessed and OWN_HEADINGS.isdisjoint(frame.headings):
        rows = list(frame.all_rows())
        for column in guessed:
            if misfit := _misfit(frame, table, column, kept, rows):
                line, cause = misfit
                heading = frame.reading.headings[kept.pop(column.name)[0]]
                frame.reading.warn(line, f"{cause} So the column {heading} is left out.")
        for column in guessed:
            if column.name in POSITION and not all(kept.get(name) for name in POSITION):
                kept.pop(column.name, None)
    # Settling them spares the file a question where two of its headings fit one equally well.
    frame.reading.chose(
        columns={each.name: kept[each.name] for each in guessed if each.name in kept}
    )
    return kept


def _misfit(
    frame: Frame, table: Table, column: Column, found: Found, rows: Sequence[Line]
) -> Fault | None:
    """Return a fault which shows that the file's column is not meant as this one."""
    at = found[column.name][0]
    faults: list[Fault] = []
    telling = 0  # how many cells say something other than the default
    for line, row in rows:
        try:
            telling += _value(column, row[at]) != column.default
        except ValueError as error:
            faults.append((line, fault(column.name, row[at], error)))
    lacks_partner = column.name in POSITION and not all(found.get(name) for name in POSITION)
    if frame.headings[at] == column.name and telling >= len(faults) and not lacks_partner:
        return None
    if faults:
        return faults[0]
    return next(_contradictions(table, column, found, rows), None)


def _contradictions(
    table: Table, column: Column, found: Found, rows: Sequence[Line]
) -> Iterator[Fault]:
    """Yield each room whose cell in this column does not agree with its others."""
    if column.name in POSITION:
        compared = {"room", *POSITION}
    elif column.name == "spaced_seats" and found.get("seats"):
        compared = {"room", "seats", "spaced_seats"}
    else:
        return
    for line, row in rows:
        room: Values = table.defaults | {"seats": 0}
        with suppress(ValueError):  # a cell that cannot be read is reported in its turn
            for each in table.columns:
                if each.name in compared and found.get(each.name):
                    room[each.name] = _value(each, row[found[each.name][-1]])
            if cause := room_fault(room):
                yield line, cause


def _value(column: Column, cell: str) -> object:
    text = cells.plain(cell)
    if not column.required and (not text or cells.stands_for_blank(text, column.parse)):
        return column.default
    return column.parse(text)
