"""The duties that an exam timetable's seating calls for."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from solver.exams.seats import Seating
from solver.rosters.records import Duty, Weights

# Invigilators work on every day of the exams, and should share them fairly.
WEIGHTS = replace(Weights(), no_consecutive_days=False, most_per_week=0, uneven=1)
UNNAMED = "Exams"  # the room of a plan without rooms


def duties(seating: Seating, students_each: int, least: int) -> tuple[Duty, ...]:
    """One for each room and period in use, until its last student ends."""
    lengths: dict[tuple[datetime, str], list[int]] = defaultdict(list)
    for sitting in seating.values():
        for seat in sitting.seats.values():
            lengths[sitting.start, seat.room or UNNAMED].append(seat.minutes)
    return tuple(
        Duty(start.date(), (("", needed),), room, start.time(), min(max(own), 24 * 60))
        for (start, room), own in sorted(lengths.items())
        for needed in [max(min(least, len(own)), -(-len(own) // students_each))]
    )
