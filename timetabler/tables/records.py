"""Between a table's rows and the solver's records, wherever a column matches a field."""

from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from timetabler.tables.table import Table, Values

Record = TypeVar("Record")


def record_of(record_type: type[Record], table: Table, values: Values, **given: Any) -> Record:
    """Make a record from a row. `given` has the fields that no column holds as they are."""
    wanted = _field_names(record_type)  # type: ignore[arg-type]
    taken = {
        column.attribute: values[column.name]
        for column in table.columns
        if column.attribute in wanted
    }
    return record_type(**(taken | given))


def row_of(record: object, table: Table, **given: Any) -> Values:
    """Make a row from a record. `given` has the columns that no field holds as they are."""
    taken = {
        column.name: getattr(record, column.attribute, column.default) for column in table.columns
    }
    return taken | given


@cache
def _field_names(record_type: type) -> frozenset[str]:
    return frozenset(field.name for field in fields(record_type))
