"""`timetabler tune`: search for good weights for a construction, and save them for reuse."""

import argparse
import sys
from pathlib import Path

from solver.core.options import read_options, write_options
from solver.core.settings import Settings
from solver.kinds import parts_of
from solver.search.methods.tuning import tune
from timetabler.cli import inputs, outputs, report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    add = parser.add_argument
    add("--time", type=float, required=True, metavar="SECONDS", help="how long to search")
    add("--method", choices=("one-pass", "beam"), default="one-pass", help="default: one-pass")
    add(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="of the method, or a weight to begin from (repeatable)",
    )
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--out", type=Path, required=True, metavar="FILE", help="for `solve --options FILE`")


def run(args: argparse.Namespace) -> int:
    """Each better set of weights is written at once, so that Ctrl-C loses nothing."""
    options = read_options(" ".join(args.option))
    Settings(args.time, method=args.method, seed=args.seed, options=options)  # which checks them
    given = inputs.load_given(args)
    outputs.check_destination(args.out, given.files)
    board = parts_of(given.problem).board(given.problem)
    board.compile()
    for (distance, cost), weights in tune(board, args.method, args.time, args.seed, options):
        with outputs.writing(args.out):
            args.out.write_text(f"{write_options(options | weights)}\n")
        broken = ", with hard rules broken" if distance else ""
        print(f"Cost {report.number(cost / board.scale)}{broken}", file=sys.stderr)
    print(f"The weights are in {args.out}: {args.out.read_text().strip()}")
    return 0
