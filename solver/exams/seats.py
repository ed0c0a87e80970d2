"""A room and a seat for every student in every exam."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count, islice

from solver.core.placements import Timetable
from solver.exams.arrangements import side_places
from solver.exams.records import Exam, ExamProblem

Place = tuple[str, int]  # a room, and a seat's number in it


@dataclass(frozen=True, slots=True)
class Seat:
    """`minutes` is the student's own length. A plan without rooms has one that is called ""."""

    room: str
    number: int
    minutes: int


@dataclass(frozen=True)
class Sitting:
    """An exam's seats by student, with the period and the rooms that they were given out for."""

    start: datetime
    rooms: tuple[tuple[str, int], ...]
    seats: dict[str, Seat] = field(default_factory=dict)


Seating = dict[str, Sitting]  # by exam


def allocate(problem: ExamProblem, timetable: Timetable, earlier: Seating) -> Seating:
    """Each keeps its `earlier` seats if they are free, and its rooms and students are as then."""
    hall, by_period = _Hall(problem), defaultdict(list)
    for exam in problem.exams:
        if exam.code in timetable:
            by_period[timetable[exam.code].period].append(exam)
    seating: Seating = {}
    for period in problem.periods:
        hall.begin(period.start, period.code)
        exams = by_period[period.code]
        seating |= {e.code: Sitting(period.start, timetable[e.code].seats) for e in exams}
        # Those that have not moved have the first claim to their seats.
        exams.sort(
            key=lambda e: (e.code not in earlier or earlier[e.code].start != period.start, e.code)
        )
        fresh = [e for e in exams if not hall.keep(e, seating[e.code], earlier.get(e.code))]
        hall.fill([(exam, seating[exam.code]) for exam in fresh])
    return seating


def alternate(sizes: list[int], seats: int) -> list[list[int]]:
    """Positions in a row for groups, largest first, that keep each apart from itself if it can."""
    length = max(sum(sizes), min(seats, 2 * max(sizes) - 1) if len(sizes) > 1 else 0)
    order = iter([*range(0, length, 2), *range(1, length, 2)])
    return [sorted(islice(order, size)) for size in sizes]


class _Hall:
    """Every room's seats, as the periods go by. A seat is taken until its student's own end."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.rooms = {room.code: room for room in problem.rooms}
        self.arranged = {each.student: each for each in problem.arrangements}
        self.until: dict[Place, datetime] = {}

    def begin(self, start: datetime, period: str) -> None:
        self.start, self.period = start, period
        self.until = {place: end for place, end in self.until.items() if end > start}

    def keep(self, exam: Exam, sitting: Sitting, old: Sitting | None) -> bool:
        if (
            not old
            or dict(old.rooms) != dict(sitting.rooms)
            or old.seats.keys() != set(exam.students)
        ):
            return False
        for student, seat in old.seats.items():
            room = self.rooms.get(seat.room)
            usable = room and seat.number <= room.seats and self.period not in room.unavailable
            suits = (room.purpose if room else "") == self._needs(student)
            if (seat.room and not usable) or not suits or (seat.room, seat.number) in self.until:
                return False
        for student, seat in old.seats.items():
            self._give(exam, sitting, student, (seat.room, seat.number))
        return True

    def fill(self, exams: list[tuple[Exam, Sitting]]) -> None:
        groups = defaultdict(list)
        for exam, sitting in exams:
            for room, students in _ranges(exam, sitting):
                staying = [each for each in students if not self._send_aside(exam, sitting, each)]
                groups[room].append((exam, sitting, staying))
        for room, sharing in groups.items():
            sharing.sort(key=lambda group: -len(group[2]))
            size = self.rooms[room].seats if room else 0
            spare = size - sum(place[0] == room and place[1] <= size for place in self.until)
            rows = alternate([len(students) for _, _, students in sharing], spare)
            numbers = (number for number in count(1) if (room, number) not in self.until)
            free = list(islice(numbers, 1 + max((at for row in rows for at in row), default=0)))
            for (exam, sitting, students), row in zip(sharing, rows, strict=True):
                for student, at in zip(students, row, strict=True):
                    self._give(exam, sitting, student, (room, free[at]))

    def _needs(self, student: str) -> str:
        return self.arranged[student].room if student in self.arranged else ""

    def _send_aside(self, exam: Exam, sitting: Sitting, student: str) -> bool:
        """With no place left, which the scorer reports, the student stays with the others."""
        places = (
            side_places(self.problem, kind, self.period) if (kind := self._needs(student)) else ()
        )
        if place := next((each for each in places if each not in self.until), None):
            self._give(exam, sitting, student, place)
        return place is not None

    def _give(self, exam: Exam, sitting: Sitting, student: str, place: Place) -> None:
        arranged = self.arranged.get(student)
        minutes = arranged.length(exam.minutes) if arranged else exam.minutes
        sitting.seats[student] = Seat(*place, minutes)
        self.until[place] = self.start + timedelta(minutes=minutes)


def _ranges(exam: Exam, sitting: Sitting) -> Iterator[tuple[str, list[str]]]:
    """The last room takes whoever is left."""
    students, rooms = iter(sorted(exam.students)), sitting.rooms or (("", 0),)
    for at, (room, seats) in enumerate(rooms, 1):
        yield room, list(islice(students, None if at == len(rooms) else seats))
