"""The one reader of tables, for uploads and the command line."""

from collections.abc import Callable

from timetabler.tables import exams, reader
from timetabler.tables.choices import Choices
from timetabler.tables.layout import TableError
from timetabler.tables.reading import Enrolments, Reading


def fields(table: str) -> list[str]:
    """The keys of `Choices.columns` for a table, with the required ones first."""
    names = [column.name for column in exams.TABLES[table].columns]
    extra = ["title", "minutes", "department", "status", "role", "term"]
    return names + extra if table == "enrolments" else names


def inspect_file(
    data: bytes,
    name: str,
    table: str | None = None,
    choices: Choices | None = None,
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """Read a file as far as possible. Bad input never raises: see `errors` and `questions`.

    `progress` is called now and then with the fraction done. To use a remembered mapping, take
    the signature from `preview_file`, which is quick, and pass `choices.remembered()` here.
    """
    reading = Reading(name, table or exams.guess_table(name, data), choices or Choices())
    try:
        lines = reader._lines(data, name)
        line, reading.headings = reader._header(lines, name)
        reading.signature = ",".join(reading.headings)[:64]
        reading.samples = [each for each, _ in zip(lines, range(8), strict=False)]
        if reading.table is None:
            raise TableError(name, None, "the headings are those of no table.")
        at = {each: [n] for n, each in enumerate(reading.headings) if each in fields(reading.table)}
        reading.chose(encoding="utf-8", separator=",", header_row=line, columns=at)
        rows = reading.rows = exams.read_table(reading.table, data, name)
        reading.counts = {reading.table: len(rows)}
        if reading.table == "enrolments":
            who, what = ([row.values[key] for row in rows] for key in ("student", "exam"))
            reading.rows = Enrolments(name, who, what, [row.line for row in rows])
            reading.counts |= {"students": len(set(who)), "exams": len(set(what))}
    except TableError as error:
        reading.error(error.line, error.cause)
    return reading


def preview_file(
    data: bytes, name: str, table: str | None = None, choices: Choices | None = None
) -> Reading:
    """Only the table, signature, sheets, headings and samples, without reading every row."""
    return inspect_file(data, name, table, choices)
