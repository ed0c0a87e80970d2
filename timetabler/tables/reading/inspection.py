"""The one reader of tables, for uploads and the command line."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import msgspec

from timetabler.kinds.exams.tables import NEEDED, TABLES
from timetabler.tables.reading import mapping
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.enrolment_shapes import settle_layout
from timetabler.tables.reading.enrolments import read_enrolments
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import fields
from timetabler.tables.reading.result import Enrolments, Reading, Unsettled
from timetabler.tables.reading.rows import read_rows, settle_columns
from timetabler.tables.reading.sources import open_source
from timetabler.tables.table import Row, Table, TableError

__all__ = ["fields", "inspect_file", "preview_file", "read_described"]


def inspect_file(
    data: bytes,
    name: str,
    table: str | None = None,
    choices: Choices | None = None,
    progress: Callable[[float], None] | None = None,
    tables: Mapping[str, Table] = TABLES,
) -> Reading:
    """Read a file as far as possible. Bad input never raises: see `errors` and `questions`.

    `progress` is called now and then with the fraction done. To use a remembered mapping, take
    the signature from `preview_file`, which is quick, and pass `choices.remembered()` here.
    Answering a question may bring up another.
    """
    reading = Reading(name, table, choices or Choices())
    with _reporting(reading):
        frame, described = _framed(reading, data, tables)
        part = (lambda done: progress(0.8 * done)) if progress else None
        if described.name == "enrolments":
            settle_layout(frame)
            read_enrolments(frame, part)
        else:
            settle_columns(frame, described)
            read_rows(frame, described, part)
        if frame.source.doubt and not _is_ascii(reading.rows):
            reading.questions.append(frame.source.doubt)
        if reading.ready and not reading.rows and described.name in NEEDED:
            left_out = "that count" if any(reading.values.values()) else "under the headings"
            reading.error(None, f"there are no {described.name} {left_out}.")
    if progress:
        progress(1)
    return reading


def preview_file(
    data: bytes,
    name: str,
    table: str | None = None,
    choices: Choices | None = None,
    tables: Mapping[str, Table] = TABLES,
) -> Reading:
    """Only the table, signature, sheets, headings and samples, without reading every row."""
    reading = Reading(name, table, choices or Choices())
    with _reporting(reading):
        _framed(reading, data, tables)
    return reading


def read_described(table: Table, data: bytes, name: str) -> Sequence[Row]:
    """Read a table that is no part of a plan. Raises TableError."""
    reading = Reading(name, table.name)
    with _reporting(reading):
        frame = Frame(reading, open_source(reading, data))
        settle_columns(frame, table)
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


def _framed(reading: Reading, data: bytes, tables: Mapping[str, Table]) -> tuple[Frame, Table]:
    reading.table = reading.table or mapping.named_table(reading.name, tables)
    if reading.table and reading.table not in tables:
        raise TableError(reading.name, None, f"the table is none of {', '.join(tables)}.")
    frame = Frame(reading, open_source(reading, data))
    table = reading.table or mapping.named_table(reading.choices.sheet or "", tables)
    if not table:
        table = (
            mapping.guess_table(frame) if tables is TABLES else mapping.closest_table(frame, tables)
        )
    reading.table, names = table, fields(table, tables)
    columns = {name: at for name, at in reading.choices.columns.items() if name in names}
    reading.choices = msgspec.structs.replace(reading.choices, columns=columns)
    return frame, tables[table]


def _is_ascii(rows: Sequence[Row]) -> bool:
    if isinstance(rows, Enrolments):
        return repr([set(rows.students), set(rows.exams), rows.details]).isascii()
    return all(repr(row.values).isascii() for row in rows)
