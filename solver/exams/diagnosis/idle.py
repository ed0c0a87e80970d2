"""Warnings of settings and data that silently do nothing."""

from collections.abc import Iterator

from solver.core.findings import Finding
from solver.core.words import listed, some
from solver.exams.diagnosis.wording import FAR, STAFF_FAR, TIME_TO_TRAVEL, codes_of
from solver.exams.naming import named
from solver.exams.records import ExamProblem
from solver.exams.room_use import rooms_asked_for
from solver.exams.travel import Map, site_of


def warnings(problem: ExamProblem) -> Iterator[Finding]:
    """Find what the plan says that can have no effect."""
    yield from _distances(problem)
    yield from _reserved_in_vain(problem)
    yield from _untaken(problem)


def _distances(problem: ExamProblem) -> Iterator[Finding]:
    in_use = {
        FAR: problem.weights.far_back_to_back,
        STAFF_FAR: problem.weights.staff_far_back_to_back,
        TIME_TO_TRAVEL: problem.time_to_travel,
    }
    settings = [name for name, value in in_use.items() if value]
    if not settings:
        return
    rooms = [room for room in problem.rooms if not room.purpose]
    sites, ways = set(map(site_of, rooms)), Map(problem)
    if not any(ways.between_sites(one, other) for one in sites for other in sites):
        yield Finding(
            f"{listed(settings)} can have no effect, because no positions or travel times "
            "put any two rooms apart.",
            "Give the rooms a latitude and longitude, or add travel times between their "
            "buildings or campuses.",
            certain=False,
        )
        return
    ends = {name for each in problem.journeys for name in (each.origin, each.destination)}
    unplaced = [room for room in rooms if room.latitude is None or room.longitude is None]
    lost = [room.code for room in unplaced if ends.isdisjoint((room.building, room.campus))]
    if lost and len(unplaced) < len(rooms):
        yield Finding(
            f"Other rooms have a position, but there is none for {some(lost)}. "
            "A room without one counts as next door to every other.",
            "Give each a latitude and longitude, or add travel times for its building.",
            certain=False,
        )


def _reserved_in_vain(problem: ExamProblem) -> Iterator[Finding]:
    asked = {code for codes in rooms_asked_for(problem).values() for code in codes}
    reserved = [room.code for room in problem.rooms if room.reserved and not room.purpose]
    if unused := [code for code in reserved if code not in asked]:
        yield Finding(
            f"No exam asks for {some(unused)}. A reserved room stays empty unless one does.",
            "Name it in a rule on rooms or a pin, give an exam one of its features as a need, "
            "or stop reserving it.",
            certain=False,
        )


def _untaken(problem: ExamProblem) -> Iterator[Finding]:
    # The two sittings of an exam count as one.
    taken = {
        each.sitting_of or each.code for each in problem.exams if each.students or each.cohorts
    }
    exams = [
        at
        for at, exam in enumerate(problem.exams)
        if exam.size and exam.sitting != 2 and exam.code not in taken
    ]
    if exams:
        yield Finding(
            f"There is a size for {named(problem, exams)}, but no students and no cohort. "
            "Nothing keeps such an exam from clashing with its students' other exams.",
            "Add the enrolments, or name the cohorts that sit it.",
            events=codes_of(problem, exams),
            certain=False,
        )
