"""`timetabler generate`: a randomised problem of sections, from a real schedule."""

import argparse
from pathlib import Path

from solver.core.errors import ProblemError
from solver.sections.generator import generate
from solver.sections.problem import SectionProblem
from timetabler.cli import inputs
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.tables.folders import write_folder
from timetabler.tables.reading.files import read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", type=Path, metavar="FOLDER", help="the tables of a plan of sections")
    add("schedule", type=Path, metavar="SOLUTION", help="a valid timetable of that plan")
    add("--out", type=Path, required=True, metavar="DIR", help="a new folder for the tables")
    add("--sections", type=int, metavar="N", help="default: all of them")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")


def run(args: argparse.Namespace) -> int:
    given = inputs.load(args.input, aside=[args.schedule])
    if not isinstance(given.problem, SectionProblem):
        raise ProblemError(f"{args.input}: give a folder with sections.csv and patterns.csv.")
    schedule = given.read_solution(read_file(args.schedule), str(args.schedule))
    size = len(given.problem.events) if args.sections is None else args.sections
    problem, valid = generate(given.problem, schedule, size, args.seed)
    try:
        args.out.mkdir(parents=True)
        write_folder(problem, args.out)
        (args.out / "schedule.csv").write_bytes(SCHEMA.write_timetable(problem, valid).encode())
    except OSError as error:
        raise ProblemError(f"{args.out}: cannot be made: {error.strerror}.") from None
    print(f"Wrote {size:,} sections to {args.out}, with a valid timetable in schedule.csv.")
    return 0
