"""The types of cell. Each parser takes stripped, non-blank text and says what it expected."""

import csv
import re
from collections.abc import Callable, Collection, Sequence
from datetime import date, time

LONGEST_CODE = 100
LONGEST_TEXT = 200

YES = {"yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "sim", "evet", "✓", "✔"}
NO = {"no", "n", "false", "0", "-", "nein", "non", "não", "hayır"}  # noqa: RUF001

_WHOLE = re.compile(r"[0-9]{1,12}")
_DATE = re.compile(r"(19|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2}")
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(:00)?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
# Apostrophes are matched too, so that a cell which really starts with '= survives the round trip.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def code(cell: str) -> str:
    if len(cell) > LONGEST_CODE:
        raise ValueError(f"a code has at most {LONGEST_CODE} characters")
    if _CONTROL.search(cell):
        raise ValueError("a code cannot hold a line break, tab or other control character")
    return cell


def codes(cell: str) -> tuple[str, ...]:
    """A list separated by spaces, in which a code that holds spaces is in double quotes."""
    try:
        listed = next(csv.reader([re.sub(r"\s", " ", cell)], delimiter=" ", strict=True))
    except csv.Error:
        raise ValueError('put a pair of quotes around each code with spaces: "ACC 1" B2') from None
    found = tuple(code(each.strip()) for each in listed if each.strip())
    if not found:
        raise ValueError("list at least one code")
    return found


def listed(codes: Sequence[str]) -> str:
    """The cell that `codes` reads back."""
    return " ".join(
        '"' + each.replace('"', '""') + '"' if re.search(r'[\s",;|]', each) else each
        for each in codes
    )


def yes_or_no(cell: str) -> bool:
    if cell.lower() not in YES | NO:
        raise ValueError("write yes or no, or leave it blank")
    return cell.lower() in YES


def rejoin(words: Sequence[str], known: Collection[str]) -> tuple[str, ...] | None:
    """Mend a list whose codes hold spaces but no quotes, if it can be read in only one way."""
    longest = 1 + max((each.count(" ") for each in known), default=0)
    readings: list[list[tuple[str, ...]]] = [[()]]  # of each prefix; two prove it ambiguous
    for end in range(1, len(words) + 1):
        found = [
            (*reading, last)
            for start in range(max(0, end - longest), end)
            if (last := " ".join(words[start:end])) in known
            for reading in readings[start]
        ]
        readings.append(found[:2])
    return readings[-1][0] if len(readings[-1]) == 1 else None


def text(cell: str) -> str:
    if len(cell) > LONGEST_TEXT:
        raise ValueError(f"use at most {LONGEST_TEXT} characters")
    return " ".join(cell.split())


def whole(least: int, most: int) -> Callable[[str], int]:
    def parse(cell: str) -> int:
        if not _WHOLE.fullmatch(cell) or not least <= int(cell) <= most:
            raise ValueError(f"use a whole number from {least:,} to {most:,}")
        return int(cell)

    return parse


def choice(options: Collection[str]) -> Callable[[str], str]:
    def parse(cell: str) -> str:
        if cell.lower() not in options:
            raise ValueError(f"use one of {', '.join(options)}")
        return cell.lower()

    return parse


def day(cell: str) -> date:
    if not _DATE.fullmatch(cell):
        raise ValueError("write a date as year-month-day, such as 2027-01-18")
    try:
        return date.fromisoformat(cell)
    except ValueError:
        raise ValueError("the calendar has no such day") from None


def clock(cell: str) -> time:
    match = _CLOCK.fullmatch(cell)
    if not match:
        raise ValueError("write a time on the 24-hour clock, such as 09:00 or 13:30")
    return time(int(match[1]), int(match[2]))


def defuse(cell: str) -> str:
    """Mark a cell that a spreadsheet would run as a formula as text, with an apostrophe."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def restore(cell: str) -> str:
    """Undo `defuse`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
