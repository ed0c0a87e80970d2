"""Splitting the text of a choice of periods into its terms and the words that join them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta

from timetabler.kinds.exams.when.terms import (
    ANY_TIME,
    EARLIEST,
    LATEST,
    WEEKDAYS,
    WEEKEND,
    WORKING_WEEK,
    Counted,
    Dates,
    Times,
)
from timetabler.tables import typed
from timetabler.tables.times import PARTS

OR, COMMA, AND, NOT = "or", ",", "and", "not"
Word = Times | str

EXAMPLES = "“first week”, “Friday afternoon or Saturday”, “before 12:00” or “2027-01-18”"

_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")

_NUMBER = rf"(?:[1-9][0-9]{{0,2}}|{'|'.join(_NUMBERS)})"
_TO = r"(?: ?- ?| (?:to|until|till|through) )"
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?s?\b\.?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = r"[0-9]{1,2}(?:st|nd|rd|th)?"
_YEAR = r",? [0-9]{4}"
_DATE = (
    r"(?:[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}"
    rf"|{_DAY} (?:of )?{_MONTH}{_YEAR}|{_MONTH} {_DAY}{_YEAR})"
)
_YEARLESS = rf"(?:{_DAY}(?:{_TO}{_DAY})? (?:of )?{_MONTH}|{_MONTH} [0-9]|[0-9]+/[0-9])"
_NAMED_DATE = rf"(?:{_WEEKDAY} )?{_DATE}"
_CLOCK = r"(?:[0-9]{1,2}(?:[:.][0-9]{2})? ?[ap]\.?m\b\.?|[0-9]{1,2}[:.][0-9]{2}|noon|midday)"
_HOUR = rf"(?:{_CLOCK}|[0-9]{{1,2}}(?! (?:of )?{_MONTH}))"
_FILLER = r"(?:on|in|the|of|at|during|every|each|all|only|but|starting|from)"


def words_of(text: str) -> Iterator[Word]:
    """Give each term as the times that it means alone, and each joining word as its constant."""
    rest = unicodedata.normalize("NFKC", text).lower()
    rest = " ".join(re.sub("[\N{EN DASH}\N{EM DASH}]", "-", rest).split())
    while rest := rest.lstrip(" ."):
        word, length = _first_word(rest)
        if word:
            yield word
        rest = rest[length:]


def _first_word(text: str) -> tuple[Word, int]:
    for pattern, meaning in _VOCABULARY:
        if match := pattern.match(text):
            return meaning(*match.groups()), match.end()
    if re.match(rf"((before|after|until|till|by|between) )?{_YEARLESS}", text):
        raise ValueError("write a date with its year, such as 2027-01-18 or 18 Jan 2027")
    unknown = text.split()[0][:30]
    raise ValueError(f"“{unknown}” is not a day or a time. Write something like {EXAMPLES}")


def _date(text: str) -> date:
    readings = set(typed.days(text).values())
    if len(readings) > 1:
        raise ValueError(f"in {text}, day and month could be swapped. Write it like 2027-01-18")
    return readings.pop()


def _dates(first: date | None, last: date | None) -> Times:
    if first and last and last < first:
        raise ValueError("put the earlier date of a range first")
    return Times(stretches=(Dates(first, last),))


def _one_date(text: str) -> Times:
    return _dates(_date(text), _date(text))


def _date_range(first: str, last: str) -> Times:
    return _dates(_date(first), _date(last))


def _short_range(day: str, month: str | None, last: str) -> Times:
    """Read a range such as "11-15 Jan 2027", whose first date borrows from its last."""
    end = _date(last)
    start = _date(f"{day} {month or format(end, '%b')} {end.year}")
    if month and start.month > end.month:
        start = _date(f"{day} {month} {end.year - 1}")
    return _dates(start, end)


def _open_range(word: str, text: str) -> Times:
    day = _date(text)
    if word == "before":
        return _dates(None, max(day - timedelta(1), EARLIEST))
    if word == "after":
        return _dates(min(day + timedelta(1), LATEST), None)
    return _dates(day, None) if word == "from" else _dates(None, day)


def _number(text: str) -> int:
    return _NUMBERS.index(text) + 1 if text in _NUMBERS else int(text)


def _at_one_end(end: str, count: str | None, unit: str) -> Times:
    return Times(stretches=(Counted(unit, 1, _number(count or "1"), from_end=end != "first"),))


def _numbered(unit: str, first: str, last: str | None) -> Times:
    stretch = Counted(unit, _number(first), _number(last or first))
    if stretch.last < stretch.first:
        raise ValueError(f"put the earlier {unit} of a range first")
    return Times(stretches=(stretch,))


def _ordinal(word: str, unit: str) -> Times:
    number = _ORDINALS.index(word) + 1 if word in _ORDINALS else int(word[0])
    return Times(stretches=(Counted(unit, number, number),))


def _weekdays(first: str, last: str | None) -> Times:
    names = [name[:3].lower() for name in WEEKDAYS]
    start, end = names.index(first[:3]), names.index((last or first)[:3])
    return Times(weekdays=frozenset((start + step) % 7 for step in range((end - start) % 7 + 1)))


def _time_span(text: str) -> Times:
    span = typed.time_span(re.sub(" (and|until|till|through) ", " to ", text))
    if span is None or span[1] <= span[0]:
        raise ValueError("write a span of time such as 09:00-12:30, with its start first")
    return Times(after=span[0], ends_by=span[1])


def _time_limit(word: str, text: str) -> Times:
    limit: time = typed.clock(text)
    if word == "before":
        return Times(before=limit)
    return Times(after=limit) if word in ("after", "from") else Times(ends_by=limit)


def _term(pattern: str) -> re.Pattern[str]:
    """Return a pattern that does not stop inside a word or a number."""
    return re.compile(rf"(?:{pattern})(?![^\W_]|:)")


# The first pattern that fits is taken, so longer terms come before their own beginnings.
_VOCABULARY: tuple[tuple[re.Pattern[str], Callable[..., Word]], ...] = (
    (_term(rf"between ({_NAMED_DATE}) and ({_NAMED_DATE})"), _date_range),
    (_term(rf"(?:from )?({_NAMED_DATE}){_TO}({_NAMED_DATE})"), _date_range),
    (_term(rf"(?:from )?({_DAY})(?: ({_MONTH}))?{_TO}({_DAY} {_MONTH}{_YEAR})"), _short_range),
    (_term(rf"(before|after|from|until|till|by) ({_NAMED_DATE})(?: onwards?)?"), _open_range),
    (_term(rf"({_NAMED_DATE})"), _one_date),
    (_term(rf"(first|last|final) (?:({_NUMBER}) )?(week|day)s?"), _at_one_end),
    (_term(rf"(week|day)s? ?({_NUMBER})(?:{_TO}(?:week |day )?({_NUMBER}))?"), _numbered),
    (_term(rf"({'|'.join(_ORDINALS)}|1st|2nd|3rd|[4-9]th) (week|day)"), _ordinal),
    (_term("weekends?"), lambda: Times(weekdays=WEEKEND)),
    (_term("weekdays?"), lambda: Times(weekdays=WORKING_WEEK)),
    (_term(rf"({_WEEKDAY})(?:{_TO}({_WEEKDAY}))?"), _weekdays),
    (_term(rf"({'|'.join(PARTS)})s?"), lambda part: Times(parts=frozenset({PARTS.index(part)}))),
    (_term("am"), lambda: Times(parts=frozenset({0}))),
    (_term("pm"), lambda: Times(parts=frozenset({1, 2}))),
    (_term(rf"between ({_HOUR} and {_CLOCK})"), _time_span),
    (_term(rf"(?:from )?({_HOUR}{_TO}{_CLOCK})"), _time_span),
    (_term(rf"(before|after|from|until|till|(?:ending |over )?by) ({_HOUR})"), _time_limit),
    (_term(rf"({_CLOCK})"), lambda text: Times(starts=frozenset({typed.clock(text)}))),
    (_term("any ?time|always|all day|any day|every day"), lambda: ANY_TIME),
    (_term("n?or"), lambda: OR),
    (re.compile("[,;]"), lambda: COMMA),
    (re.compile(r"and\b|[&/+]"), lambda: AND),
    (_term("not|except(?: for)?|never|neither|no"), lambda: NOT),
    (_term(_FILLER), lambda: ""),
)
