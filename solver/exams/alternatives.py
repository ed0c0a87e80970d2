"""Alternative sittings: another time, room and seat for each exam that a clash makes one miss."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import combinations, islice

from solver.core.placements import Room, Timetable
from solver.exams.records import FIRST_HALF, SECOND_HALF, Arrangement, ExamProblem, Period
from solver.exams.scorer.clashes import missed, overlapping_runs
from solver.exams.scorer.parties import students_of
from solver.exams.scorer.sheet import Sheet
from solver.exams.seat_records import NO_SEAT, Alternative, Seat, Seating
from solver.exams.spare_seats import SpareSeats, Visit
from solver.exams.travel import Map

MOST_CHOICES = 500  # of which exams to miss, that are looked at for one clash

Exams = tuple[int, ...]  # by position


def offer_alternatives(
    problem: ExamProblem, timetable: Timetable, seating: Seating, earlier: Seating
) -> None:
    """Take those who have a clash out of the exams that they miss, and find them other times.

    `earlier` alternatives are kept where they still serve.
    """
    sheet = Sheet(problem, timetable)
    clashes = [
        (person, run)
        for person, exams in students_of(sheet).clashing_diaries()
        for run in overlapping_runs(sheet, exams)
    ]
    if clashes:
        _Planner(sheet, seating, earlier, sorted(clashes)).offer()


@dataclass(frozen=True)
class _Engagement:
    """When and where somebody sits one exam."""

    start: datetime
    end: datetime
    rooms: tuple[str, ...]


class _Planner:
    """A person is a student, or a cohort whose students are all given the same time."""

    def __init__(
        self, sheet: Sheet, seating: Seating, earlier: Seating, clashes: list[tuple[str, Exams]]
    ) -> None:
        self.sheet, self.problem = sheet, sheet.problem
        self.seating, self.earlier, self.clashes = seating, earlier, clashes
        self.spare = SpareSeats(self.problem, seating)
        self.map = Map(self.problem)
        self.arranged = {each.student: each for each in self.problem.arrangements}
        self.clashing = Counter(exam for _, run in clashes for exam in run)
        self.diaries = {person: self._planned_diary(person) for person, _ in clashes}
        self.away: dict[str, set[str]] = defaultdict(set)
        self.only: dict[str, set[str]] = defaultdict(set)
        for absence in self.problem.absences:
            if not absence.staff:
                listed = self.only if absence.only else self.away
                listed[absence.person].update(absence.periods)
        self.full: set[tuple[int, str, int, str]] = set()  # visits for which no room has a seat

    def offer(self) -> None:
        waiting = defaultdict(list)
        for person, run in self.clashes:
            for exam in self._choose_missed(person, run):
                self._withdraw(person, exam, run)
                waiting[exam].append(person)
        for exam, people in waiting.items():
            waiting[exam] = [person for person in people if not self._keep(person, exam)]
        # Long exams have the fewest periods to choose from.
        for exam in sorted(waiting, key=lambda at: (-self.problem.exams[at].minutes, at)):
            self._place(exam, waiting[exam])

    def _choose_missed(self, person: str, run: Exams) -> Exams:
        """Return as few exams as will do: those that disturb least, of those that can be moved."""
        fewest = tuple(missed(self.sheet, run))
        choices = [
            choice
            for choice in islice(combinations(run, len(fewest)), MOST_CHOICES)
            if not missed(self.sheet, [exam for exam in run if exam not in choice])
        ]
        choices.sort(key=lambda choice: self._disturbance(person, choice))
        stuck = {}
        for choice in choices:
            stuck[choice] = sum(not self._can_move(person, exam, choice) for exam in choice)
            if not stuck[choice]:
                return choice
        return min(choices, key=stuck.__getitem__, default=fewest)

    def _disturbance(self, person: str, choice: Exams) -> tuple[int, ...]:
        exams = [self.problem.exams[at] for at in choice]
        return (
            sum(self._earlier(person, at) is None for at in choice),
            -sum(self.clashing[at] for at in choice),  # so that many share one alternative
            sum(exam.needs_room for exam in exams),
            sum(len(exam.features) for exam in exams),
            sum(exam.minutes for exam in exams),
            sum(exam.size for exam in exams),
        )

    def _can_move(self, person: str, exam: int, choice: Exams) -> bool:
        diary = [each for at, each in self.diaries[person].items() if at not in choice]
        return any(
            self._is_free(person, exam, period, diary) and self._seats(person, exam, period, diary)
            for period in self._periods_for(exam)
        )

    def _withdraw(self, person: str, exam: int, run: Exams) -> None:
        sitting = self.seating[self.problem.exams[exam].code]
        if seat := sitting.seats.pop(person, None):
            sitting.counted_in.setdefault(person, seat.room)
        others = self.sheet.codes(*(at for at in run if at != exam))
        sitting.alternatives[person] = Alternative(clashes_with=others)
        del self.diaries[person][exam]

    def _keep(self, person: str, exam: int) -> bool:
        """Give the person their earlier time if it still serves, with its seat if that is free."""
        old = self._earlier(person, exam)
        if old is None:
            return False
        # An exam that has moved to another day takes its alternatives along.
        code = self.problem.exams[exam].code
        if self.earlier[code].start.date() != self.seating[code].start.date():
            return False
        periods = (each for each in self._periods_for(exam) if each.start == old.start)
        return any(self._give(person, exam, period, old=old.seats) for period in periods)

    def _place(self, exam: int, people: list[str]) -> None:
        """Take the nearest day first, and in it the period that brings most people together."""
        sitting = self.seating[self.problem.exams[exam].code]
        by_distance = defaultdict(list)
        for period in self._periods_for(exam):
            by_distance[abs(period.start.date() - sitting.start.date())].append(period)
        for _, periods in sorted(by_distance.items()):
            while people and periods:
                together = Counter(each.start for each in sitting.alternatives.values())
                gathered = {
                    period: together[period.start] + self._count_free(people, exam, period)
                    for period in periods
                }
                period = max(periods, key=gathered.__getitem__)
                periods.remove(period)
                expected = self._count_free(people, exam, period)
                people = [
                    person
                    for person in people
                    if not self._give(person, exam, period, expected=expected)
                ]

    def _give(
        self, person: str, at: int, period: Period, *, old: Sequence[Seat] = (), expected: int = 1
    ) -> bool:
        """Give the person an alternative in the period, and return whether that could be done."""
        diary = list(self.diaries[person].values())
        if not self._is_free(person, at, period, diary):
            return False
        seats = self._seats(person, at, period, diary, old=old, expected=expected)
        if not seats:
            return False
        exam = self.problem.exams[at]
        if exam.needs_room:
            for seat in seats:
                self.spare.take(exam, period.start, seat)
        offered = self.seating[exam.code].alternatives
        offered[person] = Alternative(offered[person].clashes_with, period.start, seats)
        self.diaries[person][at] = _engagement(period.start, seats)
        return True

    def _periods_for(self, at: int) -> list[Period]:
        """Return the periods that are long enough, nearest first, and the later of two as near."""
        exam = self.problem.exams[at]
        start = self.seating[exam.code].start
        periods = [each for each in self.problem.periods if each.minutes >= exam.minutes]
        return sorted(periods, key=lambda each: (abs(each.start - start), each.start < start))

    def _count_free(self, people: list[str], exam: int, period: Period) -> int:
        free = [
            who for who in people if self._is_free(who, exam, period, self.diaries[who].values())
        ]
        return self.problem.headcount(free)

    def _is_free(
        self, person: str, exam: int, period: Period, diary: Iterable[_Engagement]
    ) -> bool:
        visit = self._visit(person, exam, period)
        name = person.removesuffix(FIRST_HALF).removesuffix(SECOND_HALF)
        if name in self.only and period.code not in self.only[name]:
            return False
        if name in self.away and self.away[name] & visit.periods_touched(self.problem):
            return False
        return all(_pause(visit, other) >= self.problem.least_break for other in diary)

    def _seats(
        self,
        person: str,
        exam: int,
        period: Period,
        diary: Sequence[_Engagement],
        *,
        old: Sequence[Seat] = (),
        expected: int = 1,
    ) -> tuple[Seat, ...]:
        """Return free seats for all of the person's heads, or none.

        Their `old` seats come first, and then a room that would hold all who are `expected`.
        """
        visit, heads = self._visit(person, exam, period), self.problem.headcount([person])
        if not visit.exam.needs_room:
            return (Seat("", NO_SEAT, visit.minutes),) * heads
        key = exam, period.code, visit.minutes, visit.side_room
        if key in self.full:
            return ()
        rooms = list(self.spare.rooms_for(visit))
        rooms.sort(key=lambda room: self._rank(room, visit, old, expected))
        within_reach = [room for room in rooms if self._can_reach(room, visit, diary)]
        seats: list[Seat] = []
        for room in within_reach:
            had = [seat.number for seat in old if seat.room == room.code]
            for number in self._numbers(room, visit, had=had, wanted=heads - len(seats)):
                seats.append(Seat(room.code, number, visit.minutes))
            if len(seats) == heads:
                return tuple(seats)
        if not seats and len(within_reach) == len(rooms):
            self.full.add(key)
        return ()

    def _numbers(self, room: Room, visit: Visit, *, had: list[int], wanted: int) -> list[int]:
        free = list(islice(self.spare.free(room, visit), wanted + max(had, default=0)))
        own = set(had)
        return sorted(free, key=lambda number: number not in own)[:wanted]

    def _rank(
        self, room: Room, visit: Visit, old: Sequence[Seat], expected: int
    ) -> tuple[int, ...]:
        """Prefer the room that one had, then the exam's others, then one that has invigilators."""
        starting = self.spare.starting(room, visit.start)
        return (
            all(seat.room != room.code for seat in old),
            visit.exam.code not in starting,
            self.spare.room_left(room, visit) < expected,
            not starting,
            room.penalty,
            room.seats,
        )

    def _can_reach(self, room: Room, visit: Visit, diary: Iterable[_Engagement]) -> bool:
        if not self.problem.time_to_travel or not room.code:
            return True
        return all(
            _pause(visit, other) >= math.ceil(self.map.longest([room.code], other.rooms))
            for other in diary
        )

    def _visit(self, person: str, at: int, period: Period) -> Visit:
        exam, arranged = self.problem.exams[at], self.arranged.get(person, Arrangement(person))
        return Visit(exam, period, arranged.length(exam.minutes), side_room=arranged.room)

    def _earlier(self, person: str, exam: int) -> Alternative | None:
        sitting = self.earlier.get(self.problem.exams[exam].code)
        return sitting.alternatives.get(person) if sitting else None

    def _planned_diary(self, person: str) -> dict[int, _Engagement]:
        diary = {}
        for at in self.problem.diaries[person]:
            exam = self.problem.exams[at]
            if sitting := self.seating.get(exam.code):
                if person in sitting.seats:
                    diary[at] = _engagement(sitting.start, [sitting.seats[person]])
                else:  # a cohort may be in any of the rooms
                    end = sitting.start + timedelta(minutes=exam.minutes)
                    diary[at] = _Engagement(sitting.start, end, tuple(dict(sitting.rooms)))
        return diary


def _engagement(start: datetime, seats: Sequence[Seat]) -> _Engagement:
    rooms = tuple({seat.room for seat in seats if seat.room})
    return _Engagement(start, start + timedelta(minutes=seats[0].minutes), rooms)


def _pause(visit: Visit, other: _Engagement) -> float:
    """Return the minutes between the two, which are negative if they overlap."""
    return max(other.start - visit.end, visit.start - other.end) / timedelta(minutes=1)
