"""Seating exams in rooms that the user chose, and carrying a timetable over to changed data."""

from collections import Counter
from collections.abc import Mapping, Sequence

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.exams.records import ExamProblem


def seat(
    problem: ExamProblem, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """Return new placements for the exams in `wanted`, which gives each a period and rooms."""
    capacity = {room.code: room.seats for room in problem.rooms}
    taken: Counter[tuple[str, str]] = Counter()  # by period and room
    for code, placement in timetable.items():
        if code not in wanted:
            for room, seats in placement.seats:
                taken[placement.slot, room] += seats
    placements = {}
    for code, (period, rooms) in wanted.items():
        if not 1 <= len(set(rooms)) <= problem.most_rooms or not capacity.keys() >= set(rooms):
            raise ProblemError(f"Choose 1 to {problem.most_rooms} of the plan's rooms for {code}.")
        free = {room: capacity[room] - taken[period, room] for room in rooms}
        parts = _share_out(problem.exams[problem.index[code]].size, free)
        for room, seats in parts:
            taken[period, room] += seats
        placements[code] = Placement(period, parts)
    return placements


def _share_out(students: int, free: dict[str, int]) -> tuple[tuple[str, int], ...]:
    """Fill the emptiest room first. The last room, or a full one, takes all who are left."""
    emptiest_first = sorted(free, key=lambda room: -free[room])
    parts, left = [], students
    for room in emptiest_first:
        takes_the_rest = room == emptiest_first[-1] or free[room] <= 0
        seats = left if takes_the_rest else min(left, free[room])
        parts.append((room, seats))
        left -= seats
        if left == 0:
            break
    return tuple(parts)


def carry_over(problem: ExamProblem, timetable: Timetable) -> Timetable:
    """Return what still makes sense on other data. An exam that changed size keeps its rooms."""
    periods = {period.code for period in problem.periods}
    rooms = {room.code for room in problem.rooms}
    kept, resized = {}, {}
    for exam in problem.exams:
        placement = timetable.get(exam.code)
        if placement is None or placement.slot not in periods:
            continue
        remaining = [(room, seats) for room, seats in placement.seats if room in rooms]
        parts = tuple(remaining[: problem.most_rooms])
        kept[exam.code] = Placement(placement.slot, parts)
        if parts and sum(seats for _, seats in parts) != exam.size:
            resized[exam.code] = placement.slot, [room for room, _ in parts]
    return kept | seat(problem, kept, resized)
