"""An exam timetable's seats. A release stores its own, which the next one starts from."""

from dataclasses import replace
from datetime import datetime
from functools import lru_cache

import msgspec

from solver.exams.records import ExamProblem
from solver.exams.seat_records import Seat, Seating, Sitting
from solver.exams.seats import allocate
from timetabler.kinds.exams.alternative_list import list_alternatives
from timetabler.publishing.models import Release
from timetabler.tables.alternatives import AlternativeList
from timetabler.timetables.marks import CLASH
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import figures_of, placements_of, problem_of


def seating_of(timetable: Timetable) -> Seating:
    """Return a release's own seats or, for another timetable, those that publishing would give."""
    releases = Release.objects.filter(plan=timetable.plan_id).values_list("pk", flat=True)
    release_id = releases.filter(timetable=timetable).first() or releases.first()
    return _seating(timetable, timetable.updated, release_id)


def alternatives_in(timetable: Timetable) -> AlternativeList:
    """Return the alternative sittings. Nobody is seated for this unless there is a clash."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    figures = figures_of(timetable) if problem.weights.clash else ()
    has_clash = any(figure.rule == CLASH and figure.count for figure in figures)
    return list_alternatives(problem, seating_of(timetable) if has_clash else {})


@lru_cache(maxsize=2)
def _seating(timetable: Timetable, updated: datetime, release_id: int | None) -> Seating:
    """Start from this release's seats. `updated` only keeps the cache up to date."""
    earlier: Seating = {}
    release = Release.objects.get(pk=release_id) if release_id else None
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    if release and release.seating:
        earlier = _unpacked(release.seating, problem)
        if release.timetable_id == timetable.pk:
            return earlier
    return allocate(problem, placements_of(timetable), earlier)


def _unpacked(data: bytes | memoryview, problem: ExamProblem) -> Seating:
    """Unpack one exam at a time, sharing equal seats and codes, since there may be millions."""
    students = {exam.code: exam.students for exam in problem.exams}
    seats: dict[Seat, Seat] = {}
    seating = {}
    for code, text in unpack(data, dict[str, msgspec.Raw]).items():
        sitting = msgspec.json.decode(text, type=Sitting)
        codes = {student: student for student in students.get(code, ())}
        shared = {
            codes.get(student, student): seats.setdefault(seat, seat)
            for student, seat in sitting.seats.items()
        }
        unlisted = [seats.setdefault(seat, seat) for seat in sitting.unlisted]
        seating[code] = replace(sitting, seats=shared, unlisted=unlisted)
    return seating
