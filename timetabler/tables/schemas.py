"""The kinds of plan that schemas describe, and folders of their tables."""

from pathlib import Path
from typing import Any

from solver.classes.records import ClassProblem
from solver.rosters.records import RosterProblem
from solver.sections.records import SectionProblem
from timetabler.kinds.classes.schema import CLASSES
from timetabler.kinds.exams.schema import Warn, read_table, table_files
from timetabler.kinds.exams.tables import TABLES
from timetabler.kinds.rosters.schema import ROSTER
from timetabler.kinds.sections.schema import SECTIONS
from timetabler.tables.reading.files import read_file
from timetabler.tables.schema import Schema
from timetabler.tables.table import TableError
from timetabler.tables.writer import write_table

BY_PROBLEM = {ClassProblem: CLASSES, SectionProblem: SECTIONS, RosterProblem: ROSTER}
SCHEMAS = {schema.kind: schema for schema in BY_PROBLEM.values()}


def schema_of(problem: Any) -> Schema:
    return BY_PROBLEM[type(problem)]


def schema_in(folder: Path) -> Schema | None:
    """The kind that has a needed table of its own there. A folder with periods holds exams."""
    if table_files(folder)["periods"].exists():
        return None
    found = (
        schema
        for schema in SCHEMAS.values()
        for name in schema.needed
        if name not in TABLES and table_files(folder, schema.tables)[name].exists()
    )
    return next(found, None)


def read_folder(schema: Schema, folder: Path, warn: Warn) -> Any:
    files = table_files(folder, schema.tables)
    for name in (name for name in schema.needed if not files[name].exists()):
        raise TableError(str(files[name]), None, "the file is missing, and the plan needs it.")
    rows = {
        name: schema.own_rows(
            name, read_table(name, read_file(file), str(file), warn, schema.tables)
        )
        for name, file in files.items()
        if file.exists()
    }
    return schema.problem(schema.linked(rows))


def write_folder(problem: Any, folder: Path) -> None:
    schema = schema_of(problem)
    for name, rows in schema.rows(problem).items():
        if rows:
            (folder / f"{name}.csv").write_bytes(write_table(schema.tables[name], rows))
