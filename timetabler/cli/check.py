"""`timetabler check`: score a timetable that is in a file."""

import argparse
from pathlib import Path

from solver.kinds import parts_of
from timetabler.cli import inputs, report
from timetabler.tables.reading.files import read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument("solution", type=Path, metavar="SOLUTION", help="a file that solve writes")
    report.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.load_given(args, args.solution)
    timetable = given.read_solution(read_file(args.solution), str(args.solution))
    result = parts_of(given.problem).score(given.problem, timetable)
    print(report.as_json(result) if args.json else report.summary(given.problem, result))
    return report.exit_code(result)
