"""The flags that settle how a file is read."""

import argparse
import shlex
from collections.abc import Callable
from datetime import date
from typing import get_args

from solver.core.errors import ProblemError
from timetabler.tables import typed
from timetabler.tables.reading.choices import (
    DATE_ORDERS,
    ENCODINGS,
    FILTERS,
    SEPARATORS,
    SHAPES,
    Blanks,
    Choices,
    StandsFor,
)
from timetabler.tables.reading.inspection import preview_file
from timetabler.tables.reading.mapping import fields, holds_enrolments
from timetabler.tables.reading.result import Option
from timetabler.tables.schema import Schema

# The flag of each choice whose value is written as it is.
_PLAIN_CHOICES = {
    "sheet": "sheet",
    "encoding": "encoding",
    "header_row": "header-row",
    "shape": "layout",
    "date_order": "date-order",
    "blanks": "blanks",
    "first_day": "first-day",
}


def add_flags(add: Callable[..., object]) -> None:
    """Declare the flags through a parser's `add_argument`, or something like it."""
    add("--table", help="which table the file holds")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", choices=ENCODINGS, metavar="NAME", help=", ".join(ENCODINGS))
    add("--separator", choices=SEPARATORS.values(), help="what stands between cells")
    add("--header-row", type=int, metavar="LINE", help="the line of the headings, or 0 for none")
    add("--layout", dest="shape", choices=SHAPES, help="the layout of enrolments")
    add("--date-order", choices=DATE_ORDERS, help="day first or month first")
    add("--first-day", type=_day, metavar="DATE", help="for days without dates, as 2027-01-11")
    add(
        "--every",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="what every row holds for want of a column, as rule=same_period (repeatable)",
    )
    add("--leave-out", action="store_true", help="do not read the file")
    add("--matrix", metavar="COLUMNS", help="the columns of a matrix that are exams, as 4,5,6")
    add(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=COLUMNS",
        help="by heading or number, as exam=Subject,4; none after = drops it (repeatable)",
    )
    add(
        "--count",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="a status, role or term that counts, as status=AU (repeatable)",
    )
    add(
        "--skip",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="a status, role or term that does not count (repeatable)",
    )
    add(
        "--blanks",
        choices=get_args(Blanks),
        help="whether a blank student or exam is the one above, or is missing",
    )
    add(
        "--student",
        action="append",
        default=[],
        metavar="ID=ANSWER",
        help="whether an id with too many exams is one student, many or none (repeatable)",
    )


def choices_of(flags: argparse.Namespace, schema: Schema, data: bytes, name: str) -> Choices:
    """Return what the flags settle. The file is needed to find the columns that they name."""
    separators = {word: sign for sign, word in SEPARATORS.items()}
    choices = Choices(
        separator=separators.get(flags.separator),
        counted=_counted(flags),
        students=_students(flags),
        **{choice: getattr(flags, choice) for choice in _PLAIN_CHOICES},
    )
    if not flags.column and not flags.matrix and not flags.every:
        return choices

    seen = preview_file(schema, data, name, table=flags.table, choices=choices)
    if seen.table is None or not seen.headings:
        return choices  # an earlier question comes first
    columns = {}
    for text in flags.column:
        field, listed = _pair(text, fields(schema.tables[seen.table]))
        columns[field] = _positions(listed, seen.headings)
    matrix = _positions(flags.matrix, seen.headings) if flags.matrix else None
    if flags.every and holds_enrolments(seen.table, schema.tables):
        raise ProblemError("--every does not apply to enrolments.")
    every = dict(_pair(text, fields(schema.tables[seen.table])) for text in flags.every)
    return choices.updated(Choices(columns=columns, matrix=matrix, every=every))


def flags_for(option: Option) -> str:
    """Return what to add to `inspect` to take this option."""
    if option.leaves_out:
        return "--leave-out"
    return shlex.join(word for flag, value in _settings(option) for word in (f"--{flag}", value))


def _settings(option: Option) -> list[tuple[str, str]]:
    """Return the name and the value of each flag that the option stands for."""
    choices = option.choices
    settings = []
    if option.table:
        settings.append(("table", option.table))
    for choice, flag in _PLAIN_CHOICES.items():
        if (value := getattr(choices, choice)) is not None:
            settings.append((flag, str(value)))
    if choices.matrix:
        settings.append(("matrix", _numbers(choices.matrix)))
    for field, columns in choices.columns.items():
        settings.append(("column", f"{field}={_numbers(columns)}"))
    for field, cell in choices.every.items():
        settings.append(("every", f"{field}={cell}"))
    for field, values in choices.counted.items():
        for text, counts in values.items():
            settings.append(("count" if counts else "skip", f"{field}={text}"))
    for student, stands_for in choices.students.items():
        settings.append(("student", f"{student}={stands_for}"))
    return settings


def _day(text: str) -> date:
    try:
        return typed.day(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2027-01-11") from None


def _numbers(columns: list[int]) -> str:
    return ",".join(str(at + 1) for at in columns)


def _counted(flags: argparse.Namespace) -> dict[str, dict[str, bool]]:
    counted: dict[str, dict[str, bool]] = {}
    for texts, counts in ((flags.count, True), (flags.skip, False)):
        for text in texts:
            field, value = _pair(text, list(FILTERS))
            counted.setdefault(field, {})[value] = counts
    return counted


def _students(flags: argparse.Namespace) -> dict[str, StandsFor]:
    students = {}
    for text in flags.student:
        student, _, answer = text.rpartition("=")
        if not student or answer not in get_args(StandsFor):
            raise ProblemError(f"{text!r} must be a student's id and =one, =many or =none.")
        students[student] = answer
    return students


def _pair(text: str, allowed: list[str]) -> tuple[str, str]:
    field, equals, value = text.partition("=")
    if not equals or field not in allowed:
        raise ProblemError(f"{text!r} must start with one of {'=, '.join(allowed)}=.")
    return field, value


def _positions(listed: str, headings: list[str]) -> list[int]:
    """Find columns that are listed by heading or by number."""
    places: dict[str, int] = {}
    for at, heading in enumerate(headings):
        places.setdefault(heading.lower(), at)
    places |= {str(at + 1): at for at in range(len(headings))}
    if listed.lower() in places:  # a heading may hold a comma
        return [places[listed.lower()]]
    try:
        return [places[name.strip().lower()] for name in listed.split(",") if name]
    except KeyError as error:
        raise ProblemError(f"There is no column {error}. Use {', '.join(headings)}.") from None
