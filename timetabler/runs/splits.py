"""What a repair has had to split."""

from solver.core.placements import Timetable as Placements
from solver.core.splits import new_splits
from timetabler.runs.models import Run
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import placements_of, problem_of


def splits_of(run: Run) -> list[str]:
    """Return a sentence for each event that a minimal run has spread over more rooms."""
    if not run.minimal or run.timetable is None:
        return []
    start = unpack(run.start, Placements)
    rooms = problem_of(run.plan, run.snapshot_id).rooms
    return list(new_splits(start, placements_of(run.timetable), rooms).values())
