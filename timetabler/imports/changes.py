"""What an upload would do to a plan of any kind, and how that is put to the user."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import time
from typing import Any

from timetabler.imports.sources import ReadFile
from timetabler.plans.wording import count
from timetabler.tables.table import Row, Table, Values, key_of

EXAMPLES = 3

Keyed = dict[Hashable, Values]


@dataclass
class Tally:
    count: int = 0
    examples: list[str] = field(default_factory=list)

    def add(self, example: str, count: int = 1) -> None:
        self.count += count
        if len(self.examples) < EXAMPLES:
            self.examples.append(example)

    @property
    def more(self) -> int:
        return self.count - len(self.examples)


@dataclass
class Change:
    """`total` is how many rows the table will have."""

    table: str
    total: int
    added: Tally = field(default_factory=Tally)
    removed: Tally = field(default_factory=Tally)
    changed: Tally = field(default_factory=Tally)

    @property
    def tallies(self) -> tuple[Tally, ...]:
        return self.added, self.removed, self.changed


@dataclass
class Preview:
    """`effects` say what happens beyond the tables, and `refusal` why the files do not fit."""

    revision: int
    files: list[ReadFile]
    changes: list[Change] = field(default_factory=list)
    effects: list[str] = field(default_factory=list)
    refusal: str = ""

    @property
    def used(self) -> list[ReadFile]:
        return [file for file in self.files if not file.source.left_out]

    @property
    def removals(self) -> list[str]:
        return [
            count(each.removed.count, each.table) for each in self.changes if each.removed.count
        ]

    @property
    def unsettled(self) -> list[str]:
        return [file.source.name for file in self.used if not file.reading.ready]


def defaults(table: Table) -> Values:
    return {column.name: column.default for column in table.columns}


def overlay(table: Table, held: Keyed, rows: Sequence[tuple[Row, set[str]]], adds: bool) -> Keyed:
    """The table after an upload. Each row comes with the names of the columns that its file has.

    A row that the plan holds keeps its values in the other columns.
    """
    after = dict(held) if adds else {}
    first: dict[Hashable, Row] = {}
    for row, columns in rows:
        key = key_of(table, row.values)
        given = {name: row.values[name] for name in defaults(table) if name in columns}
        earlier = first.setdefault(key, row)
        if earlier.values != row.values:
            raise row.error(f"{key} is also in {earlier.file}, line {earlier.line}, and differs.")
        after[key] = held.get(key, row.values) | given
    return after


def compare(table: Table, held: Mapping[Hashable, Values], after: Keyed) -> Change:
    change = Change(table.name, len(after))
    for key, values in after.items():
        if key not in held:
            change.added.add(shown(key))
        elif differences := [
            f"{name.replace('_', ' ')} {shown(held[key][name])} → {shown(values[name])}"
            for name in defaults(table)
            if held[key][name] != values[name]
        ]:
            change.changed.add(f"{shown(key)}: {', '.join(differences)}")
    for key in held:
        if key not in after:
            change.removed.add(shown(key))
    return change


def shown(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case None | "" | ():
            return "none"
        case tuple():
            return " ".join(shown(each) for each in value if each not in (None, "", ()))
        case time():
            return f"{value:%H:%M}"
    return str(value)
