"""`timetabler restore`: put a backup's data into an installation."""

import argparse
from pathlib import Path

from timetabler.cli import installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `timetabler backup`")
    parser.add_argument("--replace", action="store_true", help="lose the data that are there")
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    with installation.database(args):
        from timetabler.backups import restore  # needs django.setup()

        rows = restore(args.file, replace=args.replace)
        print(f"Restored {rows:,} rows. Everybody must sign in again.")
    return 0
