"""Weeks, days and lengths as a registrar writes them. Weeks and days are held as tidy text."""

import re
from collections.abc import Iterable

from solver.sections.times import DAY_MINUTES, MOST_WEEKS
from timetabler.kinds.teaching import tables as teaching
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.tables import typed

ODD, EVEN = "odd", "even"
_FIRST_WEEK = {ODD: 1, EVEN: 2}
_DASH = r"\s*(?:[-\N{EN DASH}\N{EM DASH}]|\bto\b)\s*"
_RUN_OF_WEEKS = re.compile(r"(?:(odd|even) )?([0-9]{1,3})(?:-([0-9]{1,3}))?(?: (odd|even)$)?")
_WEEKS_REMEDY = f"write weeks from 1 to {MOST_WEEKS} as 1-6, 8 or as odd, even or odd 1-7"
_NAMED_DAYS = {"weekdays": "MTWRF", "weekends": "SU", "every day": LETTERS, "all": LETTERS}
_SET_OF_LETTERS = re.compile(f"(?!TU$|FR$|SU$)[{LETTERS}]{{2,}}")
_UNSET = re.compile(r"(tb[acd]|arr(anged)?|online|async\w*|[-\s])+", re.IGNORECASE)


def is_unset(cell: str) -> bool:
    """Return whether a student system's days or times are a word such as TBA."""
    return _UNSET.fullmatch(cell) is not None


def weeks(cell: str) -> str:
    """Read weeks such as "1-6, 8", "odd" or "even 2-8". All of them are a blank."""
    text = re.sub(r"(?<![a-z])(weeks?|wks?|w)(?![a-z])\.?|[()]", " ", cell.lower())
    text = re.sub(_DASH, "-", " ".join(text.split()))
    if text in ("all", "every"):
        return ""
    if text in _FIRST_WEEK:
        return text
    return weeks_cell(_listed_weeks(text))


def _listed_weeks(text: str) -> set[int]:
    found: set[int] = set()
    for piece in re.split(r"[,;]|\band\b|(?<=[0-9]) (?=[0-9])", text):
        match = _RUN_OF_WEEKS.fullmatch(piece.strip())
        if not match:
            raise ValueError(_WEEKS_REMEDY)
        first, last = int(match[2]), int(match[3] or match[2])
        run = list(range(first, last + 1))
        if parity := match[1] or match[4]:
            run = [week for week in run if week % 2 == _FIRST_WEEK[parity] % 2]
        if not run or first < 1 or last > MOST_WEEKS:
            raise ValueError(_WEEKS_REMEDY)
        found.update(run)
    return found


def week_numbers(cell: str, week_count: int) -> tuple[int, ...]:
    """Return the weeks of a tidy cell, in a term of this many."""
    if cell in _FIRST_WEEK:
        return tuple(range(_FIRST_WEEK[cell], max(week_count, 2) + 1, 2))
    return tuple(sorted(_listed_weeks(cell))) if cell else ()


def weeks_cell(numbers: Iterable[int], week_count: int = 0) -> str:
    """Undo `week_numbers`. With no count, odd and even weeks are given with their range."""
    ordered = sorted(numbers)
    if len(ordered) > 2 and ordered == list(range(ordered[0], ordered[-1] + 1, 2)):
        parity = ODD if ordered[0] % 2 else EVEN
        if tuple(ordered) == week_numbers(parity, week_count):
            return parity
        return f"{parity} {ordered[0]}-{ordered[-1]}"
    runs: list[list[int]] = []
    for week in ordered:
        if runs and runs[-1][-1] == week - 1:
            runs[-1].append(week)
        else:
            runs.append([week])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def days(cell: str) -> str:
    """Read days as a pattern's are read, except that Mon-Fri is all five."""
    if cell.lower() in _NAMED_DAYS:
        return _NAMED_DAYS[cell.lower()]
    found: set[int] = set()
    for piece in filter(str.strip, re.split(r"[,;]", cell)):
        ends = [teaching.days(each) for each in re.split(_DASH, piece.strip())]
        numbers = day_numbers("".join(ends))
        if len(ends) == len(numbers) == 2:
            first, last = numbers
            length = (last - first) % len(LETTERS) + 1  # a week may begin on Sunday
            found.update((first + step) % len(LETTERS) for step in range(length))
        else:
            found.update(numbers)
    return days_cell(found) or teaching.days(cell)  # which has the remedy


def day_numbers(letters: str) -> tuple[int, ...]:
    return tuple(LETTERS.index(letter) for letter in letters)


def days_cell(numbers: Iterable[int]) -> str:
    return "".join(LETTERS[day] for day in sorted(numbers))


def day_sets(cell: str) -> str:
    """Read alternatives such as "MW; TR", "MW TR" or "Mon Wed or Tue Thu"."""
    found: list[str] = []
    for piece in filter(str.strip, re.split(r"[;|\n]|\bor\b", cell)):
        words = re.findall(r"[^\W_]+", piece)
        if words and all(map(_SET_OF_LETTERS.fullmatch, words)):
            found += map(days, words)
        else:
            found.append(days(piece.strip()))
    return "; ".join(dict.fromkeys(found)) or days(cell)


def day_set_numbers(cell: str) -> tuple[tuple[int, ...], ...]:
    return tuple(day_numbers(letters) for letters in cell.split("; ") if letters)


def day_sets_cell(sets: Iterable[Iterable[int]]) -> str:
    return "; ".join(map(days_cell, sets))


def amount(cell: str) -> int:
    """Read a count, or a length in minutes, either of which may be nothing."""
    if re.fullmatch(r"0+([.,]0+)?( ?min\w*)?", cell):
        return 0
    try:
        return typed.minutes(re.sub(r" ?(days?|breaks?)$", "", cell.lower()))
    except ValueError:
        remedy = f"write a number up to {DAY_MINUTES:,}, or a length such as 4h or 30 min"
        raise ValueError(remedy) from None
