"""Short ways to the kinds' schemas and stored problems."""

from pathlib import Path

from timetabler.tables import folders
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.schema import all_schemas

SCHEMAS = {schema.kind: schema for schema in all_schemas()}
EXAMS = SCHEMAS["exams"]
OTHER_SCHEMAS = {kind: schema for kind, schema in SCHEMAS.items() if schema is not EXAMS}


def read_exams(folder, **more):
    return folders.read_folder(EXAMS, Path(folder), **more)


def read_table(schema, table, data, name):
    reading = inspect_file(schema, data, name, table=table)
    reading.must_be_ready()
    return schema.own_rows(table, reading.rows)


def limit_table(monkeypatch, name, most):
    monkeypatch.setitem(vars(EXAMS.tables[name]), "most", most)
