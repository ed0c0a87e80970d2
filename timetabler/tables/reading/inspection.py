"""The one reader of tables, for uploads and the command line."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import msgspec

from timetabler.tables.reading import mapping
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.enrolment_shapes import settle_shape
from timetabler.tables.reading.enrolments import read_enrolments
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import Guesser, Readable
from timetabler.tables.reading.result import Enrolments, Reading, Unsettled
from timetabler.tables.reading.rows import read_rows, settle_columns
from timetabler.tables.reading.sources import open_source
from timetabler.tables.table import Row, Table, TableError

ROWS_SHARE = 0.8  # of the progress, for going through the rows


def inspect_file(
    schema: Readable,
    data: bytes,
    name: str,
    *,
    table: str | None = None,
    choices: Choices | None = None,
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """Read a file as far as possible. Bad input never raises: see `errors` and `questions`.

    `progress` is called now and then with the fraction done. To use a remembered mapping, take
    the signature from `preview_file`, which is quick, and pass `choices.remembered()` here.
    Answering a question may bring up another.
    """

    def rows_done(fraction: float) -> None:
        if progress:
            progress(ROWS_SHARE * fraction)

    reading = Reading(name, table, choices or Choices())
    with _reporting(reading):
        frame, described = _find_table(schema, reading, data)
        if described.name == mapping.ENROLMENTS.name:
            settle_shape(frame, described)
            read_enrolments(frame, described, rows_done)
        else:
            settle_columns(frame, described, schema.guesser)
            read_rows(frame, described, rows_done)
        if frame.source.doubt and not _is_ascii(reading.rows):
            reading.questions.append(frame.source.doubt)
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
) -> Reading:
    """Find only the table, signature, sheets, headings and samples, without reading every row."""
    reading = Reading(name, table, choices or Choices())
    with _reporting(reading):
        _find_table(schema, reading, data)
    return reading


def read_described(table: Table, data: bytes, name: str) -> Sequence[Row]:
    """Read a table that is no part of a plan. Raises TableError."""
    reading = Reading(name, table.name)
    with _reporting(reading):
        frame = Frame(reading, open_source(reading, data))
        settle_columns(frame, table, Guesser())
        read_rows(frame, table)
    reading.must_be_ready()
    return reading.rows


@contextmanager
def _reporting(reading: Reading) -> Iterator[None]:
    try:
        yield
    except TableError as error:
        reading.error(error.line, error.cause)
    except Unsettled:
        pass
    for problems in (reading.errors, reading.warnings):
        problems.sort(key=lambda problem: problem.line or 0)


def _find_table(schema: Readable, reading: Reading, data: bytes) -> tuple[Frame, Table]:
    """Open the file, and tell its table from a choice, its name, its sheet or its headings."""
    tables = schema.tables
    reading.table = reading.table or mapping.named_table(reading.name, tables)
    if reading.table and reading.table not in tables:
        raise TableError(reading.name, None, f"the table is none of {', '.join(tables)}.")
    frame = Frame(reading, open_source(reading, data))
    reading.table = (
        reading.table
        or mapping.named_table(reading.choices.sheet or "", tables)
        or schema.guesser.table(frame, tables)
    )
    table = tables[reading.table]
    columns = mapping.chosen_columns(frame, table)
    reading.choices = msgspec.structs.replace(reading.choices, columns=columns)
    return frame, table


def _is_ascii(rows: Sequence[Row]) -> bool:
    if isinstance(rows, Enrolments):
        return repr([set(rows.students), set(rows.exams), rows.details]).isascii()
    return all(repr(row.values).isascii() for row in rows)
