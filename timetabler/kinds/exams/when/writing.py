"""A choice of periods as the text of a cell, and as a phrase. Either is read back as it was."""

from collections.abc import Callable
from datetime import date

from timetabler.kinds.exams.when.terms import (
    ANY_TIME,
    WEEKDAYS,
    WEEKEND,
    WORKING_WEEK,
    Choice,
    Counted,
    Dates,
    Stretch,
    Times,
)
from timetabler.tables.times import PARTS


def as_cell(choice: Choice) -> str:
    """Return a short text, such as "Friday afternoons or Saturday"."""
    wanted = " or ".join(map(_cell_of, choice.wanted))
    if not choice.left_out:
        return wanted
    left_out = " or ".join(map(_cell_of, choice.left_out))
    return f"not {left_out}" if choice.wanted == (ANY_TIME,) else f"{wanted} except {left_out}"


def as_phrase(choice: Choice) -> str:
    """Return words that follow a verb, such as "on Friday afternoons or on Saturdays"."""
    wanted = " or ".join(map(_phrase_of, choice.wanted))
    if not choice.left_out:
        return wanted
    return f"{wanted} except {' or '.join(map(_phrase_of, choice.left_out))}"


def _cell_of(times: Times) -> str:
    # Dates come first, since a weekday before a date would be read as part of it.
    words = [
        " and ".join(_stretch(each, date.isoformat) for each in times.stretches),
        _weekdays(times.weekdays, plural=False),
        _parts(times),
        *_clock_times(times),
    ]
    return " ".join(word for word in words if word) or "any time"


def _phrase_of(times: Times) -> str:
    words = []
    if times.weekdays:
        words += ["on", _weekdays(times.weekdays, plural=not times.parts), _parts(times)]
    elif times.parts:
        words += ["in the", _parts(times)]
    if clock_times := _clock_times(times):
        if times.after or times.before:
            words.append("starting")
        words += clock_times
    words.append(" and ".join(map(_stretch_phrase, times.stretches)))
    return " ".join(word for word in words if word) or "at any time"


def _weekdays(days: frozenset[int], *, plural: bool) -> str:
    ending = "s" if plural else ""
    if days == WEEKEND:
        return f"weekend{ending}"
    if days == WORKING_WEEK:
        return f"weekday{ending}"
    names = [WEEKDAYS[day] + ending for day in sorted(days)]
    if len(days) > 2 and max(days) - min(days) == len(days) - 1:
        return f"{names[0]} to {names[-1]}"
    return " and ".join(names)


def _parts(times: Times) -> str:
    return " and ".join(f"{PARTS[part]}s" for part in sorted(times.parts))


def _clock_times(times: Times) -> list[str]:
    limits = {"after": times.after, "before": times.before, "ending by": times.ends_by}
    words = [f"{word} {limit:%H:%M}" for word, limit in limits.items() if limit]
    if times.starts:
        words.insert(0, "at " + " and ".join(f"{start:%H:%M}" for start in sorted(times.starts)))
    return words


def _stretch(stretch: Stretch, written: Callable[[date], str]) -> str:
    if isinstance(stretch, Counted):
        return _counted(stretch)
    first, last = stretch.first, stretch.last
    if first and last:
        return written(first) if first == last else f"{written(first)} to {written(last)}"
    if first:
        return f"from {written(first)}"
    return f"until {written(last)}" if last else "any time"


def _counted(stretch: Counted) -> str:
    if stretch.first == 1:
        end = "last" if stretch.from_end else "first"
        if stretch.last == 1:
            return f"{end} {stretch.unit}"
        return f"{end} {stretch.last} {stretch.unit}s"
    if stretch.first == stretch.last:
        return f"{stretch.unit} {stretch.first}"
    return f"{stretch.unit}s {stretch.first} to {stretch.last}"


def _stretch_phrase(stretch: Stretch) -> str:
    words = _stretch(stretch, lambda day: f"{day:%a} {day.day} {day:%b %Y}")
    if isinstance(stretch, Dates):
        if stretch.first == stretch.last:
            return f"on {words}"
        return f"from {words}" if stretch.first and stretch.last else words
    preposition = "in" if stretch.unit == "week" else "on"
    return f"{preposition} the {words}" if stretch.first == 1 else f"{preposition} {words}"
