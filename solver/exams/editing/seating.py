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
    capacity = {room.code: room.seats for room in problem.rooms}
    kept = {}
    for exam in problem.exams:
        placement = timetable.get(exam.code)
        if placement is None or placement.slot not in periods:
            continue
        remaining = [(room, seats) for room, seats in placement.seats if room in capacity]
        kept[exam.code] = Placement(placement.slot, tuple(remaining[: problem.most_rooms]))
    taken: Counter[tuple[str, str]] = Counter()  # by period and room
    for placement in kept.values():
        for room, seats in placement.seats:
            taken[placement.slot, room] += seats
    for exam in problem.exams:
        if exam.code not in kept or not kept[exam.code].seats:
            continue
        period, old = kept[exam.code].slot, dict(kept[exam.code].seats)
        spare = {room: capacity[room] - taken[period, room] for room in old}
        new = _resized(old, exam.size, spare)
        for room in old:
            taken[period, room] += new.get(room, 0) - old[room]
        kept[exam.code] = Placement(period, tuple(new.items()))
    return kept


def _resized(old: dict[str, int], students: int, spare: dict[str, int]) -> dict[str, int]:
    """Return the seats in each room for a new number of students, moving none who can stay."""
    seats = dict(old)
    for _ in range(abs(students - sum(old.values()))):
        left = {room: spare[room] + old[room] - seats[room] for room in seats}
        if students > sum(seats.values()):
            seats[max(left, key=left.__getitem__)] += 1
            continue
        # The fullest room gives up a seat, but none is emptied while another has two students.
        givers = [room for room in seats if seats[room] > 1] or list(seats)
        room = min(givers, key=left.__getitem__)
        seats[room] -= 1
        if seats[room] == 0 and len(seats) > 1:
            del seats[room]
    return seats
