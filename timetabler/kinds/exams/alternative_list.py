"""The list of an exam timetable's alternative sittings."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from solver.core.placements import Timetable
from solver.exams.records import Exam, ExamProblem
from solver.exams.seat_records import NO_SEAT, Alternative, Seating
from solver.exams.seats import allocate
from timetabler.tables.alternatives import AlternativeList
from timetabler.wording import NO_ROOM_NEEDED, number_ranges, when

HEADINGS = (
    "Student",
    "Exam",
    "Title",
    "Planned for",
    "Clashes with",
    "Date",
    "Start",
    "End",
    "Room",
    "Seat",
)
NONE_FOUND = "None found"


def list_alternatives(problem: ExamProblem, seating: Seating) -> AlternativeList:
    """Those for which no time was found come first, and then the others by student."""
    rows, offered, unplaced = [], 0, 0
    for code, sitting in seating.items():
        exam = problem.exams[problem.index[code]]
        for person, alternative in sitting.alternatives.items():
            offered += len(alternative.seats)
            if alternative.start is None:
                unplaced += problem.headcount([person])
            clash = person, code, exam.title, when(sitting.start), _named(problem, alternative)
            rows += [(*clash, *offer) for offer in _offers(exam, alternative)]
    rows.sort(key=lambda row: (row[HEADINGS.index("Date")] != NONE_FOUND, row))
    return AlternativeList(headings=HEADINGS, rows=rows, offered=offered, unplaced=unplaced)


def fresh_alternatives(problem: ExamProblem, timetable: Timetable) -> AlternativeList:
    """Return the list for a timetable that follows no release."""
    seating = allocate(problem, timetable, {}) if problem.weights.clash else {}
    return list_alternatives(problem, seating)


def _named(problem: ExamProblem, alternative: Alternative) -> str:
    others = (problem.exams[problem.index[code]] for code in alternative.clashes_with)
    return "; ".join(f"{exam.code} {exam.title}".strip() for exam in others)


def _offers(exam: Exam, alternative: Alternative) -> Iterator[tuple[str, ...]]:
    """Yield the cells from the date on, for each room. Only a cohort can have several."""
    start = alternative.start
    if start is None:
        yield NONE_FOUND, "", "", "", ""
        return
    end = start + timedelta(minutes=alternative.seats[0].minutes)
    times = f"{start:%Y-%m-%d}", f"{start:%H:%M}", f"{end:%H:%M}"
    numbers = defaultdict(list)
    for seat in alternative.seats:
        if seat.number != NO_SEAT:
            numbers[seat.room].append(seat.number)
    for room, own in numbers.items():
        yield *times, room, number_ranges(own)
    if not exam.needs_room:
        yield *times, NO_ROOM_NEEDED, ""
