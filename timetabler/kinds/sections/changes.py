"""The changes of what-ifs that one row and its key cannot state."""

from typing import Any

from solver.core.errors import ProblemError
from solver.sections.problem import SectionProblem
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.building import week_count
from timetabler.kinds.sections.holding import STORAGE
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.plans.models import Plan
from timetabler.tables import edits
from timetabler.tables.table import Tables, Values
from timetabler.tables.writer import values_of
from timetabler.whatifs.changes import Change


def meaning(row: Values, weeks: int) -> Values:
    """Return what is equal for rules or preferences that are only spelt differently."""
    if "rule" in row:
        return row | {"limit": row["limit"] or 0, "gap": row["gap"] or 0}
    return row | {"weeks": cells.week_numbers(row["weeks"], weeks)}


class TablesChange(Change, frozen=True):
    words: str

    def __str__(self) -> str:
        return self.words

    def changed(self, tables: Tables) -> Tables:
        raise NotImplementedError

    def apply(self, problem: Any) -> SectionProblem:
        return SCHEMA.problem(self.changed(SCHEMA.rows(problem)))

    def adopt(self, plan: Plan) -> None:
        before = STORAGE.load(plan)
        STORAGE.store_changes(plan, before, self.changed(before))


class Restate(TablesChange, frozen=True):
    """Drops a rule or a preference, or gives it another weight."""

    table: str
    cells: dict[str, str]
    drop: bool = False
    weight: int | None = None

    def changed(self, tables: Tables) -> Tables:
        weeks, rows = week_count(tables), tables[self.table]
        old = meaning(values_of(SCHEMA.tables[self.table], self.cells), weeks)
        meanings = [meaning(row, weeks) for row in rows]
        kept = []
        for row, meant in zip(rows, meanings, strict=True):
            if meant != old:
                kept.append(row)
            elif not self.drop:
                kept.append(row | {"weight": self.weight})
        if not self.drop and old not in meanings and old | {"weight": self.weight} not in meanings:
            raise ProblemError("It has been changed or deleted since.")
        return tables | {self.table: kept}


class AddSections(TablesChange, frozen=True):
    """Adds sections, each after its parent."""

    rows: list[dict[str, str]]

    def changed(self, tables: Tables) -> Tables:
        for texts in self.rows:
            row = values_of(SECTIONS, texts)
            held = [each for each in tables["sections"] if each["section"] == row["section"]]
            if held != [row]:
                tables = edits.put(SCHEMA, tables, "sections", row, None)
        return tables
