"""Gather what a page shows of a timetable: verdict, figures and grid."""

from django.http import QueryDict

from timetabler.plans.models import Plan
from timetabler.timetables.affected import worst_first
from timetabler.timetables.displays import display_of
from timetabler.timetables.grid import Grid, narrow
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import (
    figures_of,
    hard_violations_of,
    is_current,
    placements_of,
    problem_of,
)

BREACHES_SHOWN = 5


def overview(plan: Plan, timetable: Timetable | None, parameters: QueryDict) -> dict[str, object]:
    """Return the context of timetables/summary.html and timetables/grid.html."""
    display = display_of(plan)
    query = parameters.get("q", "").strip()
    by_person = parameters.get("by") == "person"
    context = {
        "plan": plan,
        "display": display,
        "query": query,
        "has_grid_by_person": display.grid_by_person is not None,
        "by_person": by_person,
        "timetable": timetable,
    }
    if timetable is None:
        return context
    figures = figures_of(timetable)
    breaches = worst_first(hard_violations_of(timetable))
    broken = {event for breach in breaches for event in breach.events}
    return {
        **context,
        "current": is_current(plan, timetable.snapshot_id),
        "figures": figures,
        "headlines": display.headlines(figures),
        "breaches": breaches[:BREACHES_SHOWN],
        "breach_count": len(breaches),
        "grid": narrow(_grid_of(timetable, by_person=by_person), query, broken),
    }


def _grid_of(timetable: Timetable, *, by_person: bool) -> Grid:
    display = display_of(timetable.plan)
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    if by_person and display.grid_by_person:
        return display.grid_by_person(problem, placements_of(timetable))
    return display.grid(problem, placements_of(timetable))
