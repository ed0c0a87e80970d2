"""Gather what a page shows of a timetable: verdict, figures and grid."""

from typing import Any

from django.http import QueryDict

from timetabler.plans.models import Plan
from timetabler.timetables.affected import worst_first
from timetabler.timetables.displays import layout_of
from timetabler.timetables.grid import Grid, narrow
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current, placements_of, problem_of, score_of

BREACHES_SHOWN = 5


def grid_of(timetable: Timetable, by_person: bool = False) -> Grid:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    layout = layout_of(timetable.plan)
    lay_out = layout.by_person if by_person and layout.by_person else layout.grid
    return lay_out(problem, placements_of(timetable))


def overview(plan: Plan, timetable: Timetable | None, asked: QueryDict) -> dict[str, Any]:
    """The context of timetables/summary.html and timetables/grid.html."""
    layout, query = layout_of(plan), asked.get("q", "").strip()
    by_person = asked.get("by") == "person" if layout.by_person else None
    context = {
        "plan": plan,
        "layout": layout,
        "query": query,
        "by_person": by_person,
        "timetable": timetable,
    }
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
        "grid": narrow(grid_of(timetable, bool(by_person)), query, broken),
    }
