"""The contents of a plan as its schema describes them, unless its kind has more to say."""

from django.core.cache import cache
from django.urls import reverse
from django.utils.text import capfirst

from solver.core.words import listed
from timetabler.plans.contents import Contents, Hint, Holding, Link, Need
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan

KEPT_SECONDS = 24 * 3600


class TableContents:
    def holdings(self, plan: Plan) -> list[Holding]:
        needed = _needed(plan)
        return [holding(plan, name, needed=name in needed) for name in kind_of(plan).lists]

    def need(self, plan: Plan) -> Need | None:
        missing = [name for name in _needed(plan) if not _has_rows(plan, name)]
        if not missing:
            return None
        links = [Link("Upload files", reverse("plans:upload", args=[plan.pk]))]
        links.append(Link(f"Type in the {missing[0]}", _address(plan, missing[0])))
        return Need(
            tables=missing,
            heading="Fill in the plan",
            about=f"It still needs its {listed(missing)}.",
            links=links,
        )

    def hints(self, plan: Plan) -> list[Hint]:
        return []


def contents_of(plan: Plan) -> Contents:
    return kind_of(plan).contents or TableContents()


def holdings_of(plan: Plan) -> list[Holding]:
    """Return what the plan holds, which is counted once for each change to it."""
    key = f"plan-holdings:{plan.pk}:{plan.revision}:{plan.changed.timestamp()}"
    if (holdings := cache.get(key)) is None:
        holdings = contents_of(plan).holdings(plan)
        cache.set(key, holdings, KEPT_SECONDS)
    return holdings


def _needed(plan: Plan) -> list[str]:
    kind = kind_of(plan)
    needed = {*kind.schema.needed, *kind.schema.also_needed_in_plans}
    if "enrolments" in kind.lists and not _has_rows(plan, "enrolments"):
        # Enrolments can stand in for the table of whatever students take.
        needed |= {str(column.refers) for column in kind.schema.tables["enrolments"].columns}
    return [name for name in kind.lists if name in needed]


def _has_rows(plan: Plan, name: str) -> bool:
    return kind_of(plan).lists[name].rows(plan).exists()


def _address(plan: Plan, name: str) -> str:
    return reverse(f"plans:{name}", args=[plan.pk])


def holding(plan: Plan, name: str, *, needed: bool) -> Holding:
    """Count the rows of one of the plan's lists."""
    kind = kind_of(plan)
    table, rows = kind.schema.tables[name], kind.lists[name].rows(plan)
    count = row_count = rows.count()
    if table.spans_rows:
        count = len(set(table.codes_of(kind.storage.values(table, row) for row in rows)))
    note = ""
    if not count:
        note = "Needed" if needed else "Optional"
    elif row_count != count:
        note = f"In {row_count:,} rows"
    label = kind.lists[name].label or capfirst(name)
    return Holding(label=label, count=count, url=_address(plan, name), note=note)
