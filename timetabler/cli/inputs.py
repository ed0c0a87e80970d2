"""The kinds of INPUT that `solve` and `check` take, each with its own format of solution."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from solver.errors import ProblemError
from solver.exams.records import ExamProblem, Timetable
from solver.formats import itc2007, toronto
from timetabler.tables.exam_timetables import read_timetable, write_timetable
from timetabler.tables.exams import read_folder, table_files
from timetabler.tables.reader import decode, read_file


@dataclass(frozen=True)
class Input:
    """A problem, the files that it comes from, and how its solutions are read and written."""

    problem: ExamProblem
    files: tuple[Path, ...]
    suffix: str
    read_solution: Callable[[ExamProblem, bytes, str], Timetable]
    write_solution: Callable[[ExamProblem, Timetable], str]
    read_start: Callable[[ExamProblem, bytes, str], Timetable]  # may be out of date


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="a folder of tables, a Toronto .stu file or an ITC2007 .exam file",
    )
    group = parser.add_argument_group("for a Toronto .stu file")
    group.add_argument("--periods", type=int, metavar="P", help="the number of periods (required)")
    group.add_argument(
        "--seats", type=int, metavar="S", help="seats per period, for the seat-limited cost"
    )


def _warn(warning: str) -> None:
    print(f"timetabler: warning: {warning}", file=sys.stderr)


def load(args: argparse.Namespace) -> Input:
    path: Path = args.input
    name, kind = str(path), "folder" if path.is_dir() else path.suffix.lower()
    if not path.exists():
        raise ProblemError(f"{name}: there is no such file or folder.")
    if kind not in ("folder", ".stu", ".exam"):
        raise ProblemError(f"{name}: give a folder of tables, a .stu file or an .exam file.")
    if kind != ".stu" and (args.periods, args.seats) != (None, None):
        raise ProblemError(f"{name}: --periods and --seats apply only to a .stu file.")
    if kind == ".stu" and args.periods is None:
        raise ProblemError(f"{name}: a .stu file does not state its periods. Add --periods P.")

    if kind == "folder":
        files = tuple(table_files(path).values())
        problem, read_start = read_folder(path, _warn), partial(read_timetable, outdated=True)
        return Input(problem, files, ".csv", read_timetable, write_timetable, read_start)
    text = decode(read_file(path), name)
    if kind == ".stu":
        problem = toronto.read(text, name, args.periods, args.seats)
        read, write = toronto.read_solution, toronto.write_solution
    else:
        problem = itc2007.read(text, name)
        read, write = itc2007.read_solution, itc2007.write_solution

    def read_solution(problem: ExamProblem, data: bytes, name: str) -> Timetable:
        return read(problem, decode(data, name), name)

    return Input(problem, (path,), ".sol", read_solution, write, read_solution)
