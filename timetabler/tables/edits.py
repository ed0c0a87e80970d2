"""Adding, changing and deleting rows, and following that through the tables that name them.

Nothing here changes the tables that it is given, or stores anything.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass

from solver.core.errors import ProblemError
from timetabler.tables import limits
from timetabler.tables.linking import relink, without_repeats
from timetabler.tables.schema import Schema
from timetabler.tables.table import Table, Tables, Values

ROW_ID = "id"  # where storage may keep a row's identity among its values

NewCodes = Mapping[str, str | None]  # what each code becomes; None if it goes


@dataclass(frozen=True)
class SideEffect:
    """What a change does to a row that names its codes. With no `after`, the row is deleted."""

    table: Table
    before: Values
    after: Values | None
    codes: tuple[str, ...]  # those of its codes that were renamed or deleted


@dataclass(frozen=True)
class Outcome:
    tables: Tables
    side_effects: list[SideEffect]


def put(schema: Schema, tables: Tables, name: str, values: Values, old: Values | None) -> Tables:
    """Add a row, or give the row `old` these values. A new code is followed where it was used."""
    table, rows = schema.tables[name], list(tables[name])
    position = _position(table, rows, old) if old else None
    if position is None:
        limits.check_limit(table, len(rows) + 1)
        position = len(rows)
        rows.append(table.defaults)
    row = rows[position] = rows[position] | values
    return _with_rows(schema, tables, table, rows, changed=[row])


def change(
    schema: Schema,
    tables: Tables,
    name: str,
    wanted: Sequence[Values],
    new_cells: Callable[[Values], Values],
) -> tuple[Tables, list[Values]]:
    """Give new cells to these rows, as the tables now hold them. Also return the changed rows."""
    table, rows, changed = schema.tables[name], list(tables[name]), []
    identities = {_identity(table, row) for row in wanted}
    for position, row in enumerate(rows):
        if _identity(table, row) in identities:
            rows[position] = row | new_cells(row)
            changed.append(rows[position])
    if len(changed) < len(identities):
        raise ProblemError("Somebody has just deleted or renamed a row. Go back to the list.")
    for column in table.columns:
        if column.required and any(row[column.name] == () for row in changed):
            raise ProblemError(f"That would leave a {table.one} with no {column.name}.")
    return _with_rows(schema, tables, table, rows, changed=changed), changed


def _with_rows(
    schema: Schema, tables: Tables, table: Table, rows: list[Values], *, changed: list[Values]
) -> Tables:
    """Check a table's new rows, and follow the new code of the first that is changed."""
    name = table.name
    if table.key:
        _refuse_repeats(table, rows, changed)

    new_code = changed[0][table.columns[0].name]
    renamed = dict.fromkeys(_lost_codes(table, tables[name], rows), new_code)
    outcome = follow(schema, tables | {name: rows}, name, renamed)
    touched = {name, *(effect.table.name for effect in outcome.side_effects)}
    return relink(schema, _follow_implied(schema, tables, outcome.tables), check=touched)


def _follow_implied(schema: Schema, before: Tables, after: Tables) -> Tables:
    """What has no table, such as a course, is renamed by a change that swaps it for a new one."""
    for target in schema.followed:
        old, new = set(schema.codes(before, target)), set(schema.codes(after, target))
        lost, gained = old - new, new - old
        if len(lost) == len(gained) == 1:
            after = follow(schema, after, target, {lost.pop(): gained.pop()}).tables
    return after


def _refuse_repeats(table: Table, rows: list[Values], changed: list[Values]) -> None:
    counts = Counter(map(table.key_of, rows))
    for key in map(table.key_of, changed):
        if counts[key] == 1:
            continue
        if len(table.key) == 1:
            raise ProblemError(f"{key} is already one of this plan's {table.name}.")
        raise ProblemError(f"There is such a {table.one} already. Edit that one instead.")


def _identity(table: Table, row: Values) -> Hashable:
    return row[ROW_ID] if ROW_ID in row else table.key_of(row)


def drop(schema: Schema, tables: Tables, name: str, going: Sequence[Values]) -> Outcome:
    """Delete rows. Others stop naming them, and go too if they mean nothing without them."""
    table = schema.tables[name]
    ids = {row[ROW_ID] for row in going if ROW_ID in row}
    keys = {table.key_of(row) for row in going if ROW_ID not in row}
    rows = [
        row for row in tables[name] if row.get(ROW_ID) not in ids and table.key_of(row) not in keys
    ]
    lost = dict.fromkeys(_lost_codes(table, tables[name], rows))
    return follow(schema, tables | {name: rows}, name, lost)


def follow(schema: Schema, tables: Tables, target: str, new_codes: NewCodes) -> Outcome:
    """Rename or remove these codes of `target` in every column that refers to it."""
    after, side_effects = dict(tables), []
    if not new_codes:
        return Outcome(after, [])
    for name, rows in tables.items():
        table = schema.tables[name]
        kept, effects = [], []
        for row in rows:
            effect = _follow_in_row(table, row, target, new_codes)
            if effect is None:
                kept.append(row)
                continue
            effects.append(effect)
            if effect.after is not None:
                kept.append(effect.after)
        if effects:
            side_effects += effects
            after[name] = without_repeats(table, kept)
    return Outcome(after, side_effects)


def changed_tables(before: Tables, after: Tables) -> Tables:
    return {name: rows for name, rows in after.items() if rows != before.get(name)}


def _follow_in_row(
    table: Table, row: Values, target: str, new_codes: NewCodes
) -> SideEffect | None:
    after, touched, emptied = row, [], False
    for column in table.columns:
        if column.target(row) != target:
            continue
        codes = column.codes(row)
        if new_codes.keys().isdisjoint(codes):
            continue
        touched += [code for code in codes if code in new_codes]
        kept = [new for code in codes if (new := new_codes.get(code, code)) is not None]
        if not kept and column.never_emptied:
            first = row[table.columns[0].name]
            raise ProblemError(f"{first} would be left with no {column.name}.")
        emptied = emptied or (column.required and not kept)
        after = column.with_codes(after, kept)

    if not touched:
        return None
    shortened = any(new_codes[code] is None for code in touched)
    if emptied or (shortened and table.survives and not table.survives(row, after)):
        return SideEffect(table, row, None, tuple(touched))
    return SideEffect(table, row, after, tuple(touched))


def _position(table: Table, rows: list[Values], wanted: Values) -> int | None:
    for position, row in enumerate(rows):
        if ROW_ID in wanted:
            found = row.get(ROW_ID) == wanted[ROW_ID]
        else:
            found = table.key_of(row) == table.key_of(wanted)
        if found:
            return position
    return None


def _lost_codes(table: Table, before: list[Values], after: list[Values]) -> Collection[str]:
    return set(table.codes_of(before)) - set(table.codes_of(after))
