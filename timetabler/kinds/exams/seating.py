"""An exam timetable's seats. A release stores its own, which the next one starts from."""

from solver.exams.seats import Seating, allocate
from timetabler.publishing.models import Release
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import placements_of, problem_of


def seating_of(timetable: Timetable) -> Seating:
    """Return a release's own seats or, for another timetable, those that publishing would give."""
    stored = Release.objects.filter(plan=timetable.plan_id).values_list("seating", flat=True)
    if own := stored.filter(timetable=timetable).first():
        return unpack(own, Seating)
    current = stored.first()
    earlier = unpack(current, Seating) if current else {}
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return allocate(problem, placements_of(timetable), earlier)
