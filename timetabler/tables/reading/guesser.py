"""The guesses about a file that depend on the kind of plan."""

from collections.abc import Mapping
from typing import NoReturn, Protocol

from timetabler.tables.reading import mapping
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Table


class Guesser:
    """Guesses from the tables' descriptions alone. A kind that knows more overrides these."""

    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        """Return the one table whose needed columns are there, and that has most of the others."""
        counts = {name: _columns_found(frame, table) for name, table in tables.items()}
        likeliest = [name for name, count in counts.items() if count == max(counts.values())]
        if len(likeliest) == 1:
            return likeliest[0]
        return ask_for_table(frame, tables)

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        """Improve on the columns that were found by their headings."""
        return found


class Readable(Protocol):
    """What the reader needs to know about a kind of plan. A `Schema` is one."""

    @property
    def tables(self) -> Mapping[str, Table]: ...

    @property
    def guesser(self) -> Guesser: ...


def ask_for_table(frame: Frame, tables: Mapping[str, Table]) -> NoReturn:
    options = (Option(table.capitalize(), table=table) for table in tables)
    frame.reading.ask("table", "the headings do not show which table this is.", *options)
    raise Unsettled


def _columns_found(frame: Frame, table: Table) -> int:
    """Count the table's columns that the file has, or give 0 if it lacks a needed one."""
    if table.name == mapping.ENROLMENTS.name:
        table = mapping.ENROLMENTS
    found = {
        column.name
        for column in table.columns
        if any(mapping.best(frame, meaning) for meaning in (column.name, *column.stand_ins))
    }
    return len(found) if found.issuperset(table.required) else 0
