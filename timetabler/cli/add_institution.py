"""`timetabler add-institution`: make another institution, and print its administrator's link."""

import argparse
import os
import sys

from django.conf import settings

from timetabler.cli import installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the institution's name")
    parser.add_argument("email", metavar="EMAIL", help="the address of its first administrator")
    parser.add_argument(
        "--time-zone", metavar="ZONE", help="that of its timetables, such as Europe/London (UTC)"
    )
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    with installation.database(args):
        # These need django.setup().
        from timetabler.accounts.institutions import add_institution
        from timetabler.accounts.membership import INVITATION_DAYS
        from timetabler.signon.models import StudentClaim

        path = add_institution(args.name, administrator=args.email, time_zone=args.time_zone)
        print(f"Give this link to {args.email}. It works once, for {INVITATION_DAYS} days:")
        print(f"{settings.SITE_URL}{path}")
        if not os.environ.get("TIMETABLER_URL"):
            print(f"If the site is not at {settings.SITE_URL}, put its address in place of that.")
        for claim in StudentClaim.objects.all():
            if not claim.is_in_force:
                print(
                    f"The students of {claim.institution} cannot sign in until its administrator "
                    "says, under Single sign-on, which claim names it.",
                    file=sys.stderr,
                )
    return 0
