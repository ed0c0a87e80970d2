"""The columns of sections, patterns and rooms that the first release did not read.

An old file may have their headings for something else. In a file that the first release would
have refused, or that has a heading of ours alone, a fault is an error.
"""

from collections.abc import Iterator, Sequence

from timetabler.kinds.sections.tables.sections import SECTIONS, check_sections
from timetabler.tables import cells, codes, typed
from timetabler.tables.reading import later_columns
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.later_columns import Fault, value_of
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.rows import fault
from timetabler.tables.table import Column, Line, Row, Table, TableError

LATER_COLUMNS = {
    "sections": (
        "part",
        "limit",
        "minutes",
        "day_sets",
        "fortnightly",
        "seats",
        "features",
        "weeks",
        "first",
        "last",
        "configuration",
        "parent",
        "merged_into",
        "department",
        "room_seats",
        "free",
    ),
    "patterns": ("weeks",),
    "rooms": ("seats", "features", "building"),
}
OWN_HEADINGS = {"day_sets"}  # of templates and exports, and of no older file
LINKS = ("parent", "merged_into")


def without_misfits(frame: Frame, table: Table, found: Found) -> Found:
    """Return the columns, without the later ones that were guessed and cannot be read."""
    if not _may_be_old(frame, table, found):
        return found
    guessed = later_columns.guessed_columns(frame, table, found, LATER_COLUMNS[table.name])
    is_template = frame.headings == [column.name for column in table.columns]
    found = later_columns.without_misfits(
        frame,
        table,
        found,
        guessed,
        contradictions=_contradictions,
        reports_slips=lambda column, found: is_template,
    )
    later_columns.settle(frame, found, guessed)
    return found


def _may_be_old(frame: Frame, table: Table, found: Found) -> bool:
    """The first release needed every section's patterns, or else its days and times."""
    if table.name not in LATER_COLUMNS or not OWN_HEADINGS.isdisjoint(frame.headings):
        return False
    if table.name != "sections" or found.get("start"):
        return True
    if not found.get("patterns"):
        return False
    return all(row[found["patterns"][0]] for _, row in frame.all_rows())


def _contradictions(
    table: Table, column: Column, found: Found, rows: Sequence[Line]
) -> Iterator[Fault]:
    """Yield what shows that a column means something else, though its cells can be read."""
    is_export = table.name == "sections" and found.get("start")  # which has a row for each meeting
    if not is_export:
        yield from _differences(table, column, found, rows)
    if column.name == "last" and found.get("first"):
        yield from _ends_before_starts(found, rows)
    if column.name == "weeks" and table.name == "sections":
        yield from _counts_of_weeks(found, rows)
    if column.name in LINKS and found.get("section"):
        yield from _bad_links(column, found, rows)


def _text(row: list[str], columns: list[int]) -> str:
    return " ".join(cells.plain(row[at]) for at in columns)


def _differences(
    table: Table, column: Column, found: Found, rows: Sequence[Line]
) -> Iterator[Fault]:
    """Rows with one code are one thing, so they must agree. Only a pattern's blanks count."""
    key = found.get(table.key[0])
    if not key:
        return
    seen: dict[str, object] = {}
    for line, row in rows:
        code, value = _text(row, key), value_of(column, row[found[column.name][0]])
        is_stated = table.spans_rows or value != column.default
        if is_stated and seen.setdefault(codes.key(code), value) != value:
            yield line, f"the rows of {code} differ in {column.name}."


def _ends_before_starts(found: Found, rows: Sequence[Line]) -> Iterator[Fault]:
    for line, row in rows:
        try:
            first, last = (typed.days(_text(row, found[name])) for name in ("first", "last"))
        except ValueError:
            continue  # a blank
        if max(last.values()) < min(first.values()):
            yield line, "the last date is before the first."


def _counts_of_weeks(found: Found, rows: Sequence[Line]) -> Iterator[Fault]:
    """A column with nothing but numbers such as 14 says how many weeks, and not which."""
    stated = [(line, cell) for line, row in rows if (cell := _text(row, found["weeks"]))]
    if stated and all(cell.isdigit() for _, cell in stated):
        line, cell = stated[0]
        remedy = f"it may be a count. Write 1-{cell}, or {cell}-{cell} for that week alone"
        yield line, fault("weeks", cell, remedy)


def _bad_links(column: Column, found: Found, rows: Sequence[Line]) -> Iterator[Fault]:
    """Yield each link to what is no section of the file, and any that the table would refuse."""
    known = codes.Codes(_text(row, found["section"]) for _, row in rows)
    sections = []
    for line, row in rows:
        # The check wants a time for each section, though any will do.
        values = SECTIONS.defaults | {"section": _text(row, found["section"]), "minutes": 60}
        for name in ("course", "configuration", "part"):
            values[name] = _text(row, found.get(name, []))
        link = values[column.name] = value_of(column, row[found[column.name][0]])
        if link and known.spelling(str(link)) not in known:
            yield line, fault(column.name, str(link), "this file has no such section")
        sections.append(Row(line, values))
    try:
        check_sections(sections)
    except TableError as error:
        yield error.line or rows[0][0], error.cause
