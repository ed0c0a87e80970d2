"""Gather what a page shows of a run's progress."""

from typing import Any

from timetabler.runs import health, saving
from timetabler.runs.charts import progress_chart
from timetabler.runs.models import Run, State


def progress_of(run: Run) -> dict[str, Any]:
    """Return the context of runs/progress.html."""
    return {
        "run": run,
        "chart": progress_chart(run),
        "interruptions": sum(run.searches.values_list("interruptions", flat=True)),
        "cannot_save": saving.problem() if run.active else "",
        "no_worker": run.state == State.QUEUED and not health.check()["worker"],
    }
