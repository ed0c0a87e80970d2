"""The columns and tables that classes and sections share."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from solver.teaching import WEEKDAYS, Meeting, Weeks
from timetabler.tables import typed
from timetabler.tables.records import record_of, row_of
from timetabler.tables.table import Column, Row, Table, Tables, Values, code

LETTERS = "MTWRFSU"
_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
ROOM = code("room", record_field="code", stand_ins=("code", "name", "number", "student"))
START = Column("start", typed.clock, required=True, about="Such as 09:00.")
END = Column("end", typed.clock, required=True)


def days(cell: str) -> str:
    """Letters from MTWRFSU, as they are given or from names such as "Mon Wed" or "TuTh"."""
    words = re.findall(r"[A-Za-z]+", cell)
    found = [_named(word) for word in words]
    if None in found:
        found = [
            _named(part) if part[1:] else LETTERS.find(part.upper())
            for part in re.findall(r"(?:Mo|Tu|We|Th|Fr|Sa|Su)[a-z]*|\w", cell)
        ]
    if not found or None in found or -1 in found:
        raise ValueError("write days as MWF, TR or Mon Wed, where R is Thursday")
    return "".join(letter for at, letter in enumerate(LETTERS) if at in found)


def _named(word: str) -> int | None:
    """Two capitals are two letters, so that TU is not read as Tuesday unasked."""
    long_enough = len(word) > 2 or (len(word) == 2 and not word.isupper())
    fitting = (at for at, name in enumerate(_NAMES) if name.startswith(word.lower().rstrip("s")))
    return next(fitting, None) if long_enough else None


def day(cell: str) -> str:
    if len(letters := days(cell)) > 1:
        raise ValueError("give one day, such as Mon")
    return WEEKDAYS[LETTERS.index(letters)]


def meeting(weekday: int, row: Values) -> Meeting:
    start, end = (60 * row[name].hour + row[name].minute for name in ("start", "end"))
    return Meeting(weekday, row["start"], end - start)


def times(each: Meeting) -> dict[str, time]:
    end = datetime.combine(date.min, each.start) + timedelta(minutes=each.minutes)
    return {"start": each.start, "end": end.time()}


def check_times(rows: list[Row]) -> None:
    for row in rows:
        if row.values["end"] <= row.values["start"]:
            raise row.error("end must come after start.")


def _check_term(rows: list[Row]) -> None:
    for row in rows:
        if row.values["last"] < row.values["first"]:
            raise row.error("last must come after first.")
    days = [row.values[name] for row in rows for name in ("first", "last")]
    if days and (max(days) - min(days)).days > 366:
        raise rows[-1].error("a term lasts at most a year.")


TERMS = Table(
    "terms",
    (
        Column("first", typed.day, required=True, about="The first day of teaching: 2027-01-11."),
        Column("last", typed.day, required=True, about="The last day before a break, or of all."),
    ),
    key=("first",),
    check=_check_term,
    if_missing="This plan has no term yet. Give its dates under Terms.",
    about="Calendars repeat the week between these dates. Give a row for each stretch of teaching.",
)


def term_of(tables: Tables) -> tuple[Weeks, ...]:
    return tuple(record_of(Weeks, TERMS, row) for row in tables["terms"])


def term_rows(term: Iterable[Weeks]) -> list[Values]:
    return [row_of(weeks, TERMS) for weeks in term]


def coming_term() -> tuple[Weeks, ...]:
    """Twelve weeks from the next Monday, with a week's break in the middle."""
    monday = date.today() + timedelta(days=7 - date.today().weekday())
    return tuple(
        Weeks(monday + timedelta(weeks=n), monday + timedelta(weeks=n + 6, days=-3)) for n in (0, 7)
    )
