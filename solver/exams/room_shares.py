"""Which of an exam's rooms each of its students is counted in.

Special arrangements play no part here, so anybody may be shown the result.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Protocol

from solver.core.placements import Timetable
from solver.exams.records import Exam

Shares = dict[str, str]  # each student's room, which is "" in a plan without rooms


class Earlier(Protocol):
    """How an exam was seated before."""

    @property
    def rooms(self) -> Sequence[tuple[str, int]]: ...

    def shares(self) -> Shares: ...


def by_ranges(students: Iterable[str], rooms: Sequence[tuple[str, int]]) -> Shares:
    """Share the students among the rooms in order of code. The last room takes the rest."""
    waiting = iter(sorted(students))
    shares = {}
    for room, seats in rooms:
        shares.update(dict.fromkeys(islice(waiting, seats), room))
    last_room = rooms[-1][0] if rooms else ""
    return shares | dict.fromkeys(waiting, last_room)


def share_rooms(
    exams: Sequence[Exam],
    timetable: Timetable,
    sizes: Mapping[str, int],
    earlier: Mapping[str, Earlier],
) -> dict[str, Shares]:
    """Return the shares of one period's exams. Students stay in their `earlier` rooms if they can.

    A room may so hold more of an exam than the timetable says, as long as it has the seats.
    """
    shares = {}
    for exam in exams:
        rooms = timetable[exam.code].seats
        if len(rooms) > 1 and exam.code in earlier:
            shares[exam.code] = _carried(exam, dict(rooms), earlier[exam.code])
        else:
            shares[exam.code] = by_ranges(exam.students, rooms)
    while _relieve_a_room(shares, timetable, sizes):
        pass
    return shares


def _carried(exam: Exam, planned: dict[str, int], earlier: Earlier) -> Shares:
    """Leave students where they were, and send the others where the timetable has seats left."""
    # A room that the exam has just been given is meant to be used, so its numbers are followed.
    has_new_room = not planned.keys() <= dict(earlier.rooms).keys()
    old = earlier.shares()
    shares = {}
    left = dict(planned)
    for student in sorted(exam.students):
        room = old.get(student, "")
        if room in planned and (left[room] > 0 or not has_new_room):
            shares[student] = room
            left[room] -= 1
    others = [student for student in exam.students if student not in shares]
    return shares | by_ranges(others, [(room, max(seats, 0)) for room, seats in left.items()])


def _relieve_a_room(
    shares: dict[str, Shares], timetable: Timetable, sizes: Mapping[str, int]
) -> bool:
    """Move students who overfill a room to one planned for them. Return whether any moved."""
    held = {code: Counter(own.values()) for code, own in shares.items()}
    load: Counter[str] = sum(held.values(), Counter())
    for code, own in shares.items():
        surplus = {room: held[code][room] - seats for room, seats in timetable[code].seats}
        for room in surplus:
            goal = min(surplus, key=surplus.__getitem__)
            leaving = min(load[room] - sizes[room], surplus[room], -surplus[goal])
            if leaving > 0:
                # Newcomers were added last, and so are the first to leave.
                occupants = [student for student in own if own[student] == room]
                own.update(dict.fromkeys(occupants[-leaving:], goal))
                return True
    return False
