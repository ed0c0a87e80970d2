"""A regular week of slots."""

from datetime import time

from solver.classes.records import Slot
from solver.teaching import WEEKDAYS, Meeting


def weekly_slots(
    days: list[int], first: time, many: int, minutes: int, gap: int
) -> tuple[Slot, ...]:
    """Return `many` slots on each of the days, with `gap` minutes between them."""
    slots = []
    for day in days:
        for position in range(many):
            hour, minute = divmod(60 * first.hour + first.minute + position * (minutes + gap), 60)
            meeting = Meeting(day, time(hour, minute), minutes)
            slots.append(Slot(f"{WEEKDAYS[day]}{position + 1}", meeting))
    return tuple(slots)
