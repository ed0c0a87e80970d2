"""Copy all of a plan's data, and work out how to bring an earlier copy back. Neither locks."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.core.errors import ProblemError
from timetabler.plans.history import packing
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan, Step
from timetabler.plans.storage import BulkChange
from timetabler.tables.table import Tables

FORGOTTEN = "That change is no longer in the history."


@dataclass(frozen=True)
class Version:
    """A plan's tables. It is a true copy only if the plan is still at `revision` afterwards."""

    revision: int
    tables: dict[str, packing.Packed]


@dataclass(frozen=True)
class Restoration:
    """What must be written to bring a version back."""

    tables: Tables
    bulk: BulkChange | None

    def store(self, plan: Plan, progress: Callable[[float], None]) -> None:
        kind_of(plan).storage.store(plan, self.tables)
        if self.bulk:
            self.bulk.store(plan, progress)


def current_version(plan: Plan) -> Version:
    # Read afresh, since the caller's instance may be older than the tables.
    plan = Plan.objects.get(pk=plan.pk)
    storage = kind_of(plan).storage
    tables = {name: packing.pack_rows(rows) for name, rows in storage.contents(plan).items()}
    if name := storage.schema.bulk_table:
        tables[name] = packing.pack_bulk(storage.load_bulk(plan))
    return Version(plan.revision, tables)


def restoration(plan: Plan, step: Step, now: Version) -> Restoration:
    """Return what takes the plan from `now` to how it was before the step."""
    storage = kind_of(plan).storage
    tables: Tables = {}
    bulk = None
    for name, held in now.tables.items():
        digest = step.digests.get(name)
        if digest == held.digest:
            continue
        if digest is None:  # a later release added the table
            tables[name] = []
        elif name == storage.schema.bulk_table:
            bulk = storage.bulk_change(plan, packing.unpack_bulk(_copy(plan, digest)))
        else:
            tables[name] = packing.unpack_rows(storage.schema.tables[name], _copy(plan, digest))
    return Restoration(tables, bulk)


def _copy(plan: Plan, digest: str) -> bytes | memoryview:
    copy = plan.table_copies.filter(digest=digest).first()
    if copy is None:
        raise ProblemError(FORGOTTEN)
    return copy.data
