"""The seats that a timetable leaves free, from which alternative sittings are given theirs."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from solver.core.placements import Room
from solver.exams.arrangements import SEPARATE
from solver.exams.records import SPACED, Exam, ExamProblem, Period
from solver.exams.room_use import rooms_asked_for, seats_taken, students_fitting, wanting_own_rooms
from solver.exams.rules import rule_type
from solver.exams.seat_records import Seat, Seating
from solver.exams.seat_rows import Row


@dataclass(frozen=True)
class Visit:
    """Somebody sitting an exam in a period, for their own length."""

    exam: Exam
    period: Period
    minutes: int
    side_room: str = ""  # the kind that they need

    @property
    def start(self) -> datetime:
        return self.period.start

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.minutes)

    def periods_touched(self, problem: ExamProblem) -> set[str]:
        """Return the codes of the periods that have any time in common with the visit."""
        start, end = self.start, self.end
        during = (each for each in problem.periods if each.start < end and start < each.end)
        return {self.period.code, *(each.code for each in during)}


@dataclass(frozen=True)
class _Stay:
    """The students of one exam who come to a room and leave it together."""

    exam: str
    start: datetime
    end: datetime


class SpareSeats:
    """Who is in each room when. A plan without rooms has one that is called ""."""

    def __init__(self, problem: ExamProblem, seating: Seating) -> None:
        self.problem = problem
        limit = sys.maxsize if problem.seat_limit is None else problem.seat_limit
        rooms = problem.rooms or (Room("", limit, spaced_seats=limit),)
        self.rooms = {room.code: room for room in rooms}
        self._side_kinds = {room.purpose for room in rooms}
        self._asked = rooms_asked_for(problem)
        self._alone = {problem.exams[at].code for at in wanting_own_rooms(problem)}
        self._only_in: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        for rule in problem.rules:
            if rule.hard and rule_type(rule.kind).values_refer_to == "rooms":
                for code in rule.exams:
                    self._only_in[code].append(rule.values)

        self._stays: dict[str, dict[_Stay, list[int]]] = defaultdict(dict)  # with their seats
        for code, sitting in seating.items():
            for start, seats in sitting.seats_in_use():
                numbers = defaultdict(list)
                for seat in seats:
                    numbers[seat.room, seat.minutes].append(seat.number)
                for (room, minutes), own in numbers.items():
                    self._stays[room][_Stay(code, start, start + timedelta(minutes=minutes))] = own

    def take(self, exam: Exam, start: datetime, seat: Seat) -> None:
        stay = _Stay(exam.code, start, start + timedelta(minutes=seat.minutes))
        self._stays[seat.room].setdefault(stay, []).append(seat.number)

    def rooms_for(self, visit: Visit) -> Iterator[Room]:
        """Yield the rooms that suit the visit and are open to it, whether or not they are full."""
        touched = visit.periods_touched(self.problem)
        # Where there is no such side room at all, students sit with the others.
        purpose = visit.side_room if visit.side_room in self._side_kinds else ""
        for room in self.rooms.values():
            if room.purpose != purpose or not touched.isdisjoint(room.unavailable):
                continue
            # As in the timetable itself, a side room or a seat limit is only a number of places.
            only_places = purpose or not room.code
            if only_places or (self._suits(room, visit.exam) and not self._is_barred(room, visit)):
                yield room

    def free(self, room: Room, visit: Visit) -> Iterator[int]:
        """Yield the numbers of the room's seats that are free throughout the visit."""
        row = Row(Room(room.code, seats=1) if room.purpose == SEPARATE else room)
        start, end = visit.start, visit.end
        for stay, numbers in self._stays[room.code].items():
            if stay.start < end and start < stay.end:
                row.occupied.update(numbers)
                if self._is_spaced(room, self._exam_of(stay)):
                    row.gaps.update(gap for each in numbers for gap in row.gaps_beside(each))
        return row.free(spaced=self._is_spaced(room, visit.exam))

    def room_left(self, room: Room, visit: Visit) -> int:
        """Return about how many could join the visit, far more quickly than `free` counts them."""
        start, end, left = visit.start, visit.end, room.seats
        for stay, numbers in self._stays[room.code].items():
            if stay.start < end and start < stay.end:
                left -= seats_taken(room, self._exam_of(stay), len(numbers))
        return students_fitting(room, visit.exam, left)

    def starting(self, room: Room, start: datetime) -> set[str]:
        """Return the exams that start in the room at this time."""
        return {stay.exam for stay in self._stays[room.code] if stay.start == start}

    def _exam_of(self, stay: _Stay) -> Exam:
        return self.problem.exams[self.problem.index[stay.exam]]

    def _is_spaced(self, room: Room, exam: Exam) -> bool:
        return exam.seating == SPACED and bool(room.code) and not room.purpose

    def _suits(self, room: Room, exam: Exam) -> bool:
        if room.reserved and room.code not in self._asked[exam.code]:
            return False
        if any(room.code not in allowed for allowed in self._only_in[exam.code]):
            return False
        return set(exam.features) <= set(room.features)

    def _is_barred(self, room: Room, visit: Visit) -> bool:
        """Return whether the room must be turned around, or may not be shared, at that time."""
        turnaround = timedelta(minutes=self.problem.turnaround)
        start, end = visit.start, visit.end
        for stay in self._stays[room.code]:
            if stay.start >= end + turnaround or start >= stay.end + turnaround:
                continue
            if turnaround and stay.start != start:
                return True
            is_own_sitting = stay.exam == visit.exam.code and stay.start == start
            if not is_own_sitting and not self._alone.isdisjoint((stay.exam, visit.exam.code)):
                return True
        return False
