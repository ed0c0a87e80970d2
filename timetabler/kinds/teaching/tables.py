"""The columns and tables that classes and sections share."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from solver.teaching import WEEKDAYS, Meeting, Weeks
from timetabler.tables import typed
from timetabler.tables.records import record_of, row_of
from timetabler.tables.table import Column, Note, Row, Table, Tables, Values, code
from timetabler.tables.times import Time, Weekdays

LETTERS = "MTWRFSU"
LONGEST_TERM = 366  # days
_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_ARE_LETTERS = re.compile(f"[{LETTERS}]+")
_DAY_PART = re.compile(
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thur?|fri|sat|sun)"
    r"(?:s(?![au])(?<!mons|fris))?"  # as in Tues, but not the start of Sat or Sun
    r"|mo|tu|we|th|fr|sa|su|\w",
    re.IGNORECASE,
)
ROOM = code("room", record_field="code", fallback_headings=("code", "name", "number", "student"))
START = Column("start", typed.clock, required=True, about="Such as 09:00.")
END = Column("end", typed.end_clock, required=True)
LENGTH = Column("minutes", typed.minutes, instead_of=("end",))


def days(cell: str) -> str:
    """Letters from MTWRFSU, as they are given or from forms such as Mon Wed, TuTh and MWTHF."""
    words = re.findall(r"[^\W_]+", cell)
    if _ARE_LETTERS.fullmatch(cell) and cell != "FR":
        found: list[int | None] = [LETTERS.index(letter) for letter in cell]
    else:
        found = [at for word in words for at in _days_of_word(word)]
    if not found or None in found:
        raise ValueError("write days as MWF, TR, TTH or Mon Wed, where R is Thursday")
    return "".join(letter for at, letter in enumerate(LETTERS) if at in found)


def _days_of_word(word: str) -> list[int | None]:
    if (whole := _named(word)) is not None:
        return [whole]
    if re.fullmatch(f"[{LETTERS}]+", word.upper()) and not re.search("Tu|Fr|Su|TUE|SAT", word):
        return [LETTERS.index(letter) for letter in word.upper()]
    return [_named(part) if part[1:] else _lettered(part) for part in _DAY_PART.findall(word)]


def _lettered(letter: str) -> int | None:
    """Some systems write H for Thursday."""
    at = LETTERS.find(letter.upper().replace("H", "R"))
    return at if at >= 0 else None


def _named(word: str) -> int | None:
    """Return the day whose name begins with these two letters or more."""
    start = word.lower().removesuffix("s") if len(word) > 3 else word.lower()
    fitting = (at for at, name in enumerate(_NAMES) if name.startswith(start))
    return next(fitting, None) if len(start) > 1 else None


def doubt_days(letters: str) -> str:
    """These are stored as letters, so they cannot be taken for names."""
    meanings = {"TU": ("Tuesday and Sunday", "Tue"), "SU": ("Saturday and Sunday", "Sun")}
    if letters not in meanings:
        return ""
    both, name = meanings[letters]
    return f"{letters} is read as {both}. For one day, write {name}."


def day(cell: str) -> str:
    if (named := _named(cell)) is not None:
        return WEEKDAYS[named]
    if len(letters := days(cell)) > 1:
        raise ValueError("give one day, such as Mon")
    return WEEKDAYS[LETTERS.index(letters)]


def meeting(weekday: int, row: Values) -> Meeting:
    start, end = (60 * row[name].hour + row[name].minute for name in ("start", "end"))
    return Meeting(weekday, row["start"], end - start)


def times(each: Meeting) -> dict[str, time]:
    end = datetime.combine(date.min, each.start) + timedelta(minutes=each.minutes)
    return {"start": each.start, "end": end.time()}


def slot_time(row: Values) -> Time:
    weekdays = Weekdays((WEEKDAYS.index(row["day"]),), row["day"])
    return Time(code=row["slot"], day=weekdays, start=row["start"], end=row["end"])


def pattern_time(row: Values) -> Time:
    numbers = tuple(LETTERS.index(letter) for letter in row["days"])
    name = WEEKDAYS[numbers[0]] if len(numbers) == 1 else row["days"]
    weekdays = Weekdays(numbers, name)
    return Time(code=row["pattern"], day=weekdays, start=row["start"], end=row["end"])


def with_end(row: Row) -> Row:
    """Return the row with an end, which follows from its length if it has none."""
    values = row.values
    if values["end"] is not None:
        return row
    if not values["minutes"]:
        raise row.error("give an end, or a length.")
    end = datetime.combine(date.min, values["start"]) + timedelta(minutes=values["minutes"])
    if end.date() != date.min:
        raise row.error("with this length, it would not end before midnight.")
    return replace(row, values=values | {"end": end.time()})


def ends_from_lengths(table: str, rows: list[Row], note: Note) -> dict[str, list[Row]]:
    return {table: [with_end(row) for row in rows]}


def check_times(rows: list[Row]) -> None:
    for row in rows:
        if row.values["end"] <= row.values["start"]:
            raise row.error("end must come after start.")


def _check_term(rows: list[Row]) -> None:
    for row in rows:
        if row.values["last"] < row.values["first"]:
            raise row.error("last must come after first.")
    days = [row.values[name] for row in rows for name in ("first", "last")]
    if days and (max(days) - min(days)).days > LONGEST_TERM:
        raise rows[-1].error("a term lasts at most a year.")


TERMS = Table(
    "terms",
    (
        Column(
            "first",
            typed.day,
            required=True,
            about="The first day of teaching: 2027-01-11.",
            fallback_headings=("start", "date"),
        ),
        Column(
            "last",
            typed.day,
            required=True,
            about="The last day before a break, or of all.",
            fallback_headings=("end",),
        ),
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
