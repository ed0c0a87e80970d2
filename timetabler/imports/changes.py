"""What an upload would do to a plan of any kind, and how that is put to the user."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import time
from typing import Any, NamedTuple

from solver.core.errors import ProblemError
from solver.core.findings import Finding
from solver.core.words import listed
from timetabler.imports.offers import Offer
from timetabler.imports.sources import ReadFile
from timetabler.imports.uses import Use
from timetabler.tables.reading.guesser import TIMETABLE
from timetabler.tables.table import Row, Table, TableError, Values
from timetabler.tables.times import day_name
from timetabler.wording import count

EXAMPLES = 3
# Removing this share of a table, or this many rows of it, must be confirmed.
MUCH_SHARE = 0.2
MUCH_ROWS = 500

# What the changes to these are called. They are no tables of the plan, and not in its history.
NAMES, ADDRESSES = "names", "addresses"

Keyed = dict[Hashable, Values]


class Fault(NamedTuple):
    """What is wrong and, if it has a place, where."""

    cause: str
    file: str | None = None
    line: int | None = None

    @classmethod
    def of(cls, error: ProblemError) -> "Fault":
        if isinstance(error, TableError):
            return cls(error.cause, error.file, error.line)
        return cls(str(error))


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

    @property
    def held(self) -> int:
        """How many rows the table has now."""
        return self.total - self.added.count + self.removed.count

    @property
    def removes_much(self) -> bool:
        removed = self.removed.count
        if not removed or self.table == "settings":  # a setting that goes has its usual value
            return False
        return removed >= MUCH_ROWS or removed / self.held >= MUCH_SHARE

    def in_words(self) -> str:
        """Return a sentence for the history, or a blank if nothing changes."""
        verbs = zip(self.tallies, ("added", "removed", "changed"), strict=True)
        done = [f"{tally.count:,} {verb}" for tally, verb in verbs if tally.count]
        return f"{self.table.capitalize()}: {', '.join(done)}." if done else ""


@dataclass
class Preview:
    """`effects` say what happens beyond the tables, and `refusal` why the files do not fit."""

    revision: int
    files: list[ReadFile]
    changes: list[Change] = field(default_factory=list)
    effects: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # of names that match nothing
    notes: list[str] = field(default_factory=list)  # of what is allowed, but may be a slip
    refusal: str = ""
    fault: Fault | None = None  # the refusal, with its place apart
    questions: list[Finding] = field(default_factory=list)  # which can wait until after the import
    uses: dict[str, Use] = field(default_factory=dict)  # for each uploaded table that has rows
    drafts: list[str] = field(default_factory=list)  # what each uploaded timetable would become
    offers: dict[str, Offer] = field(default_factory=dict)  # by name

    @property
    def used(self) -> list[ReadFile]:
        return [file for file in self.files if not file.source.left_out]

    @property
    def timetables(self) -> list[ReadFile]:
        return [file for file in self.used if file.reading.table == TIMETABLE]

    @property
    def with_placements(self) -> list[ReadFile]:
        """The timetables, and the tables whose files say where their events are now."""
        return self.timetables + [file for file in self.used if file.reading.placements]

    @property
    def table_changes(self) -> list[Change]:
        return [each for each in self.changes if each.table not in (NAMES, ADDRESSES)]

    @property
    def contact_changes(self) -> list[Change]:
        return [each for each in self.changes if each.table in (NAMES, ADDRESSES)]

    @property
    def removals(self) -> list[str]:
        return [
            count(each.removed.count, each.table) for each in self.changes if each.removed.count
        ]

    @property
    def large_removals(self) -> str:
        """What the user must agree to, such as "30 of the 40 rooms", or a blank."""
        much = [
            f"{each.removed.count:,} of the {count(each.held, each.table)}"
            for each in self.changes
            if each.removes_much
        ]
        return listed(much) if much else ""

    @property
    def unsettled(self) -> list[str]:
        return [file.source.name for file in self.used if not file.reading.ready]


@dataclass(slots=True)
class Uploaded:
    """A row of an upload, with the names of the columns that its file has."""

    row: Row
    columns: frozenset[str]


def _key_maker(table: Table) -> Callable[[Values], Hashable]:
    """Return what gives the key of each row in turn. Repeats that count are numbered."""
    seen: Counter[Hashable] = Counter()

    def numbered(row: Values) -> Hashable:
        key = table.key_of(row)
        seen[key] += 1
        return key, seen[key]

    return numbered if table.counts_repeats else table.key_of


def keyed(table: Table, rows: Iterable[Values]) -> Keyed:
    key_of = _key_maker(table)
    return {key_of(row): row for row in rows}


def overlay(table: Table, held: Keyed, uploaded: Iterable[Uploaded], *, adds: bool) -> Keyed:
    """Return the table after an upload. A held row keeps the columns that its file lacks."""
    after = dict(held) if adds else {}
    first: dict[Hashable, Row] = {}
    key_of = _key_maker(table)
    for each in uploaded:
        row = each.row
        key = key_of(row.values)
        earlier = first.setdefault(key, row)
        if earlier.values != row.values:
            raise row.error(f"{key} is also in {earlier.file}, line {earlier.line}, and differs.")
        given = {name: value for name, value in row.values.items() if name in each.columns}
        after[key] = held.get(key, row.values) | given
    return after


def compare(table: Table, held_rows: Iterable[Values], new_rows: Iterable[Values]) -> Change:
    held, after = keyed(table, held_rows), keyed(table, new_rows)
    change = Change(table.name, total=len(after))
    for key, values in after.items():
        if key not in held:
            change.added.add(_example(table, key, values))
        elif differences := _differences(table, held[key], values):
            change.changed.add(f"{shown(key)}: {', '.join(differences)}")
    for key in held:
        if key not in after:
            change.removed.add(_example(table, key, held[key]))
    return change


def _example(table: Table, key: Hashable, values: Values) -> str:
    """Name a row: a time by its day and start, and a rule in words."""
    if table.time_of:
        held = table.time_of(values)
        return f"{day_name(held.day)} {held.start:%H:%M}"
    # The cells of rules and the like mean little, where other tables' say more than words.
    if table.name == "rules" or table.counts_repeats:
        return table.name_of(values)
    return shown(key)


def _differences(table: Table, old: Values, new: Values) -> list[str]:
    return [
        f"{column.name.replace('_', ' ')} {shown(old[column.name])} → {shown(new[column.name])}"
        for column in table.columns
        if old[column.name] != new[column.name]
    ]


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
