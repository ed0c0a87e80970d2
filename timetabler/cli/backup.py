"""`timetabler backup`: an installation's data as one file."""

import argparse
from pathlib import Path

from timetabler.cli import installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the new file to write")
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    with installation.database(args):
        from timetabler.backups import back_up  # needs django.setup()

        rows = back_up(args.file)
        print(f"Wrote {rows:,} rows to {args.file}. It holds students' data.")
    return 0
