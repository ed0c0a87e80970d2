"""Seating exams in rooms that the user chose, and carrying a timetable over to changed data."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.exams.records import Exam, ExamProblem
from solver.exams.room_use import seats_taken, students_fitting


class Stay(NamedTuple):
    """An exam's time in a room, in the calendar's minutes, and the seats that it fills."""

    begin: int
    end: int
    seats: int


class RoomDiary:
    """The seats that exams fill in each room, from their own start to their own end."""

    def __init__(self, problem: ExamProblem, timetable: Timetable) -> None:
        self.problem = problem
        self._rooms = {room.code: room for room in problem.rooms}
        self._stays: dict[str, dict[str, Stay]] = defaultdict(dict)  # by room and exam
        for code, placement in timetable.items():
            self.add(problem.exams[problem.index[code]], placement)

    def add(self, exam: Exam, placement: Placement) -> None:
        begin, end = self._span(exam, placement.slot)
        for room, students in placement.seats:
            seats = seats_taken(self._rooms[room], exam, students)
            self._stays[room][exam.code] = Stay(begin, end, seats)

    def remove(self, exam: Exam, placement: Placement) -> None:
        for room, _ in placement.seats:
            del self._stays[room][exam.code]

    def taken_at(self, room: str, time: int) -> int:
        stays = self._stays[room].values()
        return sum(stay.seats for stay in stays if stay.begin <= time < stay.end)

    def places(self, exam: Exam, period: str, room: str) -> int:
        """Return how many of the exam's students fit beside the others, for as long as it lasts."""
        begin, end = self._span(exam, period)
        arrivals = {stay.begin for stay in self._stays[room].values() if begin < stay.begin < end}
        taken = max(self.taken_at(room, time) for time in (begin, *arrivals))
        return students_fitting(self._rooms[room], exam, self._rooms[room].seats - taken)

    def _span(self, exam: Exam, period: str) -> tuple[int, int]:
        calendar, at = self.problem.calendar, self.problem.slot_index[period]
        return calendar.begins[at], calendar.end_of(at, exam.minutes)


def seat(
    problem: ExamProblem, timetable: Timetable, wanted: Mapping[str, tuple[str, Sequence[str]]]
) -> Timetable:
    """Return new placements for the exams in `wanted`, which gives each a period and rooms."""
    staying = {code: placement for code, placement in timetable.items() if code not in wanted}
    diary = RoomDiary(problem, staying)
    placements = {}
    for code, (period, rooms) in wanted.items():
        exam = problem.exams[problem.index[code]]
        _check_choice(problem, exam, set(rooms))
        free = {room: diary.places(exam, period, room) for room in rooms}
        placements[code] = Placement(period, _share_out(exam.size, free))
        diary.add(exam, placements[code])
    return placements


def _check_choice(problem: ExamProblem, exam: Exam, rooms: set[str]) -> None:
    most = problem.most_rooms_for(exam)
    if not exam.needs_room:
        if rooms:
            raise ProblemError(f"{exam.code} needs no room.")
    elif not 1 <= len(rooms) <= most or not problem.room_index.keys() >= rooms:
        raise ProblemError(f"Choose 1 to {most} of the plan's rooms for {exam.code}.")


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
    kept = {}
    for exam in problem.exams:
        placement = timetable.get(exam.code)
        if placement is None or placement.slot not in problem.slot_index:
            continue
        remaining = [(room, seats) for room, seats in placement.seats if room in problem.room_index]
        most = problem.most_rooms_for(exam)
        kept[exam.code] = Placement(placement.slot, tuple(remaining[:most]))
    diary = RoomDiary(problem, kept)
    for exam in problem.exams:
        if exam.code not in kept or not kept[exam.code].seats:
            continue
        period, old = kept[exam.code].slot, dict(kept[exam.code].seats)
        if sum(old.values()) == exam.size:
            continue
        diary.remove(exam, kept[exam.code])
        places = {room: diary.places(exam, period, room) for room in old}
        kept[exam.code] = Placement(period, tuple(_resized(old, exam.size, places).items()))
        diary.add(exam, kept[exam.code])
    return kept


def _resized(old: dict[str, int], students: int, places: dict[str, int]) -> dict[str, int]:
    """Return the seats in each room for a new number of students, moving none who can stay."""
    seats = dict(old)
    for _ in range(abs(students - sum(old.values()))):
        left = {room: places[room] - seats[room] for room in seats}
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
