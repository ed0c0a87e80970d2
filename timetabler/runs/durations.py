"""Lengths of time as people write and read them."""

import re
from datetime import UTC, datetime, time, timedelta, tzinfo

from solver.core.words import counted

UNITS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1}
SPELLINGS = {
    spelling: UNITS[unit]
    for unit, short in {"day": "d", "hour": "h hr", "minute": "m min", "second": "s sec"}.items()
    for stem in (unit, *short.split())
    for spelling in ([stem, f"{stem}s"] if len(stem) > 1 else [stem])
}
PART = r"(\d{1,9}(?:\.\d{1,9})?) *([a-z]+) *"


def read_duration(text: str) -> float | None:
    """Seconds in text such as "90 s" or "1h 30min". A number with no unit means nothing."""
    text = text.strip().lower()
    parts = re.findall(PART, text)
    if not re.fullmatch(f"(?:{PART})+", text) or any(unit not in SPELLINGS for _, unit in parts):
        return None
    return sum(float(number) * SPELLINGS[unit] for number, unit in parts)


def in_words(seconds: float) -> str:
    """The two largest units, as in "1 hour 30 minutes"."""
    left = round(seconds)
    parts: list[str] = []
    for unit, size in UNITS.items():
        number, left = divmod(left, size)
        if number or parts:
            parts.append(counted(number, unit) if number else "")
    return " ".join(parts[:2]).strip() or "0 seconds"


def in_brief(seconds: float) -> str:
    """For an axis: "30 s", "5 min", "8 h"."""
    for size, unit in ((86400, "d"), (3600, "h"), (60, "min")):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def next_time(clock: time, zone: tzinfo, now: datetime) -> datetime:
    """The next moment, in UTC, at which the zone's clocks show this time."""
    today = now.astimezone(zone).date()
    moments = (
        datetime.combine(today + timedelta(days), clock.replace(fold=fold), zone).astimezone(UTC)
        for days in (0, 1)
        for fold in (0, 1)
    )
    return next(moment for moment in moments if moment > now)
