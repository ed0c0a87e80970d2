"""Seating exams in rooms that the user chose, and carrying a timetable over to changed data."""

from collections import Counter
from collections.abc import Mapping, Sequence

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.exams.records import ExamProblem


def seat(
    problem: ExamProblem, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """New placements from each exam's period and rooms. The emptiest room is filled first."""
    capacity = {room.code: room.seats for room in problem.rooms}
    taken: Counter[tuple[str, str]] = Counter()
    for code, placement in timetable.items():
        for room, seats in () if code in wanted else placement.seats:
            taken[placement.period, room] += seats
    placements = {}
    for code, (period, rooms) in wanted.items():
        if not 1 <= len(set(rooms)) <= problem.most_rooms or not capacity.keys() >= set(rooms):
            raise ProblemError(f"Choose 1 to {problem.most_rooms} of the plan's rooms for {code}.")
        free = {room: capacity[room] - taken[period, room] for room in rooms}
        left, parts = problem.exams[problem.index[code]].size, []
        for at, room in enumerate(sorted(free, key=lambda room: -free[room]), 1):
            seats = left if at == len(free) or free[room] <= 0 else min(left, free[room])
            parts.append((room, seats))
            taken[period, room] += seats
            if not (left := left - seats):
                break
        placements[code] = Placement(period, tuple(parts))
    return placements


def carry_over(problem: ExamProblem, timetable: Timetable) -> Timetable:
    """What still makes sense on other data. An exam that grew or shrank keeps its rooms."""
    periods = {period.code for period in problem.periods}
    rooms = {room.code for room in problem.rooms}
    kept, resized = {}, {}
    for exam in problem.exams:
        if (placement := timetable.get(exam.code)) and placement.period in periods:
            seats = tuple(part for part in placement.seats if part[0] in rooms)
            kept[exam.code] = Placement(placement.period, seats[: problem.most_rooms])
            if seats and sum(many for _, many in kept[exam.code].seats) != exam.size:
                resized[exam.code] = placement.period, [room for room, _ in kept[exam.code].seats]
    return kept | seat(problem, kept, resized)
