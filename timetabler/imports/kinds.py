"""How each kind of plan describes its tables to the importer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from timetabler.imports.changes import Preview
from timetabler.imports.exams import rows, staging
from timetabler.imports.progress import Report
from timetabler.plans.models import Plan
from timetabler.tables import exams, inspection
from timetabler.tables.layout import Table


@dataclass(frozen=True)
class Importer:
    """`fields` names what the columns of a table's file may hold.

    `stage` notes on a preview what its files would change, or raises ProblemError. It writes
    nothing, and does all the slow work, so that `store` can write its result in a short
    transaction. `is_large` says whether a plan holds too much to compare within a request.
    """

    tables: Mapping[str, Table]
    fields: Callable[[str], list[str]]
    is_large: Callable[[Plan], bool]
    stage: Callable[[Plan, Preview], Any]
    store: Callable[[Plan, Any, Report], None]


IMPORTERS = {
    "exams": Importer(exams.TABLES, inspection.fields, rows.is_large, staging.stage, rows.store)
}


def importer_of(plan: Plan) -> Importer:
    return IMPORTERS[plan.kind]
