"""A room and a seat for every student in every exam."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache
from itertools import count, islice

from solver.core.placements import Timetable
from solver.exams.arrangements import side_places
from solver.exams.records import Exam, ExamProblem
from solver.exams.room_shares import Shares, by_ranges, share_rooms

Place = tuple[str, int]  # a room, and a seat's number in it


@dataclass(frozen=True, slots=True)
class Seat:
    """`minutes` is the student's own length. A plan without rooms has one that is called ""."""

    room: str
    number: int
    minutes: int


@dataclass(frozen=True)
class Sitting:
    """An exam's seats by student, with the period and the rooms that they were given out for.

    `counted_in` gives the exam's own room for each student who sits in a side room instead.
    """

    start: datetime
    rooms: tuple[tuple[str, int], ...]
    seats: dict[str, Seat] = field(default_factory=dict)
    counted_in: dict[str, str] = field(default_factory=dict)

    def shares(self) -> Shares:
        """Return the room that each student is counted in, which shows no special arrangement."""
        own_rooms = dict(self.rooms)
        # Seatings that were stored without `counted_in` always went by ranges.
        shares = by_ranges(self.seats, self.rooms)
        for student, seat in self.seats.items():
            if seat.room in own_rooms:
                shares[student] = seat.room
        return shares | self.counted_in


Seating = dict[str, Sitting]  # by exam


def allocate(problem: ExamProblem, timetable: Timetable, earlier: Seating) -> Seating:
    """Seat everybody. Each student keeps their `earlier` seat if it still serves."""
    by_period = defaultdict(list)
    for exam in problem.exams:
        if exam.code in timetable:
            by_period[timetable[exam.code].slot].append(exam)
    sizes = {room.code: room.seats for room in problem.rooms}
    allocator = _Allocator(problem)
    seating: Seating = {}
    for period in problem.periods:
        allocator.begin(period.start, period.code)
        exams = by_period[period.code]
        for exam in exams:
            seating[exam.code] = Sitting(start=period.start, rooms=timetable[exam.code].seats)
        shares = share_rooms(exams, timetable, sizes, earlier)
        in_turn = _unmoved_first(exams, period.start, earlier)
        for exam in in_turn:
            if exam.code in earlier:
                allocator.keep(exam, seating[exam.code], shares[exam.code], earlier[exam.code])
        allocator.fill([(exam, seating[exam.code], shares[exam.code]) for exam in in_turn])
    return seating


def _unmoved_first(exams: list[Exam], start: datetime, earlier: Seating) -> list[Exam]:
    """Sort a period's exams so that those that have not moved are first to keep their seats."""

    def has_moved(exam: Exam) -> bool:
        return exam.code not in earlier or earlier[exam.code].start != start

    return sorted(exams, key=lambda exam: (has_moved(exam), exam.code))


def alternate(sizes: list[int], seats: int) -> list[list[int]]:
    """Return positions in a row for groups, largest first, with like neighbours kept apart."""
    length = sum(sizes)
    if len(sizes) > 1:  # spread out until the largest group has every other seat
        length = max(length, min(seats, 2 * max(sizes) - 1))
    order = iter([*range(0, length, 2), *range(1, length, 2)])
    return [sorted(islice(order, size)) for size in sizes]


@dataclass(frozen=True)
class _Group:
    """The students of one exam who sit in one room."""

    exam: Exam
    sitting: Sitting
    students: list[str]


class _Allocator:
    """Every room's seats, as the periods go by. A seat is taken until its student's own end."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.rooms = {room.code: room for room in problem.rooms}
        self.arranged = {each.student: each for each in problem.arrangements}
        self.taken_until: dict[Place, datetime] = {}
        self.seat = cache(Seat)  # equal seats share one record, since there may be millions

    def begin(self, start: datetime, period: str) -> None:
        """Move on to a period, and free the seats of those who have finished by its start."""
        self.start, self.period = start, period
        self.taken_until = {place: end for place, end in self.taken_until.items() if end > start}
        self.held_over = Counter(room for room, _ in self.taken_until)

    def keep(self, exam: Exam, sitting: Sitting, shares: Shares, old: Sitting) -> None:
        """Give the exam's students those of their old seats that still serve."""
        for student, room in shares.items():
            seat = old.seats.get(student)
            if seat is not None and self._still_serves(student, seat, room):
                self._give(exam, sitting, student, (seat.room, seat.number))
                if seat.room != room:
                    sitting.counted_in[student] = room

    def fill(self, exams: list[tuple[Exam, Sitting, Shares]]) -> None:
        """Give a new seat to each student of these exams who has none."""
        by_room = defaultdict(list)
        for exam, sitting, shares in exams:
            staying = defaultdict(list)
            for student in sorted(shares.keys() - sitting.seats.keys()):
                # With no place left, which the scorer reports, they stay with the others.
                if place := self._free_side_place(student):
                    self._give(exam, sitting, student, place)
                    sitting.counted_in[student] = shares[student]
                else:
                    staying[shares[student]].append(student)
            for room, students in staying.items():
                by_room[room].append(_Group(exam, sitting, students))
        for room, groups in by_room.items():
            self._fill_room(room, sorted(groups, key=lambda group: -len(group.students)))

    def _fill_room(self, room: str, groups: list[_Group]) -> None:
        size = self.rooms[room].seats if room else 0
        taken = sum(where == room and number <= size for where, number in self.taken_until)
        rows = alternate([len(group.students) for group in groups], seats=size - taken)
        last = max((position for row in rows for position in row), default=0)
        free_numbers = (number for number in count(1) if (room, number) not in self.taken_until)
        free = list(islice(free_numbers, last + 1))
        for group, row in zip(groups, rows, strict=True):
            for student, position in zip(group.students, row, strict=True):
                self._give(group.exam, group.sitting, student, (room, free[position]))

    def _still_serves(self, student: str, seat: Seat, counted_in: str) -> bool:
        """Return whether the seat is free, and is in a room that the student is to use."""
        if (seat.room, seat.number) in self.taken_until:
            return False
        room = self.rooms.get(seat.room)
        if seat.room == counted_in:
            # A plan may have no rooms. An extra desk makes up for each seat that is held over.
            exists = room is None or seat.number <= room.seats + self.held_over[room.code]
            return exists and self._free_side_place(student) is None
        return (
            room is not None
            and room.purpose != ""
            and room.purpose == self._side_room_for(student)
            and seat.number <= room.seats
            and self.period not in room.unavailable
        )

    def _side_room_for(self, student: str) -> str:
        """Return the kind of side room that the student needs, or "" for none."""
        return self.arranged[student].room if student in self.arranged else ""

    def _free_side_place(self, student: str) -> Place | None:
        kind = self._side_room_for(student)
        if not kind:
            return None
        places = side_places(self.problem, kind, self.period)
        return next((place for place in places if place not in self.taken_until), None)

    def _give(self, exam: Exam, sitting: Sitting, student: str, place: Place) -> None:
        arranged = self.arranged.get(student)
        minutes = arranged.length(exam.minutes) if arranged else exam.minutes
        room, number = place
        sitting.seats[student] = self.seat(room, number, minutes)
        self.taken_until[place] = self.start + timedelta(minutes=minutes)
