"""An exam timetable's seats. A release stores its own, which the next one starts from."""

from solver.exams.seats import Seating, allocate
from timetabler.publishing.models import Release
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import placements_of, problem_of


def seating_of(timetable: Timetable) -> Seating:
    """For any other timetable, the seats that publishing it now would give."""
    if timetable.plan.kind != "exams":
        return {}
    releases = Release.objects.filter(plan=timetable.plan_id).values_list("seating", flat=True)
    if own := releases.filter(timetable=timetable).first():
        return unpack(own, Seating)
    earlier = unpack(current, Seating) if (current := releases.first()) else {}
    return allocate(
        problem_of(timetable.plan, timetable.snapshot_id), placements_of(timetable), earlier
    )
