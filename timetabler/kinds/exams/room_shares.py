"""How many of an exam's students sit in each of its rooms, where a file names only the rooms."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from solver.core.placements import Placement, Room, Timetable
from solver.exams.records import SPACED, Exam, ExamProblem
from solver.exams.room_use import seats_taken, students_fitting

Seats = dict[str, dict[str, int | None]]  # by exam and room. None is a number still to be found.


MOST_ROUNDS = 20  # each of which halves what is missing


class _Occupancy:
    """The seats that are taken in each room, whenever a period starts.

    An outdated timetable may name exams, periods and rooms that have gone.
    """

    def __init__(self, problem: ExamProblem) -> None:
        self.exams = {exam.code: exam for exam in problem.exams}
        self.rooms = {room.code: room for room in problem.rooms}
        self.start_of = {period.code: period.start for period in problem.periods}
        self.starts = sorted(set(self.start_of.values()))
        self.taken: Counter[tuple[datetime, str]] = Counter()

    def exam(self, code: str) -> Exam:
        return self.exams.get(code) or Exam(code)

    def room(self, code: str) -> Room:
        return self.rooms.get(code) or Room(code, seats=0)

    def add(self, code: str, period: str, seats: Mapping[str, int]) -> None:
        for start, room, taken in self._uses(code, period, seats):
            self.taken[start, room] += taken

    def remove(self, code: str, period: str, seats: Mapping[str, int]) -> None:
        for start, room, taken in self._uses(code, period, seats):
            self.taken[start, room] -= taken

    def peaks(self, rooms: Collection[str]) -> dict[str, int]:
        """Return the most seats that are ever taken in each room, and at least one."""
        peaks = dict.fromkeys(rooms, 1)
        for (_, room), taken in self.taken.items():
            if room in peaks:
                peaks[room] = max(peaks[room], taken)
        return peaks

    def free(self, room: str, period: str, minutes: int) -> int:
        """Return the seats that stay free for so long. It is negative if the room overflows."""
        taken = (self.taken[start, room] for start in self._starts_during(period, minutes))
        return self.room(room).seats - max(taken, default=0)

    def _uses(
        self, code: str, period: str, seats: Mapping[str, int]
    ) -> Iterator[tuple[datetime, str, int]]:
        exam = self.exam(code)
        for start in self._starts_during(period, exam.minutes):
            for room, students in seats.items():
                yield start, room, seats_taken(self.room(room), exam, students)

    def _starts_during(self, period: str, minutes: int) -> list[datetime]:
        if period not in self.start_of:
            return []
        start = self.start_of[period]
        end = start + timedelta(minutes=minutes)
        return self.starts[bisect_left(self.starts, start) : bisect_left(self.starts, end)]


def seated(problem: ExamProblem, given: Mapping[str, Seats]) -> Timetable:
    """Return the timetable that has these rooms in each period, with every number of seats."""
    return _seat(problem, given)[0]


def with_least_seats(
    problem: ExamProblem, given: Mapping[str, Seats], unsized: Collection[str]
) -> tuple[Timetable, dict[str, int]]:
    """Return the timetable, and the most that it seats at once in each of the `unsized` rooms.

    Where it does not say how an exam is split, the rooms that it fills most elsewhere take most.
    """
    seats = _stated(problem, given).peaks(unsized)
    for _ in range(MOST_ROUNDS):
        rooms = [replace(room, seats=seats.get(room.code, room.seats)) for room in problem.rooms]
        timetable, occupancy = _seat(replace(problem, rooms=tuple(rooms)), given)
        more: dict[str, int] = defaultdict(int)
        for code, placement in timetable.items():
            if not _is_open(given[placement.period][code]):
                continue
            minutes = occupancy.exam(code).minutes
            free = [occupancy.free(room, placement.period, minutes) for room, _ in placement.seats]
            missing = -sum(min(each, 0) for each in free)
            own = {room: seats[room] for room, _ in placement.seats if room in seats}
            for room, had in own.items():
                more[room] = max(more[room], math.ceil(missing / 2 * had / sum(own.values())))
        if not any(more.values()):
            break
        seats = {room: had + more[room] for room, had in seats.items()}
    return timetable, occupancy.peaks(unsized)


def _is_open(rooms: Mapping[str, int | None]) -> bool:
    return len(rooms) > 1 and None in rooms.values()


def _stated(problem: ExamProblem, given: Mapping[str, Seats]) -> _Occupancy:
    """Return the seats that leave nothing to choose. A room that is named is used."""
    occupancy = _Occupancy(problem)
    for period, exams in given.items():
        for code, rooms in exams.items():
            if _is_open(rooms):
                occupancy.add(code, period, dict.fromkeys(rooms, 1))
            else:
                occupancy.add(code, period, _whole(occupancy.exam(code), rooms))
    return occupancy


def _whole(exam: Exam, rooms: Mapping[str, int | None]) -> dict[str, int]:
    return {room: exam.size if count is None else count for room, count in rooms.items()}


def _seat(problem: ExamProblem, given: Mapping[str, Seats]) -> tuple[Timetable, _Occupancy]:
    occupancy = _stated(problem, given)
    timetable = {}
    for period in sorted(given, key=lambda code: problem.slot_index.get(code, -1)):
        split = {code: rooms for code, rooms in given[period].items() if _is_open(rooms)}
        shares = _split(occupancy, period, split)
        for code, rooms in given[period].items():
            seats = shares.get(code) or _whole(occupancy.exam(code), rooms)
            timetable[code] = Placement(period, tuple(seats.items()))
    return timetable, occupancy


def _split(occupancy: _Occupancy, period: str, given: Seats) -> dict[str, dict[str, int]]:
    """Share out one period's split exams. A spaced one goes alone, as it counts seats otherwise."""
    exams = [occupancy.exam(code) for code in given]
    batches = [[exam] for exam in exams if exam.seating == SPACED]
    batches.append([exam for exam in exams if exam.seating != SPACED])
    shares = {}
    for batch in filter(None, batches):
        for exam in batch:
            occupancy.remove(exam.code, period, dict.fromkeys(given[exam.code], 1))
        minutes = max(exam.minutes for exam in batch)
        capacity = {
            room: students_fitting(
                occupancy.room(room), exam, occupancy.free(room, period, minutes)
            )
            for exam in batch
            for room in given[exam.code]
        }
        sizes = {exam.code: exam.size for exam in batch}
        wanted = {code: given[code] for code in sizes}
        for code, seats in share_rooms(wanted, sizes=sizes, capacity=capacity).items():
            occupancy.add(code, period, seats)
            shares[code] = seats
    return shares


def share_rooms(
    given: Seats, *, sizes: Mapping[str, int], capacity: Mapping[str, int]
) -> dict[str, dict[str, int]]:
    """Complete the seats of one period's exams, so that no room overflows if that can be done."""
    seats = {
        exam: {room: count or 0 for room, count in rooms.items()} for exam, rooms in given.items()
    }
    open_exams = [exam for exam, rooms in given.items() if None in rooms.values()]
    users = defaultdict(list)
    for exam in open_exams:
        for position, room in enumerate(seats[exam]):
            seats[exam][room] = int(position < sizes.get(exam, 0))  # a room that is named is used
            users[room].append(exam)
    free = defaultdict(int, capacity)
    for rooms in seats.values():
        for room, count in rooms.items():
            free[room] -= count
    for exam in open_exams:
        left = sizes.get(exam, 0) - sum(seats[exam].values())
        while left and (seated := _seat_more(exam, left, seats=seats, users=users, free=free)):
            left -= seated
        last_room = list(seats[exam])[-1]
        seats[exam][last_room] += left  # for the scorer to report
        free[last_room] -= left
    return seats


def _seat_more(
    exam: str,
    wanted: int,
    *,
    seats: dict[str, dict[str, int]],
    users: Mapping[str, list[str]],
    free: dict[str, int],
) -> int:
    """Seat some more students, shifting other exams among their own rooms. Return how many."""
    # A path lists each exam that gives way, with the room that it leaves and the one it enters.
    paths: dict[str, list[tuple[str, str, str]]] = {room: [] for room in seats[exam]}
    waiting = deque(paths)
    while waiting:
        room = waiting.popleft()
        path = paths[room]
        if free[room] > 0:
            count = min(wanted, free[room], *(seats[who][left] - 1 for who, left, _ in path))
            for who, left, entered in path:
                seats[who][left] -= count
                seats[who][entered] += count
            seats[exam][path[0][1] if path else room] += count
            free[room] -= count
            return count
        for other in users[room]:
            if seats[other][room] < 2:
                continue
            for onward in seats[other]:
                if onward not in paths:
                    paths[onward] = [*path, (other, room, onward)]
                    waiting.append(onward)
    return 0
