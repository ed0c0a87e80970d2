"""Choose a command and turn its outcome into an exit code."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from solver.core.errors import ProblemError
from timetabler.collector import collect_seldom

BAD_INPUT = 2
INTERRUPTED = 130

# Each is a module of this package, with `add_arguments(parser)` and `run(args) -> int`.
COMMANDS = {
    "serve": "Run the web application on this computer.",
    "solve": "Make a timetable from files.",
    "check": "Score a timetable and list the hard rules that it breaks.",
    "inspect": "Show how a CSV or TSV file or a workbook is read.",
    "tune": "Search for good weights for the one-pass or beam method.",
    "generate": "Make a randomised problem of sections from a real schedule.",
    "backup": "Write an installation's data to one file.",
    "restore": "Put a backup's data into an installation.",
    "reset-password": "Print a link that sets an account's password.",
    "add-institution": "Make another institution, and print its administrator's link.",
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="timetabler", description="University timetabling.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        # Import only the command that is asked for, so that solving never loads Django.
        if argv and argv[0] == name:
            module = import_module(f"timetabler.cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    collect_seldom()
    try:
        return args.run(args)
    except ProblemError as error:
        print(f"timetabler: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("timetabler: interrupted.", file=sys.stderr)
        return INTERRUPTED
