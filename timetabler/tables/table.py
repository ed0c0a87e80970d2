"""How a kind of plan describes its tables to the reader."""

from collections.abc import Callable, Container, Hashable
from dataclasses import dataclass
from typing import Any

from solver.core.errors import ProblemError
from solver.core.words import singular_of

Values = dict[str, Any]
Line = tuple[int, list[str]]  # a row's cells, and the line on which it starts


class TableError(ProblemError):
    """A fault in a table. `line` is None when it concerns the whole file."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(f"{file}, line {line}: {cause}" if line else f"{file}: {cause}")
        self.file, self.line, self.cause = file, line, cause


@dataclass(frozen=True, slots=True)
class Row:
    """`values` has a typed value for every column of the table, present in the file or not."""

    line: int
    values: dict[str, Any]
    file: str = "table"
    blank: frozenset[str] = frozenset()  # the columns that hold their default for want of a cell

    def error(self, cause: str) -> TableError:
        return TableError(self.file, self.line, cause)

    def must_know(self, what: str, code: str, known: Container[str]) -> None:
        if code not in known:
            raise self.error(f"there is no {what} {code} in this plan.")


@dataclass(frozen=True, slots=True)
class Column:
    """`parse` raises ValueError with the remedy. A blank optional cell holds `default`.

    In a schema, its codes are those of the table that it `refers` to, unless it is `loose`. An
    `essential` list may not lose its last code to a deletion.
    """

    name: str
    parse: Callable[[str], Any]
    required: bool = False
    default: Any = None
    refers: str | Callable[[Values], str] = ""
    loose: bool = False
    essential: bool = False
    about: str = ""

    def target(self, values: Values) -> str:
        return self.refers if isinstance(self.refers, str) else self.refers(values)


@dataclass(frozen=True, slots=True)
class Table:
    """Rows that agree in the `key` columns must agree in all, and only the first is kept.

    `check` raises for faults that span cells or rows.
    """

    name: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    check: Callable[[list[Row]], None] | None = None
    about: str = ""

    @property
    def one(self) -> str:
        return singular_of(self.name)

    @property
    def required(self) -> list[str]:
        return [column.name for column in self.columns if column.required]


def key_of(table: Table, values: Values) -> Hashable:
    """A table without a key tells its rows apart by all of their cells."""
    if len(table.key) == 1:
        return values[table.key[0]]
    return tuple(values[name] for name in table.key or (each.name for each in table.columns))
