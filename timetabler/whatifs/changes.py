"""The changes that a what-if makes. Each applies to a problem, and can be adopted by a plan.

They are stored under their class names. Adopting one twice does no more than adopting it once.
"""

from typing import Any, Literal

import msgspec

from solver.core.errors import ProblemError
from solver.core.words import some
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.schema import Schema, schema_of
from timetabler.tables.table import Table, Tables, Values
from timetabler.tables.writer import values_of


class Change(msgspec.Struct, frozen=True, tag=True):
    """`str` gives it in words."""

    def in_words(self, problem: Any) -> str:
        """Return it with the dates and titles that the problem gives to any codes."""
        return str(self)

    def apply(self, problem: Any) -> Any:
        """Return the changed problem, which is of the change's own kind."""
        raise NotImplementedError

    def adopt(self, plan: Plan) -> None:
        """Make the change to the plan, inside `plan.changing()`."""
        raise NotImplementedError


class RowChange(Change, frozen=True):
    """Takes the row with this key away, or else gives it these cells and keeps its others.

    With "add", there must be no other row with its key. With "extend", there must be one, and its
    lists gain the codes given.
    """

    table: str
    cells: dict[str, str]
    words: str
    remove: bool = False
    mode: Literal["put", "add", "extend"] = "put"

    def __str__(self) -> str:
        return self.words

    def apply(self, problem: Any) -> Any:
        schema = schema_of(problem)
        return schema.problem(self._changed(schema, schema.rows(problem)))

    def adopt(self, plan: Plan) -> None:
        storage = kind_of(plan).storage
        before = storage.load(plan)
        storage.store_changes(plan, before, self._changed(storage.schema, before))

    def _changed(self, schema: Schema, tables: Tables) -> Tables:
        table = schema.tables[self.table]
        whole = values_of(table, self.cells)
        if self.remove:
            return _dropped(schema, tables, table, whole)

        key, given = table.key_of(whole), {name: whole[name] for name in self.cells}
        old = next((row for row in tables[table.name] if table.key_of(row) == key), None)
        if old is None:
            self._check_new(table, key)
        elif self.mode == "extend":
            given = {name: _joined(old[name], value) for name, value in given.items()}
        elif self.mode == "add" and old | given != old:
            raise ProblemError(f"There is another {table.one} {key} already.")
        return edits.put(schema, tables, table.name, given, old)

    def _check_new(self, table: Table, key: object) -> None:
        if self.mode == "extend":
            raise ProblemError(f"There is no {table.one} {key}.")
        for name in table.required:
            if not self.cells.get(name):
                raise ProblemError(f"That {table.one} is new, so it needs its {name}.")


def _dropped(schema: Schema, tables: Tables, table: Table, row: Values) -> Tables:
    outcome = edits.drop(schema, tables, table.name, [row])
    lost = [
        effect.table.name_of(effect.before)
        for effect in outcome.side_effects
        if effect.table.blocks_what_ifs and effect.after is None
    ]
    if lost:
        raise ProblemError(f"That would delete {some(lost)}. Change that in the plan first.")
    return outcome.tables


def _joined(old: Any, new: Any) -> Any:
    return tuple(dict.fromkeys((*old, *new))) if isinstance(old, tuple) else new
