"""A timetable at a glance, for pages other than its own: its main figures over its tiles."""

from typing import Any

from timetabler.timetables.displays import display_for
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import (
    breaches_shown,
    figures_of,
    hard_count,
    placements_of,
    problem_of,
)
from timetabler.timetables.tiles import season_of


def picture_of(timetable: Timetable, *, with_private: bool) -> dict[str, Any]:
    """Return the context of timetables/picture.html, which needs tiles.css."""
    display = display_for(timetable)
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    breaches = breaches_shown(timetable, with_private=with_private)
    at_fault = {event for breach in breaches for event in breach.events}
    return {
        "timetable": timetable,
        "broken": hard_count(timetable, with_private=with_private),
        "headlines": display.headlines(figures_of(timetable)),
        "season": season_of(display, problem, placements_of(timetable), broken=at_fault),
    }
