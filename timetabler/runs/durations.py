"""Lengths of time as people write and read them."""

import re
from datetime import UTC, datetime, time, timedelta, tzinfo

from solver.core.words import counted

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR

UNITS = {"day": DAY, "hour": HOUR, "minute": MINUTE, "second": 1}
SPELLINGS = (
    dict.fromkeys(["d", "day", "days"], DAY)
    | dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], HOUR)
    | dict.fromkeys(["m", "min", "mins", "minute", "minutes"], MINUTE)
    | dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1)
)
NUMBER_AND_UNIT = r"(\d{1,9}(?:\.\d{1,9})?) *([a-z]+) *"


def read_duration(text: str) -> float | None:
    """Return the seconds in text such as "90 s" or "1h 30min", or None. A unit is required."""
    text = text.strip().lower()
    if not re.fullmatch(f"(?:{NUMBER_AND_UNIT})+", text):
        return None
    parts = re.findall(NUMBER_AND_UNIT, text)
    if any(unit not in SPELLINGS for _, unit in parts):
        return None
    return sum(float(number) * SPELLINGS[unit] for number, unit in parts)


def in_words(seconds: float) -> str:
    """Write a length in its largest unit and the one below, as in "1 hour 30 minutes"."""
    left = round(seconds)
    amounts: list[tuple[int, str]] = []
    for unit, size in UNITS.items():
        number, left = divmod(left, size)
        if number or amounts:
            amounts.append((number, unit))
    words = [counted(number, unit) for number, unit in amounts[:2] if number]
    return " ".join(words) or "0 seconds"


def in_brief(seconds: float) -> str:
    """Write a length for an axis, as in "30 s", "5 min" or "8 h"."""
    for size, unit in ((DAY, "d"), (HOUR, "h"), (MINUTE, "min")):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def next_time(clock: time, zone: tzinfo, now: datetime) -> datetime:
    """Return the next moment, in UTC, at which the zone's clocks show this time."""
    today = now.astimezone(zone).date()
    moments = (
        datetime.combine(today + timedelta(days), clock.replace(fold=fold), zone).astimezone(UTC)
        for days in (0, 1)
        for fold in (0, 1)  # an hour comes twice when the clocks go back
    )
    return next(moment for moment in moments if moment > now)
