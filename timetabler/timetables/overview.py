"""Gather what a page shows of a timetable: verdict, figures and grid."""

from django.http import HttpRequest

from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.timetables.affected import worst_first
from timetabler.timetables.basis import basis_of
from timetabler.timetables.displays import alternatives_of, display_of
from timetabler.timetables.gains import gain_of, knows_nobody
from timetabler.timetables.grid import Grid, narrow
from timetabler.timetables.marks import CLASH
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import (
    breaches_shown,
    figures_of,
    placements_of,
    problem_of,
)

BREACHES_SHOWN = 5


def overview(
    plan: Plan, timetable: Timetable | None, request: HttpRequest, *, live: bool = False
) -> dict[str, object]:
    """Return the context of timetables/summary.html and timetables/grid.html.

    Nobody is seated for a `live` timetable, which a run is still changing.
    """
    display = display_of(plan)
    query = request.GET.get("q", "").strip()
    by_person = request.GET.get("by") == "person"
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
    breaches = worst_first(breaches_shown(timetable, with_private=sees_private(request)))
    broken = {event for breach in breaches for event in breach.events}
    return {
        **context,
        "basis": basis_of(plan, timetable),
        "figures": figures,
        "gain": gain_of(timetable, with_private=sees_private(request)),
        "knows_nobody": timetable.uploaded and knows_nobody(timetable),
        "headlines": display.headlines(figures),
        "staff_headlines": display.staff_headlines(figures),
        "has_clashes": any(figure.rule == CLASH and figure.count for figure in figures),
        "alternatives": alternatives_of(timetable) if sees_private(request) and not live else None,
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
