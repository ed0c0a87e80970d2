"""`timetabler check`: score a timetable that is in a file."""

import argparse
import sys
from pathlib import Path

from solver.core.findings import Diagnosis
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
    parts = parts_of(given.problem)
    result = parts.score(given.problem, timetable)
    questions = Diagnosis(findings=tuple(parts.open_questions(given.problem)))
    if questions.findings:
        print(report.findings(given.problem, questions, heading="Unanswered"), file=sys.stderr)
    if args.json:
        print(report.as_json(result, more={"findings": report.findings_as_json(questions)}))
    else:
        print(report.summary(given.problem, result))
    return report.exit_code(result)
