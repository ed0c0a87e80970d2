"""How each kind of plan describes its tables to the importer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from solver.core.words import plural_of
from timetabler.imports import records
from timetabler.imports.changes import Preview
from timetabler.imports.exams import rows, staging
from timetabler.imports.progress import Report
from timetabler.kinds.exams import schema as exams
from timetabler.plans.models import Plan
from timetabler.tables.reading import inspection
from timetabler.tables.schemas import SCHEMAS
from timetabler.tables.table import Table


@dataclass(frozen=True)
class Importer:
    """`stage` notes on a preview what its files would change, or raises ProblemError. It writes
    nothing, and does all the slow work, so that `store` can write its result in a short
    transaction. `is_large` says whether a plan holds too much to compare within a request.
    """

    tables: Mapping[str, Table]
    is_large: Callable[[Plan], bool]
    stage: Callable[[Plan, Preview], Any]
    store: Callable[[Plan, Any, Report], None]

    def fields(self, table: str) -> list[str]:
        """What the columns of a table's file may hold."""
        return inspection.fields(table, self.tables)

    def own_name(self, field: str) -> str:
        """The reader calls whatever a student takes an exam."""
        if field in ("exam", "exams") and "enrolments" in self.tables:
            taken = self.tables["enrolments"].columns[1].name
            return taken if field == "exam" else plural_of(taken)
        return field


IMPORTERS = {"exams": Importer(exams.TABLES, rows.is_large, staging.stage, rows.store)} | {
    kind: Importer(schema.tables, records.is_large, records.stage, records.store)
    for kind, schema in SCHEMAS.items()
}


def importer_of(plan: Plan) -> Importer:
    return IMPORTERS[plan.kind]
