"""`timetabler reset-password`: the way back in for an administrator who has no mail."""

import argparse
import sys

from django.conf import settings

from timetabler.cli import installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", metavar="EMAIL", help="the account's address")
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    with installation.database(args):
        from timetabler.accounts.membership import reset_path_for_email  # needs django.setup()

        path = reset_path_for_email(args.email)
        print(f"Set the password at this path of the site, within a day: {path}")
        if not settings.PASSWORDS_ON:
            print("First restart the site without TIMETABLER_PASSWORDS=off.", file=sys.stderr)
    return 0
