"""The guesses about a file that depend on the kind of plan."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import ClassVar, NoReturn, Protocol

from timetabler.tables.reading import mapping
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.own_reports import BY_PERSON, SCHEDULE, own_report
from timetabler.tables.reading.result import LEAVE_OUT, Option, Reading, Unsettled
from timetabler.tables.reading.sources import Source
from timetabler.tables.table import Column, Row, Table

TIMETABLE = "timetable"  # the topic of the question about a file that looks like one
REPORT = "report"  # and about one of the product's reports


@dataclass(frozen=True, kw_only=True)
class LaterTable:
    """What shows, beside its required columns, that a file is meant for a table of its name."""

    needs_one_of: tuple[str, ...] = ()  # of its columns
    never_has: tuple[str, ...] = ()  # meanings of headings


class Guesser:
    """Guesses from the tables' descriptions alone. A kind that knows more overrides these."""

    later_tables: ClassVar[Mapping[str, LaterTable]] = {}  # which the first release did not have

    def is_later_guess(self, frame: Frame, table: str) -> bool:
        """Return whether the file would not be taken for this table but for the later ones."""
        return table in self.later_tables

    def reshaped(self, reading: Reading, source: Source) -> Source:
        """Return a file of a shape that only this kind knows as plain rows, and others as is."""
        return source

    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        """Return the one table whose needed columns are there, and that has most of the others."""
        counts = {
            name: _columns_found(frame, table) if self.could_be(frame, table) else 0
            for name, table in tables.items()
        }
        likeliest = [name for name, count in counts.items() if count == max(counts.values())]
        if len(likeliest) == 1:
            return likeliest[0]
        return ask_for_table(frame, tables)

    def could_be(self, frame: Frame, table: Table) -> bool:
        """Return whether a file that has the table's needed columns may be taken for it."""
        return True

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        """Improve on the columns that were found by their headings."""
        return found

    def rows(self, frame: Frame, table: Table, rows: list[Row]) -> list[Row]:
        """Join any rows that are parts of one, before repeated codes are looked for."""
        return rows


class Readable(Protocol):
    """What the reader needs to know about a kind of plan. A `Schema` is one."""

    @property
    def tables(self) -> Mapping[str, Table]: ...

    @property
    def guesser(self) -> Guesser: ...

    @property
    def is_timetable(self) -> Callable[[Frame], bool]: ...

    @property
    def by_person_holds(self) -> str: ...

    @property
    def tables_of_people(self) -> Mapping[str, str]: ...

    @property
    def tables_with_contacts(self) -> Mapping[str, str]: ...


def has_columns(*sets: tuple[str, ...]) -> Callable[[Frame], bool]:
    """Return a test of whether a file has a column for each meaning in any one of the sets."""

    def test(frame: Frame) -> bool:
        return any(all(mapping.best(frame, meaning) for meaning in each) for each in sets)

    return test


def guess_table(frame: Frame, schema: Readable) -> str:
    """Return the table that a file holds, going by its headings and values, or ask."""
    if schema.is_timetable(frame):
        _ask_about_timetable(frame, schema)
    return schema.guesser.table(frame, schema.tables)


def table_of_own_report(frame: Frame, schema: Readable) -> str | None:
    """Return the table that one of the product's reports holds, or say that it holds none.

    For any other file, return None.
    """
    subject = own_report(frame)
    if subject is None:
        return None
    holds = schema.by_person_holds if subject == BY_PERSON else ""
    if subject == SCHEDULE or holds == TIMETABLE:
        _ask_about_timetable(frame, schema)
    if holds:
        # Its other columns are about the timetable, and its times are not the exams' lengths.
        columns: Found = {field: [] for field in mapping.fields(schema.tables[holds])}
        columns |= {"student": [0], "exam": [frame.width - 3]}
        frame.reading.chose(shape="long", columns=columns | frame.reading.choices.columns)
        return holds
    frame.reading.ask(
        REPORT,
        f"this is Timetabler's report on {subject}, which holds no input. What is to be done?",
        Option("Leave the report out", leaves_out=True),
        *_table_options(schema.tables),
    )
    raise Unsettled


def _ask_about_timetable(frame: Frame, schema: Readable) -> NoReturn:
    frame.reading.ask(
        TIMETABLE,
        "this looks like a timetable, and not like data to make one from. What is it?",
        Option("A timetable: leave the file out", leaves_out=True),
        *_table_options(schema.tables),
    )
    raise Unsettled


@contextmanager
def offering_other_tables(frame: Frame, schema: Readable) -> Iterator[None]:
    """Let a question about a column be answered with another table that the file could hold."""
    try:
        yield
    except Unsettled:
        reading = frame.reading
        question = reading.questions[-1]
        if question.topic == "columns" and question.options[-1].leaves_out:
            others = [
                Option(f"None of these: the file holds the {name}", table=name)
                for name, table in schema.tables.items()
                if name != reading.table
                and _columns_found(frame, table)
                and schema.guesser.could_be(frame, table)
            ]
            options = (*question.options[:-1], *others, LEAVE_OUT)
            reading.questions[-1] = replace(question, options=options)
        raise


def _table_options(tables: Mapping[str, Table]) -> list[Option]:
    return [Option(table.capitalize(), table=table) for table in tables]


def ask_for_table(frame: Frame, tables: Mapping[str, Table]) -> NoReturn:
    options = [*_table_options(tables), LEAVE_OUT]
    frame.reading.ask("table", "the headings do not show which table this is.", *options)
    raise Unsettled


def _columns_found(frame: Frame, table: Table) -> int:
    """Count the table's columns that the file has, or give 0 if it lacks a needed one."""
    if table.holds_enrolments:
        table = mapping.ENROLMENTS
    found = {column.name for column in table.columns if _has_column(frame, column)}
    return len(found) if found.issuperset(table.required) else 0


def _has_column(frame: Frame, column: Column) -> bool:
    """A column of the table's own name counts. One that only stands in needs values to match."""
    if mapping.best(frame, column.name):
        return True
    fallbacks = [at for meaning in column.fallback_headings for at in mapping.best(frame, meaning)]
    return any(mapping.can_hold(frame, at, column) for at in fallbacks)
