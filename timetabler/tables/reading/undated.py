"""Days that are given as "Mon", "Day 2" or "Week 1 Tue", and get their dates from a first day."""

import calendar
import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple, NoReturn

from timetabler.tables import cells
from timetabler.tables.reading import headings, mapping
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Line, Table, TableError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEK = re.compile(r"\b(?:week|wk|w) ?([0-9]{1,2})\b")
_DAY_NUMBER = re.compile(r"(?:day|d)? ?([0-9]{1,3})")
_YEARS = range(1900, 2990)


class _Day(NamedTuple):
    """`number` is a weekday, from 0 for Monday, if `named`. Otherwise it is the file's own."""

    number: int
    named: bool
    week: int | None


def with_week(frame: Frame, found: Found) -> Found:
    """Make a column of weeks a part of the date, if the days have no dates."""
    days, weeks = found.get("date", []), mapping.best(frame, "week")
    if len(days) == 1 and weeks and mapping.mostly(_day, frame.columns[days[0]]):
        return found | {"date": days + weeks}
    return found


def with_dates(frame: Frame, table: Table, lines: list[Line]) -> list[Line]:
    """Return the lines with a date for each day that has none, or ask for the first day."""
    reading = frame.reading
    columns = reading.choices.columns["date"]
    read = {line: _day(_text(frame, row, columns)) for line, row in lines}
    days = {line: day for line, day in read.items() if day}
    if 2 * len(days) <= len(lines):
        return lines
    if len({(day.named, day.week is None) for day in days.values()}) > 1:
        cause = "the days are not all written alike. Give each its date, such as 2027-01-18."
        raise TableError(reading.name, None, cause)

    offsets = _offsets(list(days.values()), _labels(frame, table, lines, days))
    earliest = min(offsets)
    first = _first_date(frame, list(days.values())[offsets.index(earliest)])
    dates = {
        line: first + timedelta(days=offset - earliest)
        for line, offset in zip(days, offsets, strict=True)
    }
    span = f"{_spoken(first)} to {_spoken(max(dates.values()))}"
    reading.warn(None, f"the days are counted on the calendar, weekends included: {span}.")
    return [
        (line, _dated(row, columns, dates[line]) if line in dates else row) for line, row in lines
    ]


def _text(frame: Frame, row: list[str], columns: Sequence[int]) -> str:
    """Join a day's cells. A bare number under a heading of weeks is said to be one."""
    parts = []
    for at in columns:
        cell = cells.plain(row[at])
        is_week = cell.isdigit() and "week" in headings.meanings(frame.headings[at])
        parts.append(f"week {cell}" if is_week else cell)
    return " ".join(parts)


def _day(text: str) -> _Day | None:
    text = " ".join(headings.words(text))
    in_week = _WEEK.search(text)
    week = int(in_week[1]) if in_week else None
    text = _WEEK.sub("", text).strip()
    if numbered := _DAY_NUMBER.fullmatch(text):
        return _Day(int(numbered[1]), named=False, week=week)
    fitting = [at for at, name in enumerate(_WEEKDAYS) if name.startswith(text)]
    if len(fitting) == 1:
        return _Day(fitting[0], named=True, week=week)
    return None


def _labels(
    frame: Frame, table: Table, lines: list[Line], days: dict[int, _Day]
) -> list[tuple[str, ...]]:
    """Return what tells each row from the others of its day, such as its start."""
    mapped = frame.reading.choices.columns
    names = table.key if "date" in table.key else ("start",)
    columns = [at for name in names if name != "date" for at in mapped.get(name, ())]
    return [tuple(row[at] for at in columns) for line, row in lines if line in days]


def _offsets(days: list[_Day], labels: list[tuple[str, ...]]) -> list[int]:
    """Count each row's days from some one day."""
    first = days[0]
    if not first.named:
        return [7 * (day.week or 0) + day.number for day in days]
    if first.week is not None:
        # In much of the world the working week begins on Saturday or Sunday.
        week_begins = first.number if first.number >= calendar.SATURDAY else calendar.MONDAY
        return [7 * (day.week or 0) + (day.number - week_begins) % 7 for day in days]

    is_one_week = len(set(zip(days, labels, strict=True))) == len(days)
    if is_one_week:
        return [(day.number - first.number) % 7 for day in days]
    # Each row is on the next such weekday. One that repeats a row of its day is a week on.
    offsets: list[int] = []
    taken = set()
    offset, weekday = 0, first.number
    for day, label in zip(days, labels, strict=True):
        offset += (day.number - weekday) % 7
        if (offset, label) in taken:
            offset += 7
        weekday = day.number
        taken.add((offset, label))
        offsets.append(offset)
    return offsets


def _first_date(frame: Frame, earliest: _Day) -> date:
    """Return the date of the earliest day. The Monday of its week will do as an answer."""
    given = frame.reading.choices.first_day
    if given is None:
        _ask_for_first_day(frame, earliest)
    if given.year not in _YEARS:
        raise TableError(frame.reading.name, None, f"the first day cannot be in {given.year}.")
    if not earliest.named or given.weekday() == earliest.number:
        return given
    if given.weekday() == calendar.MONDAY:
        return given + timedelta(days=earliest.number)
    begins = _WEEKDAYS[earliest.number].title()
    cause = f"the table begins on a {begins}, but {given.day} {given:%B %Y} is a {given:%A}."
    raise TableError(frame.reading.name, None, f"{cause} Give another first day.")


def _ask_for_first_day(frame: Frame, earliest: _Day) -> NoReturn:
    today = date.today()
    weekday = earliest.number if earliest.named else calendar.MONDAY
    example = today + timedelta(days=(weekday - today.weekday()) % 7)
    which = _WEEKDAYS[weekday].title() if earliest.named else "day"
    frame.reading.ask(
        "first_day",
        f"the days have no dates. What is the date of the first {which}?",
        Option(f"If it is {_spoken(example)}; or give another date", Choices(first_day=example)),
    )
    raise Unsettled


def _dated(row: list[str], columns: Sequence[int], day: date) -> list[str]:
    dated = ["" if at in columns else cell for at, cell in enumerate(row)]
    dated[columns[0]] = day.isoformat()
    return dated


def _spoken(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"
