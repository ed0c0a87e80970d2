"""`timetabler reset-password`: the way back in for an administrator who has no mail."""

import argparse

from solver.core.errors import ProblemError
from timetabler.cli import installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", metavar="EMAIL", help="the account's address")
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    with installation.database(args):
        from timetabler.accounts.membership import reset_path
        from timetabler.accounts.models import User

        if not (user := User.objects.filter(email=args.email.lower(), is_active=True).first()):
            raise ProblemError(f"No account has the address {args.email}.")
        print(f"Set the password at this path of the site, within a day: {reset_path(user)}")
    return 0
