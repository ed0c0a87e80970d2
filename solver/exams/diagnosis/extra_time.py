"""The periods from which an exam's extra time would run into a sitting that must be full."""

from dataclasses import replace

from solver.core.findings import Finding
from solver.exams.diagnosis.graph import members
from solver.exams.diagnosis.room_notes import with_note
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.seats import sure_to_be_seated
from solver.exams.diagnosis.times import Limit
from solver.exams.diagnosis.wording import when
from solver.exams.naming import named
from solver.exams.records import ExamProblem
from solver.exams.room_use import extended_lengths

REMEDY = (
    "Add seats, leave a longer gap between the periods, or give the students with extra time "
    "a separate or small-group room."
)


def limits_of(seating: Seating, opens: list[int]) -> dict[int, Limit]:
    """Return a limit for each exam whose students with extra time would hold seats too long."""
    problem, calendar = seating.problem, seating.problem.calendar
    extended = extended_lengths(problem)
    if seating.capacities is None or not extended:
        return {}
    spare = _spare_seats(seating, seating.capacities, opens)
    limits = {}
    for exam, lengths in extended.items():
        if not seating.seats[exam]:
            continue
        closed = full = 0
        for period in members(opens[exam]):
            begin, end = (
                calendar.begins[period],
                calendar.end_of(period, problem.exams[exam].minutes),
            )
            for later in calendar.starting_before(period, begin + max(lengths)):
                staying = sum(end <= calendar.begins[later] < begin + each for each in lengths)
                if staying > spare[later] and not _may_be_in_closed_room(seating, exam, later):
                    closed |= 1 << period
                    full |= 1 << later
        if closed:
            reason = f"has extra time, for which no seats are spare on {when(problem, full)}"
            limits[exam] = Limit(~closed, reason, remedy=REMEDY)
    return limits


def _spare_seats(seating: Seating, capacities: list[int], opens: list[int]) -> list[int]:
    """Return the most seats that can be empty at the start of each period."""
    in_all = sum(capacities) - sum(seating.seats)
    present = sure_to_be_seated(seating, opens)
    return [
        max(min(in_all, seats - seating.needed(present.get(period, ()))), 0)
        for period, seats in enumerate(capacities)
    ]


def _may_be_in_closed_room(seating: Seating, exam: int, period: int) -> bool:
    """Say whether its students might stay on in a room whose seats that period does not count."""
    rooms = seating.choices[exam].rooms if exam in seating.choices else ()
    return any(seating.problem.periods[period].code in room.unavailable for room in rooms)


def explained(problem: ExamProblem, finding: Finding, limits: dict[int, Limit]) -> Finding:
    """Make private a finding that comes of extra time, and see that it says so."""
    exams = [problem.index[code] for code in finding.events if problem.index[code] in limits]
    if exams and REMEDY not in finding.remedy:
        cause = f"{named(problem, exams[:1])} {limits[exams[0]].reason}."
        finding = with_note(finding, "" if cause in finding.cause else cause, REMEDY)
    return replace(finding, private=True)
