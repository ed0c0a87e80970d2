"""A plan's data in a registrar's words."""

from collections.abc import Sequence
from datetime import datetime

from solver.core.words import singular_of

RULES = {
    "same_period": "At the same time",
    "different_periods": "At different times",
    "before": "In this order",
    "consecutive": "Straight after each other",
    "periods": "Only in these periods",
    "rooms": "Only in these rooms",
    "own_room": "In a room of its own",
}


def some_of(names: Sequence[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def rule(kind: str, exams: Sequence[str]) -> str:
    return f"{RULES[kind]}: {some_of(exams, 4)}"


def length(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    return " ".join(f"{count} {unit}" for count, unit in ((hours, "h"), (rest, "min")) if count)


def day(start: datetime) -> str:
    return f"{start:%a} {start.day} {start:%b %Y}"


def when(start: datetime) -> str:
    return f"{day(start)}, {start:%H:%M}"


def count(number: int, plural: str) -> str:
    return f"{number:,} {singular_of(plural) if number == 1 else plural}"
