"""Gather what a page shows of a run's progress."""

from typing import Any

from timetabler.runs import curves, health, saving
from timetabler.runs.charts import progress_chart
from timetabler.runs.models import Run, State

LULL_SECONDS = 15  # a cost that stands still for this long begins to look stuck


def progress_of(run: Run) -> dict[str, Any]:
    """Return the context of runs/progress.html."""
    return {
        "run": run,
        "chart": progress_chart(run),
        "interruptions": sum(run.searches.values_list("interruptions", flat=True)),
        "cannot_save": saving.problem() if run.active else "",
        "no_worker": run.state == State.QUEUED and not health.check()["worker"],
        "in_lull": _is_in_lull(run),
    }


def _is_in_lull(run: Run) -> bool:
    """Say whether a run that keeps the hard rules has searched for a while without a gain."""
    points = curves.points_of(run.curve)
    if run.state != State.RUNNING or run.stop_requested or not points:
        return False
    return points[-1].feasible and run.elapsed - points[-1].seconds >= LULL_SECONDS
