"""A kind of plan that is wholly described by its tables, and what can be done to those."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT
from timetabler.tables import cells, limits
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Enrolments
from timetabler.tables.table import Column, Row, Table, Values, key_of

Tables = dict[str, list[Values]]


@dataclass(frozen=True)
class Schema:
    """A row is known by its table's key, and is referred to by its first column.

    `settings` has the label and help of each field of `weights`, under headings. `rows` undoes
    `build`. `needed` are the tables without which there is no problem.
    """

    kind: str
    tables: Mapping[str, Table]
    needed: tuple[str, ...]
    weights: type
    settings: Mapping[str, Mapping[str, tuple[str, str]]]
    build: Callable[[Tables], Any]
    rows: Callable[[Any], Tables]
    sample: Callable[[], Any]

    def problem(self, tables: Tables) -> Any:
        for name in (name for name in self.needed if not tables.get(name)):
            raise ProblemError(f"This plan has no {name} yet. Upload or add them first.")
        return self.build({name: tables.get(name, []) for name in self.tables})

    def own_rows(self, table: str, rows: Sequence[Row]) -> Sequence[Row]:
        """The reader of enrolments calls whatever is taken an exam."""
        if not isinstance(rows, Enrolments):
            return rows
        student, taken = (column.name for column in self.tables[table].columns)
        pairs = zip(rows.lines, rows.students, rows.exams, strict=True)
        return [Row(line, {student: who, taken: what}, rows.file) for line, who, what in pairs]

    def linked(self, rows: Mapping[str, Sequence[Row]]) -> Tables:
        """Spell each reference as its own table does, or raise for one that refers to nothing."""
        known = {
            name: Codes(self._codes(name, (r.values for r in rows.get(name, ()))))
            for name in self.tables
        }
        tables = {}
        for name, table in self.tables.items():
            own = [self._linked(table, row, known) for row in rows.get(name, ())]
            if len(own) > limits.MOST.get(name, limits.MOST_OTHER_ROWS):
                raise ProblemError(f"{limits.too_many(name).capitalize()}")
            if table.check:
                table.check(own)
            tables[name] = list({key_of(table, row.values): row.values for row in own}.values())
        return tables

    def checked(self, tables: Tables) -> Tables:
        return self.linked({t: [Row(0, each, t) for each in rows] for t, rows in tables.items()})

    def put(self, tables: Tables, name: str, values: Values, old: Values | None = None) -> Tables:
        """Add a row, or put it in the place of `old`. A new code is followed where it was used."""
        table, rows = self.tables[name], list(tables.get(name, ()))
        keys = [key_of(table, row) for row in rows]
        was = key_of(table, old) if old else None
        if key_of(table, values) in set(keys) - {was}:
            raise ProblemError(f"There is such a {table.one} already. Edit that one instead.")
        at = keys.index(was) if was in keys else len(rows)
        rows[at : at + 1] = [values]
        new = values[table.columns[0].name]
        renamed = dict.fromkeys(self._lost(name, tables, rows), new)
        return self.checked(self._follow(tables | {name: rows}, name, renamed))

    def drop(self, tables: Tables, name: str, keys: set[Hashable]) -> Tables:
        """Other rows stop naming these, and go too if they are nothing without them."""
        rows = [row for row in tables[name] if key_of(self.tables[name], row) not in keys]
        lost = dict.fromkeys(self._lost(name, tables, rows))
        return self._follow(tables | {name: rows}, name, lost)

    def _lost(self, name: str, tables: Tables, rows: list[Values]) -> set[str]:
        return {*self._codes(name, tables.get(name, ()))} - {*self._codes(name, rows)}

    def _codes(self, name: str, rows: Iterable[Values]) -> Iterator[str]:
        first = self.tables[name].columns[0]
        return (row[first.name] for row in rows if first.parse is cells.code)

    def _follow(self, tables: Tables, changed: str, renamed: Mapping[str, Any]) -> Tables:
        def followed(table: Table, row: Values) -> Values | None:
            for column in (each for each in table.columns if each.target(row) == changed):
                held = row[column.name]
                codes = [renamed.get(c, c) for c in (held if isinstance(held, tuple) else [held])]
                kept = tuple(code for code in codes if code is not None)
                if not kept and held and column.essential:
                    raise ProblemError(
                        f"{row[table.columns[0].name]} would be left with no {column.name}."
                    )
                if not kept and column.required:
                    return None
                row = row | {column.name: kept if isinstance(held, tuple) else "".join(kept)}
            return row

        return (
            {
                name: [after for row in rows if (after := followed(self.tables[name], row))]
                for name, rows in tables.items()
            }
            if renamed
            else tables
        )

    def _linked(self, table: Table, row: Row, known: Mapping[str, Codes]) -> Row:
        values = dict(row.values)
        for column in table.columns:
            if (target := column.target(values)) and (held := values[column.name]):
                several = isinstance(held, tuple)
                spelt = known[target].mend(held) if several else (known[target].spelling(held),)
                for code in () if column.loose else spelt:
                    row.must_know(self.tables[target].one, code, known[target])
                values[column.name] = tuple(dict.fromkeys(spelt)) if several else spelt[0]
        return replace(row, values=values)


def code(name: str, refers: str = "", about: str = "", loose: bool = False) -> Column:
    return Column(name, cells.code, required=True, refers=refers, about=about, loose=loose)


def settings_table(weights: type) -> Table:
    names = [each.name for each in fields(weights)]
    columns = (
        Column("setting", cells.choice(names), required=True),
        Column("value", cells.whole(0, MOST_WEIGHT), required=True),
    )
    return Table("settings", columns, key=("setting",))


def weights_of(weights: type, tables: Tables) -> Any:
    return weights(**{row["setting"]: row["value"] for row in tables["settings"]})


def settings_rows(weights: Any) -> list[Values]:
    return [{"setting": f.name, "value": int(getattr(weights, f.name))} for f in fields(weights)]
