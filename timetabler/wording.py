"""Lists, lengths, dates and counts in a registrar's words."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime

from solver.core.words import singular_of

NO_ROOM_NEEDED = "No room needed"


def some_of(names: Sequence[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def natural(name: str) -> str:
    """Return a key by which "Room 9" comes before "Room 10"."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), name.casefold())


def number_ranges(numbers: Iterable[int]) -> str:
    """Return words such as "1, 3, 5 to 9"."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def either(names: Sequence[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}" if others else last


def one_line(text: str) -> str:
    """Return the text with single spaces for its line breaks and other control characters."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def length(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    return " ".join(f"{count} {unit}" for count, unit in ((hours, "h"), (rest, "min")) if count)


def day(start: datetime) -> str:
    return f"{start:%a} {start.day} {start:%b %Y}"


def when(start: datetime) -> str:
    return f"{day(start)}, {start:%H:%M}"


def rows_of(table: str) -> str:
    """Return what a table's rows are called. For nearly every table, that is its name."""
    return {"travel": "journeys", "grid": "grid rows"}.get(table, table)


def count(number: int, plural: str) -> str:
    plural = rows_of(plural)
    return f"{number:,} {singular_of(plural) if number == 1 else plural}"
