"""An exam timetable's seats. A release stores its own, which the next one starts from."""

from datetime import datetime
from functools import cache

import msgspec

from solver.exams.records import ExamProblem
from solver.exams.seat_records import Seat, Seating, Sitting
from solver.exams.seats import allocate
from timetabler.keeping import Kept
from timetabler.kinds.exams.alternative_list import list_alternatives
from timetabler.people.contacts import names_version, names_with_surnames, surname_ranks
from timetabler.publishing.models import Release
from timetabler.tables.alternatives import AlternativeList
from timetabler.timetables.marks import CLASH
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import content_of, figures_of, placements_of, problem_of

SEATS_KEPT = 4_000_000  # in all the seatings that a process keeps, unless there are only two

_seatings = Kept[Seating](
    most=12, room=SEATS_KEPT, size=lambda seating: sum(len(each.seats) for each in seating.values())
)


def seating_of(timetable: Timetable) -> Seating:
    """Return a release's own seats or, for another timetable, those that publishing would give."""
    releases = Release.objects.filter(plan=timetable.plan_id).only("at", "timetable")
    if own := releases.filter(timetable=timetable).first():
        return _seatings.get(_key_of(own), lambda: _stored(own) or _allocated(timetable, {}))
    live = releases.first()
    # Fetched every time, so that it is not pushed out by the seatings that start from it.
    earlier = seating_of(live.timetable) if live and _has_seats(live) else {}
    by_surname = problem_of(timetable.plan, timetable.snapshot_id).split_by_surname
    names = names_version(timetable.plan_id) if by_surname else None
    key = content_of(timetable), live and _key_of(live), names
    return _seatings.get(key, lambda: _allocated(timetable, earlier))


def keep_seating(release: Release, seating: Seating) -> None:
    """Remember the seats that a release has just stored, so that nobody unpacks them."""
    _seatings.put(_key_of(release), seating)


def alternatives_in(timetable: Timetable) -> AlternativeList:
    """Return the alternative sittings. Nobody is seated for this unless there is a clash."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    figures = figures_of(timetable) if problem.weights.clash else ()
    has_clash = any(figure.rule == CLASH and figure.count for figure in figures)
    return list_alternatives(problem, seating_of(timetable) if has_clash else {})


def _key_of(release: Release) -> tuple[int, datetime]:
    """The time is in it because a database can use an id again."""
    return release.pk, release.at


def _has_seats(release: Release) -> bool:
    """The earliest releases stored none."""
    return Release.objects.filter(pk=release.pk).exclude(seating=b"").exists()


def _allocated(timetable: Timetable, earlier: Seating) -> Seating:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    names = names_with_surnames(timetable.plan_id) if problem.split_by_surname else {}
    return allocate(problem, placements_of(timetable), earlier, surname_ranks(names))


def _stored(release: Release) -> Seating:
    """Unpack one exam at a time, sharing equal seats and codes, since there may be millions."""
    if not release.seating:
        return {}
    timetable = release.timetable
    problem: ExamProblem = problem_of(timetable.plan, timetable.snapshot_id)
    students = {exam.code: exam.students for exam in problem.exams}
    seat_in = cache(msgspec.json.Decoder(Seat).decode)
    seating = {}
    for code, text in unpack(release.seating, dict[str, msgspec.Raw]).items():
        fields = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        seats = msgspec.json.decode(fields.pop("seats", b"{}"), type=dict[str, msgspec.Raw])
        unlisted = msgspec.json.decode(fields.pop("unlisted", b"[]"), type=list[msgspec.Raw])
        sitting = msgspec.json.decode(msgspec.json.encode(fields), type=Sitting)
        codes = {student: student for student in students.get(code, ())}
        for student, seat in seats.items():
            sitting.seats[codes.get(student, student)] = seat_in(bytes(seat))
        sitting.unlisted.extend(seat_in(bytes(seat)) for seat in unlisted)
        seating[code] = sitting
    return seating
