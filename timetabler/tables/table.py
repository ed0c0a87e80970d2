"""The language in which a kind of plan describes a table and its columns."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from solver.core.errors import ProblemError
from solver.core.words import singular_of
from timetabler.tables import cells, lists
from timetabler.tables.codes import did_you_mean
from timetabler.tables.times import Time
from timetabler.wording import rows_of

# A row's typed values, by column. Storage may add names that are no column, which edits keep.
Values = dict[str, Any]
Tables = dict[str, list[Values]]
Line = tuple[int, list[str]]  # a row's cells, and the line on which it starts
Note = Callable[[int | None, str], None]  # warns of something on a line, or in the whole file

MOST_ROWS = 200_000
ENROLMENTS = "enrolments"


class Reporter(Protocol):
    """Takes what is wrong with a line of a file, or only worth a look."""

    def error(self, line: int | None, message: str) -> None: ...

    def warn(self, line: int | None, message: str) -> None: ...


class TableError(ProblemError):
    """A fault in a table. `line` is None when it concerns the whole file."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(f"{file}, line {line}: {cause}" if line else f"{file}: {cause}")
        self.file, self.line, self.cause = file, line, cause


def without_place(error: ProblemError) -> str:
    """Return the message for a form, where a file and a line would mean nothing."""
    if isinstance(error, TableError):
        return error.cause[:1].upper() + error.cause[1:]
    return str(error)


@dataclass(frozen=True, slots=True)
class Row:
    """A row with its place in a file. `values` has every column, present in the file or not."""

    line: int
    values: Values
    file: str = "table"
    blank: frozenset[str] = frozenset()  # the columns that hold their default for want of a cell

    def error(self, cause: str) -> TableError:
        return TableError(self.file, self.line, cause)

    def only(self, table: "Table") -> "Row":
        """Return the row with just this table's columns, and defaults for those that it lacks."""
        values = {name: self.values.get(name, usual) for name, usual in table.defaults.items()}
        return Row(self.line, values, self.file, self.blank.intersection(values))

    def must_know(self, what: str, code: str, known: Collection[str]) -> None:
        if code not in known:
            raise self.error(f"there is no {what} {code} in this plan.{did_you_mean(code, known)}")


@dataclass(frozen=True)
class Column:
    """One column of a table. `parse` reads a cell, or raises ValueError with the remedy."""

    name: str
    parse: Callable[[str], Any]
    required: bool = False
    default: Any = None  # what a blank optional cell holds
    record_field: str = ""  # the field of the solver's record, where it has another name

    # What forms and lists say of it.
    label: str = ""
    short_label: str = ""  # for a filter or a menu, where the label is long
    about: str = ""

    # The table whose codes it holds, or a function that finds that table from the row.
    refers: str | Callable[[Values], str] = ""
    may_be_unlisted: bool = False  # it may name a code that the table does not list
    never_emptied: bool = False  # a deletion that would take its last code is refused
    shortened_by_uploads: bool = False  # one that removes a code from it is not refused
    ordered: bool = False  # naming a code twice is an error, where other lists count it once

    # Of a list: what it lists where that has no table, such as "cohorts", and the parser that
    # the first release had for it, if that was another. What it stored and exported still opens.
    lists_of: str = ""
    released_as: Callable[[str], Any] | None = None

    # How to find and judge it in a file.
    fallback_headings: tuple[str, ...] = ()  # meanings that will do if no heading has its own
    numbered: str = ""  # a file without it gets codes with this prefix: P01, P02 and so on
    dates: bool = False  # a list that holds dates, in each row where it refers to no table
    instead_of: tuple[str, ...] = ()  # of one of the `details`: the columns that it makes needless
    fills: tuple[str, ...] = ()  # of one of the `details`: other columns that `spread` fills in
    if_blank: str = ""  # what follows from a blank, to be said of a cell such as #N/A
    doubt: Callable[[Any], str] | None = None  # gives a warning about a value, or a blank

    @property
    def heading(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    @property
    def short_heading(self) -> str:
        return self.short_label or self.heading

    @property
    def labels(self) -> Mapping[str, str]:
        """The words for each of its values, if it has only a few."""
        return self.parse.labels if isinstance(self.parse, cells.Worded | cells.Choice) else {}

    @property
    def attribute(self) -> str:
        return self.record_field or self.name

    @property
    def is_list(self) -> bool:
        return isinstance(self.parse, lists.ListOf)

    @property
    def fixed_subject(self) -> str:
        """What it names, if that is the same in every row."""
        return self.lists_of or (self.refers if isinstance(self.refers, str) else "")

    def target(self, values: Values) -> str:
        """Return the table whose codes this column holds in this row, or a blank."""
        return self.refers if isinstance(self.refers, str) else self.refers(values)

    def subject(self, values: Values) -> str:
        """Return what this column names in this row, whether or not that has a table."""
        return self.lists_of or self.target(values)

    def codes(self, values: Values) -> tuple[str, ...]:
        """Return the codes in this column of the row, whether it holds one or a list."""
        held = values[self.name]
        if isinstance(held, tuple):
            return held
        return (held,) if held else ()

    def with_codes(self, values: Values, codes: Iterable[str]) -> Values:
        """Return the row with other codes in this column."""
        if isinstance(values[self.name], tuple):
            return values | {self.name: tuple(codes)}
        return values | {self.name: next(iter(codes), "")}


@dataclass(frozen=True)
class Table:
    """One table of a plan. Other tables refer to a row by the code in its first column."""

    name: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()  # rows that agree in these columns are one row
    either_way: bool = False  # the cells of its key may change places, as a journey's ends may
    counts_repeats: bool = False  # with no key: a row that is uploaded twice counts twice
    check: Callable[[list[Row]], None] | None = None  # raises for faults that span cells or rows
    note: Callable[[Sequence[Values]], str] | None = None  # points out what may be a slip, if any
    about: str = ""  # what its empty page says
    most: int = MOST_ROWS
    may_be_empty: bool = True  # whether a file of it may have headings alone
    if_missing: str = ""  # what to tell a user whose plan needs it and has none
    spans_rows: bool = False  # several rows with one code are one thing
    per_term: bool = False  # a copy for a new term leaves it out unless asked
    time_of: Callable[[Values], Time] | None = None  # if its rows are times, which pages name so

    # Turns a file's rows into those that they stand for, and reports each that it cannot read.
    interpret: Callable[[list[Row], Reporter], list[Row]] | None = None

    # Where a kind has a second table that is read as enrolments are: the words by which a user
    # tells the two apart, and the tables that make this the likelier one if any has rows.
    enrolments_of: str = ""
    likelier_with: tuple[str, ...] = ()

    released_headings: str = ""  # of the first release's export, if a column is `released_as`

    # What becomes of a row when codes that it names are deleted.
    describe: Callable[[Values], str] | None = None  # names it, as in "the pin on MATH101"
    survives: Callable[[Values, Values], bool] | None = None  # given the row before and after
    blocks_what_ifs: bool = False  # a what-if that would delete it as a side effect is refused

    # More columns that its file may have. Those of enrolments are about what is taken. Another
    # table's `spread` is given rows that have them, and makes of those the rows of this table and
    # of any others. Rows of the others are added where missing, and never replace anything.
    # Any that it gives under "timetable" are the rows of a timetable's file.
    details: tuple[Column, ...] = ()
    spread: Callable[[list[Row], Note], dict[str, list[Row]]] | None = None

    @property
    def one(self) -> str:
        return singular_of(rows_of(self.name))

    @property
    def holds_enrolments(self) -> bool:
        return self.name == ENROLMENTS or bool(self.enrolments_of)

    @property
    def required(self) -> list[str]:
        return [column.name for column in self.columns if column.required]

    @property
    def defaults(self) -> Values:
        return {column.name: column.default for column in self.columns}

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def needless(self, given: Iterable[str]) -> set[str]:
        """Return the columns that a file with these fields can do without."""
        given = set(given)
        return {name for each in self.details if each.name in given for name in each.instead_of}

    def filled_in(self, given: Iterable[str]) -> set[str]:
        """Return every column for which a file that has these fields gives values."""
        given = set(given)
        filled = {name for each in self.details if each.name in given for name in each.fills}
        return given | filled | self.needless(given)

    def key_of(self, values: Values) -> Hashable:
        """Return what tells this row from others: its key, or without one, all of its cells."""
        if len(self.key) == 1:
            return values[self.key[0]]
        if self.either_way:
            return tuple(sorted(values[name] for name in self.key))
        names = self.key or [column.name for column in self.columns]
        return tuple(values[name] for name in names)

    def missing(self, held: Iterable[Row], implied: Iterable[Row]) -> list[Row]:
        """Return the first implied row for each key that no held row has."""
        keys = {self.key_of(row.values) for row in held}
        found: dict[Hashable, Row] = {}
        for row in implied:
            if (key := self.key_of(row.values)) not in keys:
                found.setdefault(key, row)
        return list(found.values())

    def codes_of(self, rows: Iterable[Values]) -> list[str]:
        """Return the codes by which other tables may name these rows."""
        first = self.columns[0]
        if first.parse is not cells.code:
            return []
        return [row[first.name] for row in rows]

    def name_of_row(self, values: Values) -> str:
        """Return words for the row itself, where `describe` may speak of what it refers to."""
        first = self.columns[0]
        if self.key == (first.name,) and not first.refers:
            return f"the {self.one} {values[first.name]}"
        return self.name_of(values)

    def name_of(self, values: Values) -> str:
        """Return words for a row that fit into a sentence."""
        if self.describe:
            return self.describe(values)
        return f"the {self.one} {values[self.columns[0].name]}"


def code(name: str, **more: Any) -> Column:
    """Return a required column that holds one code."""
    return Column(name, cells.code, required=True, **more)


def code_list(name: str, parse: lists.ListOf = lists.CODES, **more: Any) -> Column:
    """Return a column that holds any number of codes."""
    return Column(name, parse, default=(), **more)


def text(name: str, **more: Any) -> Column:
    """Return an optional column of free text."""
    return Column(name, cells.text, default="", **more)
