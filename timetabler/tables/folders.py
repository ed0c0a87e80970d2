"""A plan as a folder with a file for each table, as the command line reads and writes it."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from timetabler import registry
from timetabler.tables.linking import link
from timetabler.tables.reading.files import TABLE_SUFFIXES, read_file
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.reading.mapping import named_table
from timetabler.tables.schema import FileRows, P, Schema, Warn, all_schemas, schema_named, schema_of
from timetabler.tables.table import Row, Table, TableError
from timetabler.tables.writer import write_table


def _ignore(warning: str) -> None:
    pass


def schema_in(folder: Path) -> Schema:
    """Return the first kind that finds a needed table there which no other kind has.

    Failing that, it is the first that finds all of its needed tables, since kinds may share them.
    """
    schemas = all_schemas()
    for schema in schemas:
        others = {name for other in schemas if other is not schema for name in other.tables}
        files = table_files(folder, schema.tables)
        if any(files[name].exists() for name in schema.needed if name not in others):
            return schema
    for schema in schemas:
        files = table_files(folder, schema.tables)
        if all(files[name].exists() for name in schema.needed):
            return schema
    return schema_named(registry.DEFAULT_KIND)


def table_files(folder: Path, tables: Mapping[str, Table]) -> dict[str, Path]:
    """Return the file of each table, or the CSV file that it would be if it is absent."""
    found: dict[str, Path] = {}
    for file in sorted(folder.glob("*")):
        table = named_table(file.name, tables) if file.suffix.lower() in TABLE_SUFFIXES else None
        if table and found.setdefault(table, file) != file:
            raise TableError(str(file), None, f"{found[table].name} holds {table} too. Keep one.")
    return {table: found.get(table, folder / f"{table}.csv") for table in tables}


def read_folder(schema: Schema[P], folder: Path, warn: Warn = _ignore) -> P:
    files = table_files(folder, schema.tables)
    for name in schema.needed:
        if not files[name].exists():
            needed = " and ".join(f"{each}.csv" for each in schema.needed)
            cause = f"the file is missing. A plan needs at least {needed}."
            raise TableError(str(files[name]), None, cause)
    rows = {
        name: read_table(schema, name, read_file(file), str(file), warn)
        for name, file in files.items()
        if file.exists()
    }
    return join_tables(schema, rows, warn)


def read_table(
    schema: Schema, table: str, data: bytes, name: str, warn: Warn = _ignore
) -> Sequence[Row]:
    """Read one file. Raises TableError for the first open question or error."""
    reading = inspect_file(schema, data, name, table=table)
    reading.must_be_ready()
    for warning in reading.warnings:
        warn(str(TableError(name, warning.line, warning.message)))
    return schema.own_rows(table, reading.rows)


def join_tables(schema: Schema[P], rows: FileRows, warn: Warn = _ignore) -> P:
    """Make the problem. A code that refers to nothing is reported with its file and line."""
    if schema.fold_in:
        rows = schema.fold_in(rows, warn)
    return schema.problem(link(schema, rows))


def write_folder(problem: P, folder: Path) -> None:
    schema = schema_of(problem)
    for name, rows in schema.rows(problem).items():
        if rows:
            (folder / f"{name}.csv").write_bytes(write_table(schema.tables[name], rows))
