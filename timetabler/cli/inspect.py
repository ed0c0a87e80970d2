"""`timetabler inspect`: show how a file is read."""

import argparse
import json
import sys
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from solver.core.words import counted, singular_of
from timetabler import registry
from timetabler.cli import answers
from timetabler.tables.benchmarks import BenchmarkFormat
from timetabler.tables.reading.choices import DATE_ORDERS, ENCODINGS, SEPARATORS
from timetabler.tables.reading.files import read_file
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.reading.result import Enrolments, Problem, Question, Reading
from timetabler.tables.schema import benchmark_formats, schema_named
from timetabler.wording import count

_SHOWN_ROWS = 5
_VERDICTS = {True: "counts", False: "left out", None: "undecided"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a CSV or TSV file, a workbook, or ITC2019 XML"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--rows", action="store_true", help="also print every row as it is read")
    group = parser.add_argument_group("to settle or correct the reading")
    group.add_argument(
        "--kind",
        choices=registry.KINDS,
        default=registry.DEFAULT_KIND,
        help="the kind of plan; default: %(default)s",
    )
    answers.add_flags(group.add_argument)


def run(args: argparse.Namespace) -> int:
    data, name = read_file(args.file), str(args.file)
    for benchmark in benchmark_formats().values():
        if benchmark.holds(data) and not args.leave_out:
            _print_benchmark(benchmark, data, name, as_json=args.json)
            return 0
    schema = schema_named(args.kind)
    if args.leave_out:
        reading = Reading(name)
        print(f"timetabler: {name} is left out.", file=sys.stderr)
    else:
        choices = answers.choices_of(args, schema, data, name)
        reading = inspect_file(schema, data, name, table=args.table, choices=choices)
    if args.json:
        print(json.dumps(msgspec.to_builtins(_as_json(reading, all_rows=args.rows))))
    elif reading.counts:
        _print_in_any_encoding("\n".join(_summary(reading, all_rows=args.rows)))
    _print_problems(reading)
    return 0 if reading.ready else 2


def _print_benchmark(benchmark: BenchmarkFormat, data: bytes, name: str, *, as_json: bool) -> None:
    holds, counts = benchmark.holds(data), benchmark.counts(data, name)
    if as_json:
        print(json.dumps({"format": benchmark.name, "holds": holds, **counts}))
    else:
        sizes = (counted(number, singular_of(what), what) for what, number in counts.items())
        print(f"{benchmark.name} {holds}: {', '.join(sizes)}")


def _print_in_any_encoding(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def _print_problems(reading: Reading) -> None:
    for question in reading.questions:
        _complain(reading.name, Problem(question.line, question.text))
        for option in question.options:
            print(f"  {answers.flags_for(option)}   {option.label}", file=sys.stderr)
    for error in reading.errors:
        _complain(reading.name, error)
    if hidden := reading.error_count - len(reading.errors):
        print(f"timetabler: there are {hidden:,} more errors.", file=sys.stderr)


def _complain(name: str, problem: Problem) -> None:
    print(f"timetabler: {name}{',' if problem.line else ':'} {problem}", file=sys.stderr)


def _mapped(reading: Reading) -> dict[str, list[str]]:
    """Return the headings of the columns that each field is read from."""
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


def _as_json(reading: Reading, *, all_rows: bool) -> dict[str, Any]:
    result = {
        "table": reading.table,
        "students": 0,
        "exams": 0,
        "enrolments": 0,
        **reading.counts,
        "warnings": [str(each) for each in reading.warnings],
        "errors": [str(each) for each in reading.errors],
        "questions": [_question_as_json(each) for each in reading.questions],
        "columns": _mapped(reading),
        "unread_columns": reading.unread_columns,
        "unread_sheets": reading.unread_sheets,
        "values": {field: list(map(asdict, values)) for field, values in reading.values.items()},
    }
    if all_rows:
        result["rows"] = _rows(reading)
    return result


def _question_as_json(question: Question) -> dict[str, Any]:
    return {
        "text": str(Problem(question.line, question.text)),
        "options": [
            {"label": option.label, "flags": answers.flags_for(option)}
            for option in question.options
        ],
    }


def _summary(reading: Reading, *, all_rows: bool) -> list[str]:
    lines = [f"{label:<11}{fact}" for label, fact in _facts(reading).items() if fact]

    lines.append("")
    for field, headings in _mapped(reading).items():
        lines.append(f"{reading.word(field):<11} <- {', '.join(headings)}")
    for field, values in reading.values.items():
        for value in values:
            lines.append(f"{field} {value.text!r}: {value.rows:,}, {_VERDICTS[value.counted]}")

    lines.append("")
    if all_rows:
        shown = _rows(reading)
    else:
        shown = [row.values for row in islice(reading.rows, _SHOWN_ROWS)]
    lines += [msgspec.json.encode(values).decode() for values in shown]

    lines.append("")
    lines.append(
        ", ".join(count(number, reading.word(what)) for what, number in reading.counts.items())
    )
    lines += [f"Warning: {each}" for each in reading.warnings]
    if hidden := reading.warning_count - len(reading.warnings):
        lines.append(f"There are {hidden:,} more warnings.")
    return lines


def _facts(reading: Reading) -> dict[str, str | None]:
    choices = reading.choices
    return {
        "Table": reading.table,
        "Sheet": choices.sheet,
        "Encoding": ENCODINGS.get(choices.encoding or ""),
        "Separator": SEPARATORS.get(choices.separator or ""),
        "Headings": f"line {choices.header_row}" if choices.header_row else "none",
        "Layout": choices.shape and reading.layout(choices.shape),
        "First day": choices.first_day.isoformat() if choices.first_day else None,
        "Dates": choices.date_order and DATE_ORDERS[choices.date_order],
    }
