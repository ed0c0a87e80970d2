"""The duties of watching over people who are seated in rooms, as at exams."""

import math
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from typing import Protocol

from solver.rosters.records import Duty, Weights

# Invigilators work on every day of the exams, and should share them fairly.
WEIGHTS = Weights(no_consecutive_days=False, most_per_week=0, uneven=1)
UNNAMED = "Exams"  # the room of a plan without rooms
MINUTES_IN_A_DAY = 24 * 60


class Seat(Protocol):
    """The room in which a student sits, and for how long."""

    @property
    def room(self) -> str: ...

    @property
    def minutes(self) -> int: ...


class Sitting(Protocol):
    """Students who start together, and the seat of each."""

    @property
    def start(self) -> datetime: ...

    @property
    def seats(self) -> Mapping[str, Seat]: ...


def duties(sittings: Mapping[str, Sitting], students_each: int, least: int) -> tuple[Duty, ...]:
    """Return a duty for each room and start in use, which lasts until its last student ends.

    It needs one invigilator for every `students_each` students. It needs at least `least`, unless
    it has fewer students than that.
    """
    stays: dict[tuple[datetime, str], list[int]] = defaultdict(list)  # each student's minutes
    for sitting in sittings.values():
        for seat in sitting.seats.values():
            stays[sitting.start, seat.room or UNNAMED].append(seat.minutes)
    found = []
    for (start, room), minutes in sorted(stays.items()):
        students = len(minutes)
        needed = max(math.ceil(students / students_each), min(least, students))
        found.append(
            Duty(
                day=start.date(),
                needs=(("", needed),),
                name=room,
                start=start.time(),
                minutes=min(max(minutes), MINUTES_IN_A_DAY),
            )
        )
    return tuple(found)
