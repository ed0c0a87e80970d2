"""`timetabler inspect`: show how a file is read."""

import argparse
import json
import shlex
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import msgspec

from solver.core.errors import ProblemError
from timetabler import registry
from timetabler.tables.reading.choices import (
    DATE_ORDERS,
    ENCODINGS,
    FILTERS,
    SEPARATORS,
    SHAPES,
    Choices,
)
from timetabler.tables.reading.files import read_file
from timetabler.tables.reading.inspection import inspect_file, preview_file
from timetabler.tables.reading.mapping import fields
from timetabler.tables.reading.result import Enrolments, Option, Problem, Reading
from timetabler.tables.schema import Schema, schema_named

_SIMPLE = ("sheet", "encoding", "header_row", "shape", "date_order")
_FLAG_NAMES = {"shape": "layout"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or XLSX file")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--rows", action="store_true", help="also print every row as it is read")
    add = parser.add_argument_group("to settle or correct the reading").add_argument
    add(
        "--kind",
        choices=registry.KINDS,
        default=registry.DEFAULT_KIND,
        help="the kind of plan; default: %(default)s",
    )
    add("--table", help="which table the file holds")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", choices=ENCODINGS, metavar="NAME", help=", ".join(ENCODINGS))
    add("--separator", choices=SEPARATORS.values(), help="what stands between cells")
    add("--header-row", type=int, metavar="LINE", help="the line of the headings, or 0 for none")
    add("--layout", dest="shape", choices=SHAPES, help="the layout of enrolments")
    add("--date-order", choices=DATE_ORDERS, help="day first or month first")
    add("--matrix", metavar="COLUMNS", help="the columns of a matrix that are exams, as 4,5,6")
    for flag, metavar, text in (
        (
            "--column",
            "FIELD=COLUMNS",
            "by heading or number, as exam=Subject,4; none after = drops it",
        ),
        ("--count", "FIELD=VALUE", "a status, role or term that counts, as status=AU"),
        ("--skip", "FIELD=VALUE", "a status, role or term that does not count"),
    ):
        add(flag, action="append", default=[], metavar=metavar, help=f"{text} (repeatable)")


def run(args: argparse.Namespace) -> int:
    data, name = read_file(args.file), str(args.file)
    schema = schema_named(args.kind)
    reading = inspect_file(
        schema, data, name, table=args.table, choices=_choices(schema, args, data)
    )
    if args.json:
        print(json.dumps(msgspec.to_builtins(_as_json(reading, args.rows))))
    elif reading.counts:
        text, encoding = "\n".join(_summary(reading, args.rows)), sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding))
    for question in reading.questions:
        _complain(name, Problem(question.line, question.text))
        for option in question.options:
            print(f"  {_flags(option)}   {option.label}", file=sys.stderr)
    for error in reading.errors:
        _complain(name, error)
    if hidden := reading.error_count - len(reading.errors):
        print(f"timetabler: there are {hidden:,} more errors.", file=sys.stderr)
    return 0 if reading.ready else 2


def _complain(name: str, problem: Problem) -> None:
    print(f"timetabler: {name}{',' if problem.line else ':'} {problem}", file=sys.stderr)


def _choices(schema: Schema, args: argparse.Namespace, data: bytes) -> Choices:
    separator = next((sign for sign, name in SEPARATORS.items() if name == args.separator), None)
    choices = Choices(separator=separator, **{name: getattr(args, name) for name in _SIMPLE})
    for counts, listed in ((True, args.count), (False, args.skip)):
        for field, value in (_pair(each, list(FILTERS)) for each in listed):
            choices = choices.updated(Choices(counted={field: {value: counts}}))
    if not args.column and not args.matrix:
        return choices
    seen = preview_file(schema, data, str(args.file), table=args.table, choices=choices)
    if seen.table is None or not seen.headings:
        return choices  # an earlier question comes first
    pairs = (_pair(each, fields(schema.tables[seen.table])) for each in args.column)
    columns = {field: _positions(listed, seen.headings) for field, listed in pairs}
    matrix = _positions(args.matrix, seen.headings) if args.matrix else None
    return choices.updated(Choices(columns=columns, matrix=matrix))


def _pair(text: str, allowed: list[str]) -> tuple[str, str]:
    field, equals, value = text.partition("=")
    if not equals or field not in allowed:
        raise ProblemError(f"{text!r} must start with one of {'=, '.join(allowed)}=.")
    return field, value


def _positions(listed: str, headings: list[str]) -> list[int]:
    places = {heading.lower(): at for at, heading in reversed(list(enumerate(headings)))}
    places |= {str(at + 1): at for at in range(len(headings))}
    names = [listed] if listed.lower() in places else filter(None, listed.split(","))
    try:
        return [places[name.strip().lower()] for name in names]
    except KeyError as error:
        raise ProblemError(f"There is no column {error}. Use {', '.join(headings)}.") from None


def _flags(option: Option) -> str:
    """What to add to the command to take this option."""

    def numbers(columns: list[int]) -> str:
        return ",".join(str(at + 1) for at in columns)

    choices = option.choices
    flags = [("table", option.table), *((name, getattr(choices, name)) for name in _SIMPLE)]
    flags += [("matrix", numbers(choices.matrix))] if choices.matrix else []
    flags += [("column", f"{field}={numbers(at)}") for field, at in choices.columns.items()]
    for field, values in choices.counted.items():
        flags += [("count" if yes else "skip", f"{field}={text}") for text, yes in values.items()]
    return " ".join(
        f"--{_FLAG_NAMES.get(flag, flag).replace('_', '-')} {shlex.quote(str(value))}"
        for flag, value in flags
        if value is not None
    )


def _mapped(reading: Reading) -> dict[str, list[str]]:
    columns = dict(reading.choices.columns)
    if reading.choices.shape == "matrix":
        columns["exam"] = reading.choices.matrix or []
    known = dict(enumerate(reading.headings))
    return {
        field: [known[at] for at in each if at in known] for field, each in columns.items() if each
    }


def _rows(reading: Reading) -> list[dict[str, Any]]:
    details = reading.rows.details if isinstance(reading.rows, Enrolments) else {}
    return [row.values | details.get(row.values.get("exam", ""), {}) for row in reading.rows]


def _as_json(reading: Reading, rows: bool) -> dict[str, Any]:
    return {
        "table": reading.table,
        **dict.fromkeys(("students", "exams", "enrolments"), 0),
        **reading.counts,
        "warnings": [str(each) for each in reading.warnings],
        "errors": [str(each) for each in reading.errors],
        "questions": [
            {
                "text": str(Problem(each.line, each.text)),
                "options": [{"label": one.label, "flags": _flags(one)} for one in each.options],
            }
            for each in reading.questions
        ],
        "columns": _mapped(reading),
        "values": {field: list(map(asdict, values)) for field, values in reading.values.items()},
    } | ({"rows": _rows(reading)} if rows else {})


def _summary(reading: Reading, rows: bool) -> list[str]:
    choices = reading.choices
    facts = {
        "Table": reading.table,
        "Sheet": choices.sheet,
        "Encoding": ENCODINGS.get(choices.encoding or ""),
        "Separator": SEPARATORS.get(choices.separator or ""),
        "Headings": f"line {choices.header_row}" if choices.header_row else "none",
        "Layout": choices.shape and SHAPES[choices.shape],
        "Dates": choices.date_order and DATE_ORDERS[choices.date_order],
    }
    lines = [f"{label:<11}{fact}" for label, fact in facts.items() if fact]
    lines += [
        "",
        *(f"{field:<11} <- {', '.join(each)}" for field, each in _mapped(reading).items()),
    ]
    verdicts = {True: "counts", False: "left out", None: "undecided"}
    for field, values in reading.values.items():
        lines += [
            f"{field} {each.text!r}: {each.rows:,}, {verdicts[each.counted]}" for each in values
        ]
    shown = (
        _rows(reading)
        if rows
        else [row.values for row, _ in zip(reading.rows, range(5), strict=False)]
    )
    lines += ["", *(msgspec.json.encode(values).decode() for values in shown), ""]
    lines += [", ".join(f"{count:,} {what}" for what, count in reading.counts.items())]
    lines += [f"Warning: {each}" for each in reading.warnings]
    if hidden := reading.warning_count - len(reading.warnings):
        lines.append(f"There are {hidden:,} more warnings.")
    return lines
