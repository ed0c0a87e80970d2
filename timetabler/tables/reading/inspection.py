"""The one reader of tables, for uploads and the command line."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import msgspec

from timetabler.tables.contacts import CONTACTS, Keep
from timetabler.tables.reading import contact_columns, mapping
from timetabler.tables.reading.bare_lists import bare_shape
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.class_lists import with_exam_column
from timetabler.tables.reading.contacts import read_beside_rows, read_list_of_people
from timetabler.tables.reading.enrolment_shapes import settle_shape, shows_enrolments
from timetabler.tables.reading.enrolments import read_bare_lists, read_enrolments
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import (
    Readable,
    guess_table,
    offering_other_tables,
    table_of_own_report,
)
from timetabler.tables.reading.later_tables import is_misnamed
from timetabler.tables.reading.result import Contacts, Enrolments, Reading, Unsettled
from timetabler.tables.reading.rows import read_rows, settle_columns
from timetabler.tables.reading.sources import Source, open_source
from timetabler.tables.reading.unread import unread_columns, warn_of_unread
from timetabler.tables.table import Row, Table, TableError

ROWS_SHARE = 0.8  # of the progress, for going through the rows
_ENROLMENTS = mapping.ENROLMENTS.name


def inspect_file(
    schema: Readable,
    data: bytes,
    name: str,
    *,
    table: str | None = None,
    choices: Choices | None = None,
    progress: Callable[[float], None] | None = None,
    name_other_sheets: bool = True,
    keep: Keep | None = None,
) -> Reading:
    """Read a file as far as possible. Bad input never raises: see `errors` and `questions`.

    `progress` is called now and then with the fraction done. To use a remembered mapping, take
    the signature from `preview_file`, which is quick, and pass `choices.remembered()` here.
    Answering a question may bring up another. With `keep`, people's names and addresses are
    looked for too, and the file may be one of CONTACTS.
    """

    def rows_done(fraction: float) -> None:
        if progress:
            progress(ROWS_SHARE * fraction)

    reading = Reading(name, table, choices or Choices())
    with reporting(reading):
        source = _open(schema, reading, data)
        if _holds_bare_lists(schema, reading, source):
            described = schema.tables[str(reading.table)]
            read_bare_lists(reading, source, described)
        else:
            frame, described = _find_table(schema, reading, source, with_contacts=bool(keep))
            if keep and described is CONTACTS:
                read_list_of_people(frame, keep)
            elif described.holds_enrolments:
                with offering_other_tables(frame, schema):
                    settle_shape(frame, described)
                read_enrolments(frame, described, rows_done)
            else:
                with offering_other_tables(frame, schema):
                    settle_columns(frame, described, schema.guesser)
                read_rows(frame, described, schema.guesser, rows_done)
                _settle_implied(reading, schema.tables)
            if keep and described.name in schema.tables_with_contacts:
                read_beside_rows(frame, schema.tables_with_contacts[described.name], keep)
            reading.unread_columns = unread_columns(frame)
        if not name_other_sheets:  # the caller goes through them itself
            reading.unread_sheets = []
        warn_of_unread(reading)
        if source.doubt and not (_is_ascii(reading.rows) and _is_all_ascii(reading.contacts)):
            reading.questions.append(source.doubt)
        if reading.ready and not reading.rows and not described.may_be_empty:
            left_out = "that count" if any(reading.values.values()) else "under the headings"
            reading.error(None, f"there are no {described.name} {left_out}.")
    if progress:
        progress(1)
    return reading


def preview_file(
    schema: Readable,
    data: bytes,
    name: str,
    *,
    table: str | None = None,
    choices: Choices | None = None,
    with_contacts: bool = False,
) -> Reading:
    """Find only the table, signature, sheets, headings and samples, without reading every row."""
    reading = Reading(name, table, choices or Choices())
    with reporting(reading):
        source = _open(schema, reading, data)
        if not _holds_bare_lists(schema, reading, source):
            _find_table(schema, reading, source, with_contacts=with_contacts)
    return reading


@contextmanager
def reporting(reading: Reading) -> Iterator[None]:
    """Note on the reading whatever stops it, and put its problems in the order of their lines."""
    try:
        yield
    except TableError as error:
        reading.error(error.line, error.cause)
    except Unsettled:
        pass
    for problems in (reading.errors, reading.warnings):
        problems.sort(key=lambda problem: problem.line or 0)


def _open(schema: Readable, reading: Reading, data: bytes) -> Source:
    """Open the file, and take its table from a choice, its name or its sheet's name."""
    tables = schema.tables
    if _ENROLMENTS in tables:
        reading.taken = tables[_ENROLMENTS].columns[1].name
    is_stated = bool(reading.table)
    reading.table = reading.table or mapping.named_table(reading.name, tables)
    if reading.table and reading.table not in (*tables, CONTACTS.name):
        raise TableError(reading.name, None, f"the table is none of {', '.join(tables)}.")
    source = open_source(reading, data)
    reading.table = reading.table or mapping.named_table(reading.choices.sheet or "", tables)
    if not is_stated and is_misnamed(schema, reading, source):
        reading.table = None
    if reading.table is None and reading.choices.shape and _ENROLMENTS in tables:
        reading.table = _ENROLMENTS  # no other table has shapes
    return schema.guesser.reshaped(reading, source)


def _may_hold_enrolments(schema: Readable, reading: Reading) -> bool:
    return mapping.holds_enrolments(reading.table or _ENROLMENTS, schema.tables)


def _holds_bare_lists(schema: Readable, reading: Reading, source: Source) -> bool:
    if not _may_hold_enrolments(schema, reading):
        return False
    shape = bare_shape(reading, source)
    if shape:
        reading.table = reading.table or _ENROLMENTS
        reading.chose(shape=shape)
    return shape is not None


def _find_table(
    schema: Readable, reading: Reading, source: Source, *, with_contacts: bool
) -> tuple[Frame, Table]:
    """Find the headings, and tell the table from them if it is not known yet."""
    tables = schema.tables
    if _may_hold_enrolments(schema, reading):
        source = with_exam_column(reading, source)
    frame = Frame(reading, source)
    if reading.table is None:
        reading.table = table_of_own_report(frame, schema)
    if reading.table is None and with_contacts and _holds_contacts(schema, frame):
        reading.table = CONTACTS.name
    if reading.table is None and _ENROLMENTS in tables and shows_enrolments(frame):
        reading.table = _ENROLMENTS
    reading.table = reading.table or guess_table(frame, schema)
    table = CONTACTS if reading.table == CONTACTS.name else tables[reading.table]
    columns = mapping.chosen_columns(frame, table)
    reading.choices = msgspec.structs.replace(reading.choices, columns=columns)
    return frame, table


def _holds_contacts(schema: Readable, frame: Frame) -> bool:
    """Where a kind has a table of its staff, a list of them is that table."""
    if contact_columns.is_export(frame.headings):
        return True
    tables = schema.tables_of_people.keys()
    of_students = {name for name in tables if schema.tables[name].holds_enrolments}
    is_of_its_students = of_students and contact_columns.lists_students(frame)
    if tables - of_students and not is_of_its_students:
        return False
    return contact_columns.lists_only_people(frame)


def _settle_implied(reading: Reading, tables: Mapping[str, Table]) -> None:
    """Check and count the rows that the file adds to other tables."""
    for name, implied in reading.implied.items():
        table = tables[name]
        reading.implied[name] = rows = table.missing([], [row.only(table) for row in implied])
        if table.check:
            table.check(rows)
        reading.counts[name] = len(set(table.codes_of(row.values for row in rows))) or len(rows)


def _is_all_ascii(contacts: Contacts | None) -> bool:
    return contacts is None or repr([contacts.names, contacts.addresses]).isascii()


def _is_ascii(rows: Sequence[Row]) -> bool:
    if isinstance(rows, Enrolments):
        return repr([set(rows.students), set(rows.exams), rows.details]).isascii()
    return all(repr(row.values).isascii() for row in rows)
