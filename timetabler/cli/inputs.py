"""The kinds of INPUT that `solve` and `check` take, each with its own format of solution."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.problem import Problem
from timetabler import registry
from timetabler.cli import file_answers
from timetabler.tables import folders
from timetabler.tables.benchmarks import BenchmarkFormat, Effort
from timetabler.tables.folder_choice import schema_in
from timetabler.tables.folder_parts import Answers
from timetabler.tables.reading.files import read_file
from timetabler.tables.reading.result import Reading
from timetabler.tables.schema import Schema, benchmark_formats, schema_named
from timetabler.tables.table import TableError
from timetabler.wording import either

SolutionReader = Callable[[bytes, str], Timetable]  # takes a file's contents and name


@dataclass(frozen=True, kw_only=True)
class Input:
    """A problem, the files that it comes from, and how its solutions are read and written."""

    problem: Problem
    files: tuple[Path, ...]
    suffix: str  # of a solution's file
    read_solution: SolutionReader
    read_start: SolutionReader  # allows for a solution that is out of date
    write_solution: Callable[[Timetable, Effort], str]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    formats = either([str(each) for each in benchmark_formats().values()])
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help=f"a folder of tables, or a {formats} file",
    )
    parser.add_argument(
        "--kind", choices=registry.KINDS, help="a folder's kind of plan; default: told by its files"
    )
    file_answers.add_arguments(parser)
    group = parser.add_argument_group("for a Toronto .stu file")
    group.add_argument("--periods", type=int, metavar="P", help="the number of periods (required)")
    group.add_argument(
        "--seats", type=int, metavar="S", help="seats per period, for the seat-limited cost"
    )


def _warn(warning: str) -> None:
    print(f"timetabler: warning: {warning}", file=sys.stderr)


def load_given(args: argparse.Namespace, *aside: Path | None) -> Input:
    """Load the input that a command names. Files `aside` are the command's other files."""
    return load(
        args.input,
        periods=args.periods,
        seats=args.seats,
        kind=args.kind,
        said=args.said,
        aside=[path for path in aside if path],
    )


def load(
    path: Path,
    *,
    periods: int | None = None,
    seats: int | None = None,
    kind: str | None = None,
    said: Sequence[file_answers.Said] = (),
    aside: Sequence[Path] = (),
) -> Input:
    if not path.exists():
        raise ProblemError(f"{path}: there is no such file or folder.")
    formats = benchmark_formats()
    benchmark = None if path.is_dir() else formats.get(path.suffix.lower())
    if not benchmark and not path.is_dir():
        raise ProblemError(f"{path}: give a folder of tables, or a {either(list(formats))} file.")

    needs_periods = benchmark is not None and benchmark.needs_periods
    if needs_periods and periods is None:
        raise ProblemError(
            f"{path}: a {path.suffix} file does not state its periods. Add --periods P."
        )
    if not needs_periods and (periods is not None or seats is not None):
        suffixes = either([suffix for suffix, each in formats.items() if each.needs_periods])
        raise ProblemError(f"{path}: --periods and --seats apply only to a {suffixes} file.")
    if not benchmark:
        return _folder(path, kind, file_answers.FileAnswers(said, path), aside)
    if kind or said:
        raise ProblemError(f"{path}: --kind and --file apply only to a folder.")
    return _benchmark(path, benchmark, periods, seats)


def _benchmark(
    path: Path, described: BenchmarkFormat, periods: int | None, seats: int | None
) -> Input:
    text = described.decode(read_file(path), str(path))
    problem = described.problem(text, str(path), periods=periods, seats=seats)

    def read_solution(data: bytes, name: str) -> Timetable:
        return described.read_solution(problem, described.decode(data, name), name)

    def write_solution(timetable: Timetable, effort: Effort) -> str:
        if described.write_signed:
            return described.write_signed(problem, timetable, text, effort)
        return described.write_solution(problem, timetable)

    return Input(
        problem=problem,
        files=(path,),
        suffix=described.solution_suffix,
        read_solution=read_solution,
        read_start=read_solution,
        write_solution=write_solution,
    )


def _read_timetable(
    schema: Schema, problem: Problem, data: bytes, name: str, *, outdated: bool
) -> Timetable:
    reading = Reading(name)
    timetable = schema.read_timetable(problem, data, name, outdated, reading)
    for warning in reading.warnings:
        _warn(str(TableError(name, warning.line, warning.message)))
    return timetable


def _folder(path: Path, kind: str | None, answers: Answers, aside: Sequence[Path]) -> Input:
    schema = schema_named(kind) if kind else schema_in(path, answers)
    folder = folders.open_folder(schema, path, _warn, answers, aside)
    problem = folder.problem
    # Output under the name of a table would be read as that table next time.
    reserved = [path / f"{table}.csv" for table in schema.tables]
    return Input(
        problem=problem,
        files=(*folder.files, *reserved),
        suffix=".csv",
        read_solution=partial(_read_timetable, schema, problem, outdated=False),
        read_start=partial(_read_timetable, schema, problem, outdated=True),
        write_solution=lambda timetable, effort: schema.write_timetable(problem, timetable),
    )
