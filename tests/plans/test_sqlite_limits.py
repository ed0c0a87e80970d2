"""What an SQLite that is older, or built with the default limits, allows."""

import sqlite3

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.plans.pages import problem
from timetabler.kinds.exams.enrolling import change_enrolments
from timetabler.plans.kinds import all_kinds, kind_of

MOST_VARIABLES = 999


@pytest.fixture
def old_sqlite(db, monkeypatch):
    """As Django sets itself up for SQLite 3.34. Yields the statements that were run."""
    if connection.vendor == "sqlite":
        monkeypatch.setattr(connection.features, "can_return_columns_from_insert", False)
        monkeypatch.setattr(type(connection.features), "can_return_rows_from_bulk_insert", False)
        limit = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, MOST_VARIABLES)
    with CaptureQueriesContext(connection) as statements:
        yield statements
    if connection.vendor == "sqlite":
        connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, limit)


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.name)
def test_a_table_is_replaced_whatever_its_size(institution, old_sqlite, kind):
    plan = institution.plans.create(name="Large", kind=kind.name)
    table = next(table for table in kind.schema.row_tables.values() if len(table.key) == 1)
    sample = kind.schema.rows(kind.schema.sample())[table.name][0]
    for prefix in "AB":
        rows = [sample | {table.key[0]: f"{prefix}{n}"} for n in range(MOST_VARIABLES + 1)]
        with plan.changing():
            kind.storage.store(plan, {table.name: rows})
        assert table.codes_of(kind_of(plan).storage.load(plan)[table.name]) == table.codes_of(rows)


def test_enrolments_are_stored_without_returning(plan, old_sqlite):
    with plan.changing():
        change_enrolments(plan, {"ART1": ["new", "s5"], "BIO1": ["new"]})
    assert len(problem(plan).sittings["new"]) == 2
    inserts = [each["sql"] for each in old_sqlite if "plans_student" in each["sql"]]
    assert inserts
    assert [sql for sql in inserts if "RETURNING" in sql] == []
