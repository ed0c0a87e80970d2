"""The duties of watching over people who are seated in rooms, as at exams."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Protocol

from solver.rosters.records import Duty, Weights

# Invigilators work on every day of the exams, and should share them fairly.
WEIGHTS = Weights(no_consecutive_days=False, most_per_week=0, uneven=1)
UNNAMED = "Exams"  # the room of a plan without rooms
MINUTES_IN_A_DAY = 24 * 60
LONGEST_JOINED = timedelta(hours=6)  # beyond this, a sitting that overlaps has a duty of its own


class Seat(Protocol):
    """The room in which a student sits, and for how long."""

    @property
    def room(self) -> str: ...

    @property
    def minutes(self) -> int: ...


class Sitting(Protocol):
    """The students of one exam."""

    @property
    def minutes(self) -> int:
        """Its length without extra time."""

    def seats_in_use(self) -> Iterable[tuple[datetime, Iterable[Seat]]]:
        """Return each time at which some of them start, with their seats."""


@dataclass
class _Watch:
    """A stretch of time for which a room is watched."""

    start: datetime
    usual_end: datetime  # without extra time
    stays: Counter[tuple[datetime, datetime]] = field(default_factory=Counter)  # of its students

    @property
    def end(self) -> datetime:
        return max(end for _, end in self.stays)

    @property
    def most_students(self) -> int:
        """The most who are in the room at once."""
        return max(
            sum(many for (start, end), many in self.stays.items() if start <= moment < end)
            for moment, _ in self.stays
        )


def duties(sittings: Mapping[str, Sitting], students_each: int, least: int) -> tuple[Duty, ...]:
    """Return a duty for each room and start in use, which lasts until its last student ends.

    Exams that start while another is going on in the room join its duty. A duty needs one
    invigilator for every `students_each` students who are there at once. It needs at least `least`,
    unless it has fewer students than that.
    """
    found = []
    for room, watches in _watches(sittings).items():
        for watch in _joined(watches):
            students = watch.most_students
            needed = max(math.ceil(students / students_each), min(least, students))
            minutes = (watch.end - watch.start) // timedelta(minutes=1)
            found.append(
                Duty(
                    day=watch.start.date(),
                    needs=(("", needed),),
                    name=room,
                    start=watch.start.time(),
                    minutes=min(minutes, MINUTES_IN_A_DAY),
                )
            )
    return tuple(sorted(found, key=lambda duty: (duty.day, duty.start, duty.name)))


def _watches(sittings: Mapping[str, Sitting]) -> dict[str, list[_Watch]]:
    """Return a watch for each start in each room."""
    found: dict[str, dict[datetime, _Watch]] = defaultdict(dict)
    for sitting in sittings.values():
        for start, seats in sitting.seats_in_use():
            usual_end = start + timedelta(minutes=sitting.minutes)
            lengths = Counter((seat.room or UNNAMED, seat.minutes) for seat in seats)
            for (room, minutes), students in lengths.items():
                watch = found[room].setdefault(start, _Watch(start, usual_end))
                watch.usual_end = max(watch.usual_end, usual_end)
                watch.stays[start, start + timedelta(minutes=minutes)] += students
    return {room: list(by_start.values()) for room, by_start in found.items()}


def _joined(watches: list[_Watch]) -> list[_Watch]:
    """Join the watches of one room that overlap by more than somebody's extra time."""
    joined: list[_Watch] = []
    for watch in sorted(watches, key=lambda each: each.start):
        last = joined[-1] if joined else None
        if last and watch.start < last.usual_end and _adds_little(watch, last):
            last.usual_end = max(last.usual_end, watch.usual_end)
            last.stays.update(watch.stays)
        else:
            joined.append(watch)
    return joined


def _adds_little(watch: _Watch, running: _Watch) -> bool:
    return watch.end <= max(running.end, running.start + LONGEST_JOINED)
