"""Gather what a page shows of a timetable: verdict, figures and grid."""

from typing import Any

from timetabler.plans.models import Plan
from timetabler.timetables.affected import worst_first
from timetabler.timetables.grid import Grid, narrow
from timetabler.timetables.layouts import layout_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current, placements_of, problem_of, score_of

BREACHES_SHOWN = 5


def grid_of(timetable: Timetable) -> Grid:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return layout_of(timetable.plan).grid(problem, placements_of(timetable))


def overview(plan: Plan, timetable: Timetable | None, query: str) -> dict[str, Any]:
    """The context of timetables/summary.html and timetables/grid.html."""
    layout, query = layout_of(plan), query.strip()
    context = {"plan": plan, "layout": layout, "query": query, "timetable": timetable}
    if timetable is None:
        return context
    violations = () if timetable.feasible else score_of(timetable).violations
    breaches = worst_first((each for each in violations if each.hard), "")
    broken = {event for breach in breaches for event in breach.events}
    return {
        **context,
        "current": is_current(plan, timetable.snapshot_id),
        "headline": layout.headline(timetable.figures),
        "breaches": breaches[:BREACHES_SHOWN],
        "breach_count": len(breaches),
        "grid": narrow(grid_of(timetable), query, broken),
    }
