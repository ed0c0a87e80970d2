"""The codes by which one table names the rows of another."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

from solver.core.errors import ProblemError
from solver.core.words import singular_of
from timetabler.tables import limits
from timetabler.tables.codes import Codes
from timetabler.tables.lists import Part, Unlinked, guess_note
from timetabler.tables.schema import FileRows, Schema
from timetabler.tables.table import Column, Row, Table, Tables, Values
from timetabler.tables.times import day_name
from timetabler.wording import some_of

MOST_NAMED = 5

Known = Callable[[str], Codes]  # gives the codes of a table


@dataclass(frozen=True)
class Reference:
    """A row of `table` names these codes of the table `target`."""

    table: Table
    row: Values
    target: str
    codes: tuple[str, ...]

    @property
    def holder(self) -> str:
        return self.table.name_of(self.row)


def known_codes(schema: Schema, tables: Tables) -> Known:
    """Each table's codes are gathered only if something refers to it."""
    return cache(lambda target: Codes(schema.codes(tables, target)))


def link(schema: Schema, rows: FileRows, *, check: Collection[str] | None = None) -> Tables:
    """Spell each reference as its own table does, and raise for one that refers to nothing.

    The tables' own checks are run too: all of them, or those that `check` names.
    """
    given = {name: [row.values for row in rows.get(name, ())] for name in schema.row_tables}
    given = settle_lists(schema, given)
    known = known_codes(schema, given)
    tables = {}
    for name, table in schema.row_tables.items():
        linked = [
            link_row(table, row if values is row.values else replace(row, values=values), known)
            for row, values in zip(rows.get(name, ()), given[name], strict=True)
        ]
        if len(linked) > table.most:
            raise ProblemError(limits.too_many(name, table.most).capitalize())
        if table.check and (check is None or name in check):
            table.check(linked)
        tables[name] = without_repeats(table, (row.values for row in linked))
    return tables


def relink(schema: Schema, tables: Tables, *, check: Collection[str] | None = None) -> Tables:
    """Link rows that come from no file. An error names their table."""
    rows = {name: [Row(0, values, name) for values in held] for name, held in tables.items()}
    return link(schema, rows, check=check)


def settle_lists(schema: Schema, tables: Tables) -> Tables:
    """Split each list that may name anything, by the names that are certain in other cells."""
    certain = cache(lambda subject: certain_names(schema, tables, subject))
    settled = dict(tables)
    for name, rows in tables.items():
        for column in _open_lists(schema.tables[name]):
            rows = [_settled(column, row, certain) for row in rows]
        settled[name] = rows
    return settled


def _open_lists(table: Table) -> list[Column]:
    return [
        each for each in table.columns if each.is_list and (each.may_be_unlisted or each.lists_of)
    ]


def _settled(column: Column, row: Values, certain: Known) -> Values:
    names = column.codes(row)
    if isinstance(names, Unlinked):
        names = names.settled(certain(column.subject(row)))
    elif len(set(names)) == len(names):
        return row
    return column.with_codes(row, dict.fromkeys(names))


def guesses(schema: Schema, tables: Tables) -> list[str]:
    """Return a warning for each column whose lists were split by a guess that nothing bears out."""
    certain = cache(lambda subject: certain_names(schema, tables, subject))
    warnings = []
    for name, rows in tables.items():
        for column in _open_lists(schema.tables[name]):
            doubtful: dict[Part, None] = {}
            for row in rows:
                if isinstance(names := row[column.name], Unlinked):
                    doubtful |= dict.fromkeys(names.doubtful(certain(column.subject(row))))
            if doubtful:
                warnings.append(f"In the {column.name} of the {name}, {guess_note([*doubtful])}")
    return warnings


def certain_names(schema: Schema, tables: Tables, subject: str) -> Codes:
    """Return the names of teachers, rooms or the like that do not rest on a guess at a list."""
    found = []
    if subject in tables:
        found += schema.tables[subject].codes_of(tables[subject])
    for name, rows in tables.items():
        for column in schema.tables[name].columns:
            if column.may_be_unlisted or column.lists_of:
                for row in rows:
                    if column.subject(row) == subject:
                        names = column.codes(row)
                        found += names.certain() if isinstance(names, Unlinked) else names
    return Codes(found)


def link_row(table: Table, row: Row, known: Known) -> Row:
    values = respell(table, row.values, known)
    for column in table.columns:
        target = column.target(values)
        if not target or column.may_be_unlisted:
            continue
        codes = column.codes(values)
        for code in codes:
            row.must_know(singular_of(target), code, known(target))
        if len(set(codes)) < len(codes):
            repeated = Counter(codes).most_common(1)[0][0]
            raise row.error(f"the {singular_of(target)} {repeated} is listed twice.")
    return row if values is row.values else replace(row, values=values)


def respell(table: Table, values: Values, known: Known) -> Values:
    """Return the row with its references spelt as their tables spell them, where they do."""
    for column in table.columns:
        target = column.target(values)
        if not target or not values[column.name]:
            continue
        codes = column.codes(values)
        if isinstance(codes, Unlinked):
            if column.may_be_unlisted:
                continue  # `settle_lists` has more to go on
            spelt = known(target).mend(codes.settled(known(target)))
        elif isinstance(values[column.name], tuple):
            spelt = known(target).mend(codes)
        else:
            spelt = (known(target).spelling(codes[0]),)
        if not column.ordered:
            spelt = tuple(dict.fromkeys(spelt))
        if spelt != codes or isinstance(codes, Unlinked):
            values = column.with_codes(values, spelt)
    return values


def without_repeats(table: Table, rows: Iterable[Values]) -> list[Values]:
    """Keep one row for each key. A table without a key may hold the same row twice."""
    if not table.key:
        return list(rows)
    return list({table.key_of(row): row for row in rows}.values())


def references(schema: Schema, tables: Tables) -> Iterator[Reference]:
    """Yield every reference that must name a listed code."""
    for name, rows in tables.items():
        table = schema.tables[name]
        strict = [
            column for column in table.columns if column.refers and not column.may_be_unlisted
        ]
        for row in rows:
            for column in strict:
                if (target := column.target(row)) and row[column.name]:
                    yield Reference(table, row, target, column.codes(row))


def refuse_losses(
    schema: Schema, held: Tables, kept: Iterable[Reference], known: Mapping[str, Collection[str]]
) -> None:
    """Raise if a reference would name what has gone. `known` has the new codes of some tables."""
    lost = [
        (reference, code)
        for reference in kept
        if reference.target in known
        for code in reference.codes
        if code not in known[reference.target]
    ]
    if not lost:
        return
    named = [
        f"{_in_words(schema, held, each.target, code)} (used by {each.holder})"
        for each, code in lost
    ]
    tables = " and ".join(sorted({reference.table.name for reference, _ in lost}))
    raise ProblemError(
        f"This would remove {some_of(named, MOST_NAMED)}. "
        f"Keep what is still used, or change the {tables} as well."
    )


def _in_words(schema: Schema, held: Tables, target: str, code: str) -> str:
    """Name a row by its code or, if it is a time, by when it is."""
    table = schema.tables.get(target)
    if table and table.time_of:
        for time in map(table.time_of, held[target]):
            if time.code == code:
                return f"the {table.one} on {day_name(time.day)} at {time.start:%H:%M}"
    return f"the {singular_of(target)} {code}"
