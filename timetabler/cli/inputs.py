"""The kinds of INPUT that `solve` and `check` take, each with its own format of solution."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from solver.classes import tim
from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.exams.formats import itc2007, toronto
from timetabler.kinds.exams import timetable_csv as exam_timetables
from timetabler.kinds.exams.schema import read_folder, table_files
from timetabler.kinds.rosters import timetable_csv as roster_timetables
from timetabler.kinds.teaching import timetable_csv as teaching_timetables
from timetabler.tables import schemas
from timetabler.tables.reading.files import decode, read_file


@dataclass(frozen=True)
class Input:
    """A problem, the files that it comes from, and how its solutions are read and written."""

    problem: Any
    files: tuple[Path, ...]
    suffix: str
    read_solution: Callable[[Any, bytes, str], Timetable]
    write_solution: Callable[[Any, Timetable], str]
    read_start: Callable[[Any, bytes, str], Timetable]  # may be out of date


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="a folder of tables, a Toronto .stu, an ITC2007 .exam or an ITC2002 .tim file",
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
    if kind not in ("folder", ".stu", ".exam", ".tim"):
        raise ProblemError(f"{name}: give a folder of tables, or a .stu, .exam or .tim file.")
    if kind != ".stu" and (args.periods, args.seats) != (None, None):
        raise ProblemError(f"{name}: --periods and --seats apply only to a .stu file.")
    if kind == ".stu" and args.periods is None:
        raise ProblemError(f"{name}: a .stu file does not state its periods. Add --periods P.")

    if kind == "folder":
        return _folder(path)
    text = decode(read_file(path), name)
    form: Any = {".stu": toronto, ".exam": itc2007, ".tim": tim}[kind]
    problem = form.read(text, name, *(args.periods, args.seats) * (kind == ".stu"))

    def read_solution(problem: Any, data: bytes, name: str) -> Timetable:
        return form.read_solution(problem, decode(data, name), name)

    return Input(problem, (path,), ".sol", read_solution, form.write_solution, read_solution)


def _folder(path: Path) -> Input:
    files: Any
    if schema := schemas.schema_in(path):
        problem, sources = (
            schemas.read_folder(schema, path, _warn),
            table_files(path, schema.tables),
        )
        files = roster_timetables if schema.kind == "roster" else teaching_timetables
    else:
        problem, sources, files = read_folder(path, _warn), table_files(path), exam_timetables
    _warn_of_near_names(path, sources)
    read, write = files.read_timetable, files.write_timetable
    return Input(
        problem, tuple(sources.values()), ".csv", read, write, partial(read, outdated=True)
    )


def _warn_of_near_names(folder: Path, sources: dict[str, Path]) -> None:
    absent = [table for table, file in sources.items() if not file.exists()]
    for file in sorted(set(folder.iterdir()) - set(sources.values())):
        for table in get_close_matches(file.stem.lower(), absent, 1, 0.8):
            _warn(f"{file} is not read. If it holds the {table}, name it {table}{file.suffix}.")
