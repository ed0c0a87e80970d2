"""Putting the words of a choice of periods together."""

from dataclasses import fields
from datetime import time
from functools import lru_cache

from timetabler.kinds.exams.when.terms import ANY_TIME, Choice, Counted, Stretch, Times
from timetabler.kinds.exams.when.words import AND, COMMA, EXAMPLES, NOT, OR, Word, words_of

_TIME_LIMITS = {"after", "before", "ends_by"}


@lru_cache(maxsize=1024)  # thousands of rows may share a few texts
def read(text: str) -> Choice:
    """Return what the text says, or raise ValueError with the remedy."""
    words = list(words_of(text))
    while words and words[-1] == COMMA:
        words.pop()
    if not words or not isinstance(words[-1], Times):
        raise ValueError(f"end with a day or a time, such as {EXAMPLES}")
    if NOT not in words:
        return Choice(wanted=_alternatives(words))
    split = words.index(NOT)
    if OR in words[:split][-1:]:
        raise ValueError("write what is left out after “except”, as in “mornings except Friday”")
    return Choice(
        wanted=_alternatives(words[:split]) or (ANY_TIME,), left_out=_alternatives(words[split:])
    )


def _alternatives(words: list[Word]) -> tuple[Times, ...]:
    found: list[Times] = []
    previous = ANY_TIME
    joiners: list[str] = []
    for word in words:
        if isinstance(word, str):
            joiners.append(word)
            continue
        if found and _belongs_with(previous, joiners, word):
            found[-1] = _together(found[-1], word)
        else:
            found.append(word)
        previous, joiners = word, []
    return tuple(dict.fromkeys(found))


def _belongs_with(previous: Times, joiners: list[str], term: Times) -> bool:
    """Return whether a term goes on from the one before it, or begins another alternative.

    "Monday and Tuesday mornings" is one alternative, and "Friday afternoon and Saturday" is two.
    """
    if {OR, COMMA, NOT}.intersection(joiners):
        return False
    if AND not in joiners:
        if previous.stretches and term.stretches:
            _check_alike(previous.stretches[0], term.stretches[0])
        return True
    if previous.after is not None and (limit := term.before or term.ends_by):
        return previous.after < limit
    given = _conditions(term)
    return given == _conditions(previous) and given.isdisjoint(_TIME_LIMITS)


def _check_alike(one: Stretch, other: Stretch) -> None:
    """Refuse "the last day of the first week", which would be read as both of them."""
    units = {each.unit if isinstance(each, Counted) else "date" for each in (one, other)}
    if len(units) > 1:
        raise ValueError(
            "put “or” between weeks, days and dates. For part of a week, name its weekdays, as in "
            "“Friday of the first week”"
        )


def _conditions(times: Times) -> set[str]:
    return {field.name for field in fields(times) if getattr(times, field.name)}


def _together(one: Times, other: Times) -> Times:
    return Times(
        stretches=tuple(dict.fromkeys(one.stretches + other.stretches)),
        weekdays=one.weekdays | other.weekdays,
        parts=one.parts | other.parts,
        starts=one.starts | other.starts,
        after=_one_limit(one.after, other.after),
        before=_one_limit(one.before, other.before),
        ends_by=_one_limit(one.ends_by, other.ends_by),
    )


def _one_limit(one: time | None, other: time | None) -> time | None:
    if one and other and one != other:
        raise ValueError(f"put “or” between the times {one:%H:%M} and {other:%H:%M}")
    return one or other
