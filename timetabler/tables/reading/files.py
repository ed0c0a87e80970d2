"""Read files from disk, and benchmark files as text."""

import re
from pathlib import Path

from timetabler.tables.table import TableError

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1f\x7f-\x9f]")


def is_housekeeping(name: str) -> bool:
    """Whether a file is hidden, is the lock of an open workbook, or is a README."""
    return name.startswith((".", "~$")) or name.lower().partition(".")[0] == "readme"


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise TableError(str(path), None, f"cannot be read: {error.strerror}.") from None


def decode(data: bytes, name: str) -> str:
    remedy = 'Save it as "CSV UTF-8".'
    if b"\0" in data:
        raise TableError(name, None, f"this is not a UTF-8 text file. {remedy}")
    try:
        text = data.decode().removeprefix("\ufeff").rstrip("\x1a")  # as DOS ends a file
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        raise TableError(name, line, f"this text is not UTF-8. {remedy}") from None
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise TableError(name, line, f"this line holds the control character {control[0]!r}.")
    return text
