"""Whether anything can be saved, and if not, why.

A process whose write has failed leaves the reason in the broker, which needs no disk. That is how
the others learn of a quota, or of the full disk of a database on another machine.
"""

import errno
import shutil
import sqlite3
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from psycopg.errors import DiskFull

from timetabler import broker

DISK_FULL = "The disk is full."
DISK_REFUSES = "The disk is full or faulty."
DATABASE_REFUSES = "The database is not storing anything."
LEAST_FREE_BYTES = 2**20
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def problem() -> str:
    """Return a sentence on why nothing can be saved, or "" if all seems well."""
    folders = [settings.DATA_DIR]
    if connection.vendor == "sqlite":
        folders.append(Path(connection.settings_dict["NAME"]).parent)
    for folder in folders:
        with suppress(OSError):
            if shutil.disk_usage(folder).free < LEAST_FREE_BYTES:
                return DISK_FULL
    return broker.CANNOT_SAVE.read()


def disk_problem(error: BaseException | None) -> str:
    """Return a sentence on the disk if that is what caused this error, and otherwise ""."""
    if isinstance(error, OperationalError):
        error = error.__cause__
    if isinstance(error, DiskFull) or (isinstance(error, OSError) and error.errno in NO_ROOM):
        return DISK_FULL
    if isinstance(error, sqlite3.OperationalError):
        name = getattr(error, "sqlite_errorname", "")
        if name == "SQLITE_FULL":
            return DISK_FULL
        if name.startswith("SQLITE_IOERR"):  # which is also how SQLite reports a quota
            return DISK_REFUSES
    return ""


def may_pass(error: Exception) -> bool:
    """Say whether the error is the database's or the disk's, so that a later try may succeed."""
    return isinstance(error, OperationalError | InterfaceError) or bool(disk_problem(error))
