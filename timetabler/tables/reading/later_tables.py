"""Tables that the first release did not have, and whose names a file may bear by chance.

An old folder's rules.csv may list a department's policies. Such a file is read as if it had any
other name. One whose headings show that it is meant for the table is that table, faults and all.
"""

from difflib import get_close_matches

from timetabler.tables.reading import headings, mapping
from timetabler.tables.reading.bare_lists import bare_shape
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.class_lists import with_exam_column
from timetabler.tables.reading.contact_columns import lists_students
from timetabler.tables.reading.enrolment_shapes import settle_shape, shows_enrolments
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import LaterTable, Readable
from timetabler.tables.reading.result import Reading, Unsettled
from timetabler.tables.reading.sources import Source, filled_sheets, open_source
from timetabler.tables.table import Table, TableError

_LIKENESS = 0.8  # of a heading with a slip of the finger to the one that was meant


def is_misnamed_file(schema: Readable, data: bytes, name: str) -> bool:
    """Return whether a file is named after a later table that none of its sheets is meant for."""
    table = mapping.named_table(name, schema.tables)
    if table not in schema.guesser.later_tables:
        return False
    if not data.strip():
        return True
    visible, _ = filled_sheets(data, name)
    sheets: list[str | None] = list(visible)
    for sheet in sheets or [None]:
        reading = Reading(name, table, Choices(sheet=sheet))
        try:
            source = open_source(reading, data)
        except (TableError, Unsettled):
            return False  # there is no telling, so the fault is reported
        if not is_misnamed(schema, reading, source):
            return False
    return True


def is_misnamed(schema: Readable, reading: Reading, source: Source) -> bool:
    """Return whether the reading's table is a later one, which the file is plainly not."""
    if reading.table is None or reading.table not in schema.guesser.later_tables:
        return False
    table, later = schema.tables[reading.table], schema.guesser.later_tables[reading.table]
    trial = Reading(reading.name, reading.table, reading.choices)  # whose questions are not asked
    try:
        if table.holds_enrolments:
            return not _holds_enrolments(trial, source, table)
        return not _is_meant_for(Frame(trial, source), table, later)
    except Unsettled:
        return True  # no line has a known heading
    except TableError:
        return False


def _is_meant_for(frame: Frame, table: Table, later: LaterTable) -> bool:
    """A file is meant for a table if it has the columns needed, or none but the table's own."""
    if not frame.header_row:
        return frame.width > 1 and all(
            any(mapping.can_hold(frame, at, table.column(name)) for at in range(frame.width))
            for name in table.required
        )
    if any(mapping.best(frame, meaning) for meaning in later.never_has):
        return False
    found, others = _sorted_headings(frame, table)
    has_enough = not later.needs_one_of or not found.isdisjoint(later.needs_one_of)
    return not others or (has_enough and found.issuperset(table.required))


def _sorted_headings(frame: Frame, table: Table) -> tuple[set[str], list[str]]:
    """Return the table's columns that the file has, even if misspelt, and its other headings."""
    columns = mapping.guess_columns(frame, table)
    used = mapping.used_columns(columns)
    names = [column.name for column in table.columns]
    found, others = set(columns), []
    for at, heading in enumerate(frame.headings):
        if heading and at not in used:
            meant = get_close_matches(heading.lower(), names, n=1, cutoff=_LIKENESS)
            found.update(meant)
            if not meant:
                others.append(heading)
    return found, others


def _holds_enrolments(trial: Reading, source: Source, table: Table) -> bool:
    if bare_shape(trial, source):
        return True
    frame = Frame(trial, with_exam_column(trial, source))
    if shows_enrolments(frame) or (lists_students(frame) and mapping.exam_columns(frame)):
        return True
    if frame.header_row and not _sorted_headings(frame, table)[1]:
        return True
    if not lists_students(frame) and mapping.best(frame, "instructor"):
        return False
    if not mapping.best(frame, "student") and any(map(_is_not_of_enrolments, frame.headings)):
        return False
    try:
        settle_shape(frame, table)
    except Unsettled:
        return trial.questions[-1].topic != "columns"
    except TableError:
        return False
    return True


def _is_not_of_enrolments(heading: str) -> bool:
    meanings = headings.meanings(heading)
    return bool(meanings) and meanings.keys().isdisjoint(("exam", "subject", "number", "name"))
