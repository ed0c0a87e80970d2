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


def current_version(plan: Plan, editing: str = "") -> Version:
    """Copy the tables. The bulk table is left out if edits of the table `editing` leave it be."""
    # Read afresh, since the caller's instance may be older than the tables.
    plan = Plan.objects.get(pk=plan.pk)
    storage = kind_of(plan).storage
    tables = {name: packing.pack_rows(rows) for name, rows in storage.contents(plan).items()}
    if storage.schema.bulk_table and editing not in storage.apart_from_bulk:
        tables[storage.schema.bulk_table] = packing.pack_bulk(storage.load_bulk(plan))
    return Version(plan.revision, tables)


def counts_before(step: Step) -> dict[str, int]:
    """Return how many rows each table had. A bulk table that has not changed since is left out."""
    source = _with_bulk(step)
    return source.counts | step.counts if source else step.counts


def restoration(plan: Plan, step: Step, now: Version) -> Restoration:
    """Return what takes the plan from `now` to how it was before the step."""
    storage = kind_of(plan).storage
    tables: Tables = {}
    bulk = None
    source = _with_bulk(step)
    digests = source.digests | step.digests if source else step.digests
    for name, held in now.tables.items():
        digest = digests.get(name)
        if digest == held.digest:
            continue
        if name == storage.schema.bulk_table:
            if digest:
                bulk = storage.bulk_change(plan, packing.unpack_bulk(_copy(plan, digest)))
        elif digest is None:  # a later release added the table
            tables[name] = []
        else:
            tables[name] = packing.unpack_rows(storage.schema.tables[name], _copy(plan, digest))
    return Restoration(tables, bulk)


def _with_bulk(step: Step) -> Step | None:
    """Return the first step from this one on that copied the bulk table. None before changed it."""
    name = kind_of(step.plan).schema.bulk_table
    since = step.plan.steps.filter(number__gte=step.number).order_by("number")
    return next((each for each in since if name in each.digests), None)


def _copy(plan: Plan, digest: str) -> bytes | memoryview:
    copy = plan.table_copies.filter(digest=digest).first()
    if copy is None:
        raise ProblemError(FORGOTTEN)
    return copy.data
