"""For the commands that work on an installation's database."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection

from solver.core.errors import ProblemError


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir", type=Path, metavar="DIR", help="where the database and secret key are kept"
    )


def load_settings(args: argparse.Namespace) -> Path:
    """Point Django at the installation, and return its data folder."""
    if args.data_dir:
        os.environ["TIMETABLER_DATA_DIR"] = str(args.data_dir.expanduser().resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetabler.settings"
    try:
        return settings.DATA_DIR
    except OSError as error:
        raise ProblemError(f"{error.filename} cannot hold the data: {error.strerror}.") from error
    except ImproperlyConfigured as error:
        raise ProblemError(str(error)) from error


@contextmanager
def database(args: argparse.Namespace) -> Iterator[None]:
    """Set Django up, after which models may be imported, and put any failure into words."""
    load_settings(args)
    django.setup()
    try:
        yield
    except DatabaseError as error:
        raise ProblemError(f"The database refused, and nothing was changed: {error}") from error
    except OSError as error:
        raise ProblemError(f"{error.filename}: {error.strerror}.") from error
    finally:
        connection.close()
