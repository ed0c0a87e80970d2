"""Which of an exam's rooms each of its students is counted in.

Special arrangements play no part here, so anybody may be shown the result.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Protocol

from solver.core.placements import Room, Timetable
from solver.exams.records import Exam
from solver.exams.room_use import seats_taken, students_fitting

Shares = dict[str, str]  # each student's room, which is "" in a plan without rooms
Ranks = Mapping[str, int]  # the place of each student who has a name, in the order of surnames


class Earlier(Protocol):
    """How an exam was seated before."""

    @property
    def rooms(self) -> Sequence[tuple[str, int]]: ...

    def shares(self) -> Shares: ...


def in_order(students: Iterable[str], ranks: Ranks | None = None) -> list[str]:
    """Return those who have a rank in its order, and then the others in order of code."""
    by_code = sorted(students)
    if not ranks:
        return by_code
    return sorted(by_code, key=lambda student: ranks.get(student, len(ranks)))


def by_ranges(
    students: Iterable[str], rooms: Sequence[tuple[str, int]], ranks: Ranks | None = None
) -> Shares:
    """Share the students among the rooms in order. The last room takes the rest."""
    waiting = iter(in_order(students, ranks))
    shares = {}
    for room, seats in rooms:
        shares.update(dict.fromkeys(islice(waiting, seats), room))
    last_room = rooms[-1][0] if rooms else ""
    return shares | dict.fromkeys(waiting, last_room)


def share_rooms(
    exams: Sequence[Exam],
    timetable: Timetable,
    *,
    rooms: Mapping[str, Room],
    others: Counter[str],
    earlier: Mapping[str, Earlier],
    ranks: Ranks,
) -> dict[str, Shares]:
    """Return the shares of exams that start together. Students stay in their `earlier` rooms.

    A room may so hold more of an exam than the timetable says, as long as it has the seats beside
    those that `others` take meanwhile.
    """
    shares = {}
    for exam in exams:
        planned = timetable[exam.code].seats
        if len(planned) > 1 and exam.code in earlier:
            shares[exam.code] = _carried(exam, dict(planned), earlier[exam.code], ranks)
        elif len(planned) > 1 and ranks:
            # Back in order of code, so that no list shows the order of their names.
            shares[exam.code] = dict(sorted(by_ranges(exam.students, planned, ranks).items()))
        else:
            shares[exam.code] = by_ranges(exam.students, planned)
    while _relieve_a_room(exams, shares, timetable, rooms=rooms, others=others):
        pass
    return shares


def unlisted_shares(exam: Exam, planned: Sequence[tuple[str, int]], shares: Shares) -> Counter[str]:
    """Return how many of the students who are only counted sit in each room."""
    found: Counter[str] = Counter()
    left = exam.size - len(exam.students)
    if not left:
        return found
    listed = Counter(shares.values())
    for room, seats in planned:
        found[room] = min(left, max(seats - listed[room], 0))
        left -= found[room]
    found[planned[-1][0] if planned else ""] += left
    return found


def headcounts(exam: Exam, planned: Sequence[tuple[str, int]], shares: Shares) -> Counter[str]:
    """Return how many of the exam's students are counted in each room, listed or not."""
    return Counter(shares.values()) + unlisted_shares(exam, planned, shares)


def _carried(exam: Exam, planned: dict[str, int], earlier: Earlier, ranks: Ranks) -> Shares:
    """Leave students where they were, and send the others where the timetable has seats left."""
    # A room that the exam has just been given is meant to be used, so its numbers are followed.
    has_new_room = not planned.keys() <= dict(earlier.rooms).keys()
    old = earlier.shares()
    shares = {}
    left = dict(planned)
    for student in in_order(exam.students, ranks):
        room = old.get(student, "")
        if room in planned and (left[room] > 0 or not has_new_room):
            shares[student] = room
            left[room] -= 1
    others = [student for student in exam.students if student not in shares]
    has_names = any(student in ranks for student in others)
    if has_names and shares and planned.keys() == dict(earlier.rooms).keys():
        newcomers = _beside_neighbours(others, shares, ranks)
    else:
        newcomers = by_ranges(
            others, [(room, max(seats, 0)) for room, seats in left.items()], ranks
        )
    if ranks:
        return dict(sorted(shares.items())) | dict(sorted(newcomers.items()))
    return shares | newcomers


def _beside_neighbours(newcomers: Sequence[str], shares: Shares, ranks: Ranks) -> Shares:
    """Send each newcomer to the room of the surname before theirs, so that its range holds."""
    everybody = in_order([*shares, *newcomers], ranks)
    room = next(shares[student] for student in everybody if student in shares)
    found = {}
    for student in everybody:
        if student in shares:
            room = shares[student]
        else:
            found[student] = room
    return found


def _relieve_a_room(
    exams: Sequence[Exam],
    shares: dict[str, Shares],
    timetable: Timetable,
    *,
    rooms: Mapping[str, Room],
    others: Counter[str],
) -> bool:
    """Move students who overfill a room to one planned for them. Return whether any moved."""
    held = {}
    load = Counter(others)
    for exam in exams:
        planned = timetable[exam.code].seats
        held[exam.code] = headcounts(exam, planned, shares[exam.code])
        for code, _ in planned:
            load[code] += seats_taken(rooms[code], exam, held[exam.code][code])
    for exam in exams:
        own, here = shares[exam.code], held[exam.code]
        surplus = {room: here[room] - seats for room, seats in timetable[exam.code].seats}
        for code in surplus:
            room, goal = rooms[code], min(surplus, key=surplus.__getitem__)
            seats_left = room.seats - load[code] + seats_taken(room, exam, here[code])
            too_many = here[code] - students_fitting(room, exam, seats_left)
            leaving = min(too_many, surplus[code], -surplus[goal])
            # Newcomers were added last, and so are the first to leave.
            if leaving > 0 and (occupants := [who for who in own if own[who] == code]):
                own.update(dict.fromkeys(occupants[-leaving:], goal))
                return True
    return False
