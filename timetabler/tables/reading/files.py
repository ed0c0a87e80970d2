"""Read files from disk, and benchmark files as text."""

from pathlib import Path

from timetabler.tables.table import TableError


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
        return data.decode().removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        raise TableError(name, line, f"this text is not UTF-8. {remedy}") from None
