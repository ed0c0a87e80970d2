"""An exam timetable's seats. A release stores its own, which the next one starts from."""

from datetime import datetime
from functools import lru_cache

from solver.exams.seats import Seating, allocate
from timetabler.publishing.models import Release
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import placements_of, problem_of


def seating_of(timetable: Timetable) -> Seating:
    """Return a release's own seats or, for another timetable, those that publishing would give."""
    releases = Release.objects.filter(plan=timetable.plan_id).values_list("pk", flat=True)
    release_id = releases.filter(timetable=timetable).first() or releases.first()
    return _seating(timetable, timetable.updated, release_id)


@lru_cache(maxsize=2)
def _seating(timetable: Timetable, updated: datetime, release_id: int | None) -> Seating:
    """Start from this release's seats. `updated` only keeps the cache up to date."""
    earlier: Seating = {}
    release = Release.objects.get(pk=release_id) if release_id else None
    if release and release.seating:
        earlier = unpack(release.seating, Seating)
        if release.timetable_id == timetable.pk:
            return earlier
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return allocate(problem, placements_of(timetable), earlier)
