"""A plan as a folder of tables, as the command line reads and writes it."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic

from solver.core.errors import ProblemError
from timetabler.tables import codes
from timetabler.tables.folder_choice import choose_parts
from timetabler.tables.folder_parts import Answers, Part
from timetabler.tables.linking import guesses, link
from timetabler.tables.matching import unmatched
from timetabler.tables.reading.result import Enrolments
from timetabler.tables.schema import FileRows, P, Schema, Warn, schema_of
from timetabler.tables.table import Row, Table, TableError
from timetabler.tables.writer import write_table


@dataclass(frozen=True)
class Folder(Generic[P]):
    """A folder's problem, and the files that it was read from."""

    problem: P
    files: list[Path]


def _ignore(warning: str) -> None:
    pass


def read_folder(schema: Schema[P], folder: Path, warn: Warn = _ignore) -> P:
    return open_folder(schema, folder, warn, Answers()).problem


def open_folder(
    schema: Schema[P], folder: Path, warn: Warn, answers: Answers, aside: Collection[Path] = ()
) -> Folder[P]:
    """Read the folder's tables, and name every file that is not read, but for those `aside`."""
    parts = choose_parts(schema, folder, warn, answers, aside)
    try:
        problem = _join_parts(schema, parts, warn)
    except ProblemError as error:
        problem = _join_without_strays(schema, parts, error, warn)
    return Folder(problem, [part.path for part in parts])


def _join_without_strays(
    schema: Schema[P], parts: list[Part], error: ProblemError, warn: Warn
) -> P:
    """Leave out a file that nobody asked for and that does not fit the others, or else raise."""
    strays = [part for part in parts if not part.is_wanted and part.table not in schema.needed]
    trials = [[part] for part in reversed(strays)]
    if len(strays) > 1:
        trials.append(strays)
    for left_out in trials:
        try:
            problem = _join_parts(schema, [part for part in parts if part not in left_out], warn)
        except ProblemError:
            continue
        for part in left_out:
            warn(f"{part.name} is not read: as {part.table}, it does not fit the plan. {error}")
        return problem
    raise error


def _join_parts(schema: Schema[P], parts: list[Part], warn: Warn) -> P:
    """Make the problem. Nothing is said of the parts unless it can be made."""
    warnings = []
    by_table: dict[str, list[Sequence[Row]]] = {}
    for part in parts:
        table = str(part.table)
        by_table.setdefault(table, []).append(schema.own_rows(table, part.reading.rows))
        if not part.is_wanted:
            warnings.append(f"{part.name} is read as the {table}.")
        for warning in part.reading.warnings:
            warnings.append(str(TableError(part.name, warning.line, warning.message)))
    rows = {name: _joined(schema.tables[name], files) for name, files in by_table.items()}
    for part in parts:
        for name, implied in part.reading.implied.items():
            held = rows.get(name, ())
            rows[name] = [*held, *schema.tables[name].missing(held, implied)]
    problem = join_tables(schema, rows, warnings.append)
    for message in warnings:
        warn(message)
    return problem


def _joined(table: Table, files: list[Sequence[Row]]) -> Sequence[Row]:
    """Return the rows of several files as one table. A row that is in two counts once."""
    if len(files) == 1:
        return files[0]
    if bulk := [rows for rows in files if isinstance(rows, Enrolments)]:
        return _joined_enrolments(bulk)
    kept: dict[Hashable, Row] = {}
    for rows in files:
        for row in rows:
            key = table.key_of(row.values)
            first = kept.setdefault(key, row)
            if first.values != row.values:
                raise row.error(f"{key} is also in {first.file}, line {first.line}, and differs.")
    return list(kept.values())


def _joined_enrolments(files: list[Enrolments]) -> Enrolments:
    """A code keeps the spelling that it has in the first file to name it."""
    students: dict[str, str] = {}
    exams: dict[str, str] = {}

    def respelt(column: Sequence[str], spellings: dict[str, str]) -> list[str]:
        meant = {code: spellings.setdefault(codes.key(code), code) for code in set(column)}
        return [meant[code] for code in column]

    joined = Enrolments(files[0].file, lines=[line for each in files for line in each.lines])
    for each in files:
        joined.students += respelt(each.students, students)
        joined.exams += respelt(each.exams, exams)
        for exam, details in each.details.items():
            code = exams[codes.key(exam)]
            joined.details[code] = details | joined.details.get(code, {})
    return joined


def join_tables(schema: Schema[P], rows: FileRows, warn: Warn = _ignore) -> P:
    """Make the problem. A code that refers to nothing is reported with its file and line."""
    if schema.join_enrolments:
        rows = schema.join_enrolments(rows, warn)
    tables = link(schema, rows)
    as_read = {name: [row.values for row in rows.get(name, ())] for name in schema.row_tables}
    for warning in (*guesses(schema, as_read), *unmatched(schema.matches, tables)):
        warn(warning)
    return schema.problem(tables)


def write_folder(problem: P, folder: Path) -> None:
    schema = schema_of(problem)
    for name, rows in schema.rows(problem).items():
        if rows:
            (folder / f"{name}.csv").write_bytes(write_table(schema.tables[name], rows))
