"""A room and a seat for every student in every exam."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cache
from itertools import count, islice

from solver.core.placements import Timetable
from solver.exams.alternatives import offer_alternatives
from solver.exams.arrangements import side_places
from solver.exams.records import SPACED, Exam, ExamProblem
from solver.exams.room_shares import Ranks, Shares, headcounts, share_rooms, unlisted_shares
from solver.exams.room_use import seats_taken
from solver.exams.seat_records import NO_SEAT, Seat, Seating, Sitting
from solver.exams.seat_rows import Claim, Row, alternate, seat_with_gaps

Place = tuple[str, int]  # a room, and a seat's number in it


def allocate(
    problem: ExamProblem, timetable: Timetable, earlier: Seating, ranks: Ranks | None = None
) -> Seating:
    """Seat everybody, and offer other times for clashes that have a weight.

    Each student keeps their `earlier` seat if it still serves. The `ranks` count only in a
    problem that is `split_by_surname`.
    """
    seating = _Allocator(problem, timetable, earlier, ranks).seat_everybody()
    if problem.weights.clash:
        offer_alternatives(problem, timetable, seating, earlier)
    return seating


@dataclass
class _Seated:
    """An exam that is being seated."""

    exam: Exam
    period: str
    sitting: Sitting
    old: Sitting | None
    students_in: Counter[str]  # by room: first as planned, and then as shared out
    shares: Shares = field(default_factory=dict)
    unlisted: Counter[str] = field(default_factory=Counter)  # who still lack a seat, by room

    @property
    def rooms(self) -> list[str]:
        return [room for room, _ in self.sitting.rooms]

    @property
    def has_moved(self) -> bool:
        return self.old is None or self.old.start != self.sitting.start

    @property
    def is_divided_anew(self) -> bool:
        """Whether it was split by code and now goes by surname, or the other way round."""
        if self.old is None or len(self.old.rooms) < 2:
            return self.sitting.by_surname
        return self.old.by_surname != self.sitting.by_surname

    @property
    def end(self) -> datetime:
        return self.sitting.start + timedelta(minutes=self.sitting.minutes)


@dataclass(frozen=True)
class _Group:
    """The students of one exam who need a seat in one room. None is one who is not listed."""

    of: _Seated
    students: list[str | None]


class _Allocator:
    """Every room's seats, as time goes by. A seat is taken until its student's own end."""

    def __init__(
        self,
        problem: ExamProblem,
        timetable: Timetable,
        earlier: Seating,
        ranks: Ranks | None = None,
    ) -> None:
        self.problem, self.timetable, self.earlier = problem, timetable, earlier
        self.ranks = ranks if ranks and problem.split_by_surname else {}
        self.rooms = {room.code: room for room in problem.rooms}
        self.arranged = {each.student: each for each in problem.arrangements}
        self.taken_until: dict[Place, datetime] = {}
        self.empty_until: dict[Place, datetime] = {}  # the gaps of spaced exams
        self.seat = cache(Seat)  # equal seats share one record, since there may be millions
        self.alternatives = [
            (each.start, seat)
            for sitting in earlier.values()
            for each in sitting.alternatives.values()
            for seat in each.seats
            if each.start
        ]

    def seat_everybody(self) -> Seating:
        placed = [self._placed(exam) for exam in self.problem.exams if exam.code in self.timetable]
        placed.sort(key=lambda each: each.sitting.start)
        by_start = defaultdict(list)
        for each in placed:
            if each.exam.needs_room:
                by_start[each.sitting.start].append(each)
            else:
                for student in each.exam.students:
                    minutes = self._length(each.exam, student)
                    each.sitting.seats[student] = self.seat("", NO_SEAT, minutes)
        ends = {start: max(each.end for each in exams) for start, exams in by_start.items()}
        for start, starting in by_start.items():
            end = ends[start]
            meanwhile = [
                each
                for other, exams in by_start.items()
                if other != start and other < end and start < ends[other]
                for each in exams
                if start < each.end
            ]
            self._begin(start, end, starting, meanwhile)
            self._seat(self._leave_undisturbed(starting, meanwhile), meanwhile)
        return {each.exam.code: each.sitting for each in placed}

    def _placed(self, exam: Exam) -> _Seated:
        placement = self.timetable[exam.code]
        period = self.problem.periods[self.problem.slot_index[placement.slot]]
        rooms = placement.seats if exam.needs_room else ()
        sitting = Sitting(
            period.start,
            rooms,
            minutes=min(exam.minutes, period.minutes),
            by_surname=len(rooms) > 1 and self._goes_by_surname(exam),
        )
        return _Seated(
            exam=exam,
            period=period.code,
            sitting=sitting,
            old=self.earlier.get(exam.code),
            students_in=Counter(dict(rooms)),
        )

    def _goes_by_surname(self, exam: Exam) -> bool:
        """An exam that was divided by surname stays so once the names have been erased."""
        if not self.problem.split_by_surname:
            return False
        old = self.earlier.get(exam.code)
        return bool(old and old.by_surname) or any(each in self.ranks for each in exam.students)

    def _begin(
        self, start: datetime, end: datetime, starting: list[_Seated], meanwhile: list[_Seated]
    ) -> None:
        """Move on to a start, and free the seats of those who have finished by then."""
        self.end_after = cache(lambda minutes: start + timedelta(minutes=minutes))
        self.taken_until = {place: at for place, at in self.taken_until.items() if at > start}
        self.empty_until = {place: at for place, at in self.empty_until.items() if at > start}
        self.held_over = Counter(room for room, _ in self.taken_until)

        coming = [each for each in meanwhile if each.sitting.start > start]
        self.awaiting_spaced = _spaced_rooms(coming)
        self.with_gaps = _spaced_rooms(starting) | self.awaiting_spaced
        self.with_gaps.update(room for room, _ in self.empty_until)

        # Seats that others had before, and will probably want again before these exams end.
        wanted = [
            seat
            for begin, seat in self.alternatives
            if begin < end and start < begin + timedelta(minutes=seat.minutes)
        ]
        for each in coming:
            if each.old and not each.has_moved:
                wanted += [*each.old.seats.values(), *each.old.unlisted]
        self.promised: dict[str, set[int]] = defaultdict(set)
        for seat in wanted:
            self.promised[seat.room].add(seat.number)

    def _leave_undisturbed(
        self, starting: list[_Seated], meanwhile: list[_Seated]
    ) -> list[_Seated]:
        """Give their old seating to exams whose rooms see no change, and return the other exams.

        Seating them one student at a time would come to the same.
        """
        disturbed = {*self.held_over, *self.with_gaps}
        disturbed.update(room for each in meanwhile for room in each.rooms)
        calm = []
        for each in starting:
            if self._old_seats_suit(each):
                calm.append(each)
            else:
                disturbed.update(each.rooms)
        while touched := [each for each in calm if not disturbed.isdisjoint(each.rooms)]:
            calm = [each for each in calm if disturbed.isdisjoint(each.rooms)]
            disturbed.update(room for each in touched for room in each.rooms)
        for each in calm:
            old = self.earlier[each.exam.code]
            # Offering alternatives changes a sitting, which otherwise both seatings can share.
            if self.problem.weights.clash:
                each.sitting.seats.update(old.seats)
            else:
                each.sitting = old
        left = {each.exam.code for each in calm}
        return [each for each in starting if each.exam.code not in left]

    def _old_seats_suit(self, seated: _Seated) -> bool:
        """Return whether an exam is as it was, with only ordinary seats that all still exist."""
        exam, old = seated.exam, seated.old
        if old is None or not seated.rooms or replace(old, seats={}) != seated.sitting:
            return False
        if not exam.size == len(exam.students) == len(old.seats) or exam.minutes != old.minutes:
            return False
        if not all(map(old.seats.__contains__, exam.students)):
            return False
        if self.arranged and not self.arranged.keys().isdisjoint(exam.students):
            return False
        if any(self.rooms[code].purpose for code in seated.rooms):
            return False
        sizes = {code: self.rooms[code].seats for code in seated.rooms}
        for seat in old.seats.values():
            if seat.minutes != exam.minutes or not 0 < seat.number <= sizes.get(seat.room, 0):
                return False
        return True

    def _seat(self, starting: list[_Seated], meanwhile: list[_Seated]) -> None:
        others: Counter[str] = Counter()
        for each in meanwhile:
            for room, _ in each.sitting.rooms:
                others[room] += seats_taken(self.rooms[room], each.exam, each.students_in[room])
        exams = [each.exam for each in starting]
        earlier = {
            each.exam.code: each.old for each in starting if each.old and not each.is_divided_anew
        }
        shares = share_rooms(
            exams,
            self.timetable,
            rooms=self.rooms,
            others=others,
            earlier=earlier,
            ranks=self.ranks,
        )
        # Those that have not moved are first to keep their seats.
        in_turn = sorted(starting, key=lambda each: (each.has_moved, each.exam.code))
        for each in in_turn:
            each.shares = shares[each.exam.code]
            each.students_in = headcounts(each.exam, each.sitting.rooms, each.shares)
            each.unlisted = unlisted_shares(each.exam, each.sitting.rooms, each.shares)
            self._keep(each)
        for each in in_turn:
            self._keep_unlisted(each)
        self._fill(in_turn)
        for each in in_turn:
            each.shares = {}  # since there may be millions

    def _keep(self, seated: _Seated) -> None:
        """Give the exam's students those of their old seats that still serve."""
        if seated.old is None:
            return
        gives_way = seated.has_moved and any(self.promised.values())
        for student, room in seated.shares.items():
            seat = seated.old.seats.get(student)
            if seat is None or (gives_way and seat.number in self.promised[seat.room]):
                continue
            if self._still_serves(student, seat, counted_in=room, period=seated.period):
                self._give(seated, student, (seat.room, seat.number))
                if seat.room != room:
                    seated.sitting.counted_in[student] = room

    def _keep_unlisted(self, seated: _Seated) -> None:
        for seat in seated.old.unlisted if seated.old else ():
            if seated.unlisted[seat.room] > 0 and self._can_be_kept(seat):
                self._give(seated, None, (seat.room, seat.number))
                seated.unlisted[seat.room] -= 1

    def _fill(self, exams: list[_Seated]) -> None:
        """Give a new seat to each student of these exams who has none."""
        by_room = defaultdict(list)
        for each in exams:
            staying: dict[str, list[str | None]] = defaultdict(list)
            for student in sorted(each.shares.keys() - each.sitting.seats.keys()):
                # With no place left, which the scorer reports, they stay with the others.
                if place := self._free_side_place(student, each.period):
                    self._give(each, student, place)
                    each.sitting.counted_in[student] = each.shares[student]
                else:
                    staying[each.shares[student]].append(student)
            for room in each.unlisted.elements():
                staying[room].append(None)
            for room, students in staying.items():
                by_room[room].append(_Group(each, students))
        taken, gaps = _numbers_by_room(self.taken_until), _numbers_by_room(self.empty_until)
        for room, groups in by_room.items():
            if room in self.with_gaps:
                self._fill_room_with_gaps(Row(self.rooms[room], taken[room], gaps[room]), groups)
            else:
                largest_first = sorted(groups, key=lambda group: -len(group.students))
                self._fill_room(room, largest_first, taken[room])

    def _fill_room(self, room: str, groups: list[_Group], taken: set[int]) -> None:
        size = self.rooms[room].seats if room else 0
        sizes = [len(group.students) for group in groups]
        with_promised = taken | self.promised[room]
        if not room or len(with_promised) + sum(sizes) <= size:
            taken = with_promised
        rows = alternate(sizes, seats=size - sum(number <= size for number in taken))
        last = max((position for row in rows for position in row), default=0)
        free = list(islice((number for number in count(1) if number not in taken), last + 1))
        for group, row in zip(groups, rows, strict=True):
            for student, position in zip(group.students, row, strict=True):
                self._give(group.of, student, (room, free[position]))

    def _fill_room_with_gaps(self, row: Row, groups: list[_Group]) -> None:
        """Seat all who start in the room, since the gaps decide which old seats can be kept."""
        code = row.room.code
        claims = [self._claim(group, code) for group in groups]
        found, has_every_gap = seat_with_gaps(
            row, claims, avoid=self.promised[code], mix=code not in self.awaiting_spaced
        )
        for group, claim, numbers in zip(groups, claims, found, strict=True):
            if not has_every_gap:
                group.of.sitting.crowded.append(code)
            for student, number in zip(group.students, numbers, strict=True):
                self._give(group.of, student, (code, number))
                if claim.spaced:
                    end = self.taken_until[code, number]
                    for gap in row.gaps_beside(number):
                        if self.empty_until.setdefault((code, gap), end) < end:
                            self.empty_until[code, gap] = end

    def _claim(self, group: _Group, room: str) -> Claim:
        exam, old = group.of.exam, group.of.old
        numbers: list[int | None] = [None] * len(group.students)
        if old:
            unlisted = (seat for seat in old.unlisted if seat.room == room)
            out_of_reach = self.promised[room] if group.of.has_moved else set()
            for at, student in enumerate(group.students):
                seat = next(unlisted, None) if student is None else old.seats.get(student)
                if seat and seat.room == room and seat.number not in out_of_reach:
                    numbers[at] = seat.number
        return Claim(spaced=exam.seating == SPACED, minutes=exam.minutes, numbers=numbers)

    def _can_be_kept(self, seat: Seat) -> bool:
        """Return whether a seat in one of an exam's own rooms is free, and still exists."""
        if seat.room in self.with_gaps or (seat.room, seat.number) in self.taken_until:
            return False
        room = self.rooms.get(seat.room)
        if room is None:  # a plan may have no rooms
            return seat.number != NO_SEAT
        # An extra desk makes up for each seat that is held over.
        return seat.number <= room.seats + self.held_over[room.code]

    def _still_serves(self, student: str, seat: Seat, counted_in: str, period: str) -> bool:
        """Return whether the seat is free, and is in a room that the student is to use."""
        if seat.room == counted_in:
            return self._can_be_kept(seat) and self._free_side_place(student, period) is None
        room = self.rooms.get(seat.room)
        return (
            room is not None
            and room.purpose != ""
            and room.purpose == self._side_room_for(student)
            and seat.number <= room.seats
            and period not in room.unavailable
            and (seat.room, seat.number) not in self.taken_until
        )

    def _side_room_for(self, student: str) -> str:
        """Return the kind of side room that the student needs, or "" for none."""
        return self.arranged[student].room if student in self.arranged else ""

    def _free_side_place(self, student: str, period: str) -> Place | None:
        kind = self._side_room_for(student)
        if not kind:
            return None
        places = side_places(self.problem, kind, period)
        free = [place for place in places if place not in self.taken_until]
        return min(free, key=lambda place: place[1] in self.promised[place[0]], default=None)

    def _length(self, exam: Exam, student: str | None) -> int:
        arranged = self.arranged.get(student or "")
        return arranged.length(exam.minutes) if arranged else exam.minutes

    def _give(self, seated: _Seated, student: str | None, place: Place) -> None:
        minutes = self._length(seated.exam, student)
        room, number = place
        if student is None:
            seated.sitting.unlisted.append(self.seat(room, number, minutes))
        else:
            seated.sitting.seats[student] = self.seat(room, number, minutes)
        self.taken_until[place] = self.end_after(minutes)


def _spaced_rooms(exams: list[_Seated]) -> set[str]:
    spaced = (each for each in exams if each.exam.seating == SPACED)
    return {room for each in spaced for room, _ in each.sitting.rooms}


def _numbers_by_room(places: dict[Place, datetime]) -> dict[str, set[int]]:
    numbers = defaultdict(set)
    for room, number in places:
        numbers[room].add(number)
    return numbers
