"""Rules, preferences, hours and the parts of courses, in a registrar's words."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.utils.text import capfirst

from solver.core.words import counted, listed, plural_of, some
from solver.sections.records import EACH
from solver.sections.rules import duration, rule_type
from solver.teaching import WEEKDAYS
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.building import rule_of
from timetabler.kinds.sections.course_shapes import PartShape
from timetabler.kinds.sections.tables.times import has_hours
from timetabler.tables.table import Values
from timetabler.tables.times import day_name
from timetabler.wording import either

MOST_NAMED = 4
SPAN = ("weeks", "fortnightly", "first", "last")  # the columns that keep a section to some weeks
DASH = "\N{EN DASH}"


def days_in_words(letters: str) -> str:
    """Return words such as "Mon to Fri", or "Mon and Wed"."""
    days = cells.day_numbers(letters)
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{WEEKDAYS[days[0]]} to {WEEKDAYS[days[-1]]}"
    return listed(WEEKDAYS[day] for day in days)


def weeks_in_words(cell: str) -> str:
    """Return words such as "odd weeks" or "week 3" for a tidy cell that is not blank."""
    first, _, rest = cell.replace("-", DASH).partition(" ")
    if first in (cells.ODD, cells.EVEN):
        return f"{first} weeks {rest}".strip()
    return f"{'week' if cell.isdecimal() else 'weeks'} {first} {rest}".strip()


def hours_in_words(row: Values) -> str:
    """Return words such as "on Fri from 14:00 in odd weeks"."""
    words = []
    if row["days"]:
        words.append(f"on {days_in_words(row['days'])}")
    if row["start"]:
        words.append(f"from {row['start']:%H:%M}")
    if row["end"]:
        words.append(f"until {row['end']:%H:%M}")
    if row["weeks"]:
        words.append(f"in {weeks_in_words(row['weeks'])}")
    return " ".join(words) or "throughout"


def span_in_words(row: Mapping[str, object]) -> str:
    """Return the weeks and dates to which a section keeps, or a blank if it has none."""
    words = []
    if row["fortnightly"]:
        words.append("every other week")
    if weeks := str(row["weeks"]):
        words.append(weeks_in_words(weeks))
    for name, word in (("first", "from"), ("last", "until")):
        if isinstance(day := row[name], date):
            words.append(f"{word} {day_name(day)}")
    return " ".join(words)


def _with_noun(noun: str, codes: Sequence[str], words: str) -> str:
    """Put the noun before words for codes that begin with a bare number, which would say little."""
    if not codes[0].isdecimal() or not words.startswith(codes[0]):
        return words
    return f"{noun if len(codes) == 1 else plural_of(noun)} {words}"


def _chosen(row: Values) -> str:
    """Return the start of a sentence about the sections that a rule or a preference chooses."""
    if row["sections"]:
        subject = _with_noun("Section", row["sections"], some(row["sections"], MOST_NAMED))
        if row["parts"]:
            subject += f" (only {listed(row['parts'])})"
    else:
        subject = listed(row["parts"]) if row["parts"] else "The sections"
    owners = []
    for name, word in (("course", "of"), ("instructor", "taught by"), ("cohort", "for")):
        if row[name]:
            owners.append(f"{word} each {name}" if row[name] == EACH else f"{word} {row[name]}")
    if not (owners or row["sections"] or row["parts"]):
        return "All sections"
    return " ".join([subject, *owners])


def _verb(row: Values) -> str:
    return "must" if row["weight"] is None else "should"


def rule_sentence(row: Values) -> str:
    return f"{_chosen(row)} {_verb(row)} {rule_type(row['rule']).asks(rule_of(row))}"


def preference_sentence(row: Values) -> str:
    places = []
    if has_hours(row):
        places.append(hours_in_words(row))
    if row["patterns"]:
        places.append(f"at {_any_of(row['patterns'], 'times')}")
    where = " or ".join(places)
    if row["rooms"]:
        rooms = "in " + _with_noun("room", row["rooms"], _any_of(row["rooms"], "rooms"))
        where = f"{where}, {'and' if row['wanted'] else 'or'} {rooms}" if where else rooms

    narrowed = any(row[name] for name in ("sections", "course", "parts", "cohort"))
    if row["instructor"] not in ("", EACH) and not narrowed:
        if row["wanted"]:
            verb = "can teach only" if row["weight"] is None else "would rather teach"
        else:
            verb = "cannot teach" if row["weight"] is None else "would rather not teach"
        return f"{row['instructor']} {verb} {where}"
    return f"{_chosen(row)} {_verb(row)} {'meet' if row['wanted'] else 'not meet'} {where}"


def _any_of(codes: tuple[str, ...], plural: str) -> str:
    if len(codes) > MOST_NAMED:
        return f"any of {len(codes):,} {plural}, such as {codes[0]}"
    return " or ".join(codes)


def sentence(row: Values) -> str:
    """Return a row of the rules or of the preferences as a sentence, without a full stop."""
    return rule_sentence(row) if "rule" in row else preference_sentence(row)


def closure_sentence(row: Values) -> str:
    return f"{row['room']} is closed {hours_in_words(row)}"


def part_in_words(part: PartShape) -> str:
    """Return words such as "Lab: 2 hours, in 3 groups of 20, odd weeks"."""
    words = []
    if part.minutes and part.meetings > 1:
        words.append(f"{part.meetings} meetings of {duration(part.minutes)}")
    elif part.minutes:
        words.append(duration(part.minutes))
    elif part.meetings > 1:
        words.append(counted(part.meetings, "meeting"))
    if part.day_sets:
        words.append(f"on {either(part.day_sets.split('; '))}")
    if part.different_days:
        words.append("on different days")
    if part.group_size:
        words.append(f"{part.groups:,} groups of {part.group_size:,}")
    elif part.groups > 1 or not words:
        words.append(counted(part.groups, "section"))
    if span := span_in_words(vars(part)):
        words.append(span)
    if not part.name:
        return capfirst(", ".join(words))
    return f"{_with_noun('Part', [part.name], part.name)}: {', '.join(words)}"
