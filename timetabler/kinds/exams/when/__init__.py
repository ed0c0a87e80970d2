"""Periods chosen in people's terms, such as "Friday afternoon or Saturday".

Words side by side narrow the choice, "or" adds to it, and all that follows "not" or "except" is
left out. A table holds the tidy text that `parse` gives, so the choice follows the periods.
"""

from collections.abc import Collection, Iterable
from datetime import timedelta
from itertools import groupby

from solver.exams.records import Period
from timetabler import wording
from timetabler.kinds.exams.when.reading import read
from timetabler.kinds.exams.when.terms import Season
from timetabler.kinds.exams.when.writing import as_cell, as_phrase

LONGEST = 1000


def parse(cell: str) -> str:
    """Return the cell in its one spelling, or raise ValueError with the remedy."""
    if len(cell) > LONGEST or len(text := as_cell(read(cell))) > LONGEST:
        raise ValueError(f"use at most {LONGEST:,} characters. A range of dates is shorter")
    return text


def periods_in(text: str, periods: Iterable[Period]) -> tuple[str, ...]:
    """Return the codes of the periods that the text means, in time order. A blank means none."""
    if not text:
        return ()
    in_order = sorted(periods, key=lambda period: (period.start, period.minutes))
    season = Season(period.start.date() for period in in_order)
    choice = read(text)
    return tuple(period.code for period in in_order if choice.holds(period, season))


def in_words(text: str) -> str:
    """Return a phrase that follows a verb, such as "on Friday afternoons or on Saturdays"."""
    return as_phrase(read(text)) if text else ""


def shifted(text: str, by: timedelta) -> str:
    """Return the text with each of its dates moved."""
    return as_cell(read(text).shifted(by)) if text else ""


def days_of(codes: Collection[str], periods: Iterable[Period]) -> list[str]:
    """Name these periods by day: whole days by their date, and parts of days with their times."""
    wanted, days = set(codes), []
    in_order = sorted(periods, key=lambda period: period.start)
    for _, of_one_day in groupby(in_order, lambda period: period.start.date()):
        own = list(of_one_day)
        times = [f"{period.start:%H:%M}" for period in own if period.code in wanted]
        if times:
            part = f" ({', '.join(times)})" if len(times) < len(own) else ""
            days.append(wording.day(own[0].start) + part)
    return days
