"""The files of an upload, with any zipped folder opened, and refused at once if too large."""

import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile

from solver.core.errors import ProblemError
from timetabler.tables.reading.files import TABLE_SUFFIXES

MOST_MEGABYTES = 100
MOST_MEGABYTES_TOGETHER = 200
MOST_FILES = 20
MEGABYTE = 2**20

_UNZIPPING_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,  # a password, or a compression that Python lacks
)


def unpack(uploaded: Iterable[UploadedFile]) -> list[tuple[str, bytes]]:
    """Return each file's name and contents."""
    files: list[tuple[str, bytes]] = []
    total_bytes = 0
    for name, data in _contents(uploaded):
        files.append((name, data))
        total_bytes += len(data)
        if len(files) > MOST_FILES:
            raise ProblemError(f"That is over the limit of {MOST_FILES} files at once.")
        if total_bytes > MOST_MEGABYTES_TOGETHER * MEGABYTE:
            raise ProblemError(
                f"Together these files are over the limit of {MOST_MEGABYTES_TOGETHER} MB. "
                "Upload them one after another."
            )
    return files


def _contents(uploaded: Iterable[UploadedFile]) -> Iterator[tuple[str, bytes]]:
    """Read one file at a time, so that a limit is met before the rest are in memory."""
    for file in uploaded:
        name = file.name or "file"
        _check_size(name, file.size or 0)
        if name.lower().endswith(".zip"):
            yield from _unzip(file)
        else:
            yield name, file.read()


def _check_size(name: str, size: int) -> None:
    if size > MOST_MEGABYTES * MEGABYTE:
        raise ProblemError(f"{name} is over the limit of {MOST_MEGABYTES} MB a file.")


def _unzip(file: UploadedFile) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(file) as archive:
            members = [each for each in archive.infolist() if _is_table(each)]
            if not members:
                raise ProblemError(f"{file.name} holds no CSV, TSV, XLSX, XLS or ODS file.")
            for member in members:
                name = PurePosixPath(member.filename).name
                _check_size(f"{name} in {file.name}", member.file_size)
                with archive.open(member) as contents:
                    yield name, contents.read(member.file_size + 1)
    except ProblemError:
        raise
    except _UNZIPPING_ERRORS:
        raise ProblemError(
            f"{file.name} cannot be unzipped: it is damaged or has a password. "
            "Upload the files that it holds."
        ) from None


def _is_table(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    hidden = path.name.startswith((".", "~$")) or path.stem.lower() == "readme"
    return not member.is_dir() and not hidden and path.suffix.lower() in TABLE_SUFFIXES
