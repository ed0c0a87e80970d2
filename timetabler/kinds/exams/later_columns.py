"""The columns of exams and rooms that the first release did not read.

An old file may have their headings for something else. In a file that is written for these
columns, a fault is an error.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from timetabler.kinds.exams.tables import room_fault
from timetabler.tables.reading import later_columns
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.later_columns import Fault, value_of
from timetabler.tables.reading.mapping import Found
from timetabler.tables.table import Column, Line, Table, Values

LATER_COLUMNS = {
    "exams": ("seating", "most_rooms", "cohorts", "tags", "sittings"),
    "rooms": ("spaced_seats", "reserved", "campus", "latitude", "longitude"),
}
OWN_HEADINGS = {"most_rooms", "spaced_seats"}  # of templates and exports, and of no older file
POSITION = {"latitude", "longitude"}


def without_misfits(frame: Frame, table: Table, found: Found) -> Found:
    """Return the columns, without the later ones that were guessed and cannot be read."""
    guessed = later_columns.guessed_columns(frame, table, found, LATER_COLUMNS.get(table.name, ()))
    if OWN_HEADINGS.isdisjoint(frame.headings):
        found = later_columns.without_misfits(
            frame, table, found, guessed, contradictions=_contradictions, reports_slips=_is_whole
        )
        for column in guessed:
            if not _is_whole(column, found):
                found.pop(column.name, None)
    later_columns.settle(frame, found, guessed)
    return found


def _is_whole(column: Column, found: Found) -> bool:
    """A latitude is nothing without a longitude."""
    return column.name not in POSITION or all(found.get(name) for name in POSITION)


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
                    room[each.name] = value_of(each, row[found[each.name][-1]])
            if cause := room_fault(room):
                yield line, cause
