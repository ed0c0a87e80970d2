"""The files of an upload, with any zipped folder opened, and refused at once if too large."""

import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile

from solver.core.errors import ProblemError
from timetabler.tables import cells
from timetabler.tables.reading.files import TABLE_SUFFIXES, is_housekeeping
from timetabler.wording import some_of

MOST_MEGABYTES = 100
MOST_MEGABYTES_TOGETHER = 200
MOST_FILES = 20
MEGABYTE = 2**20
_MOST_NAMED = 100

_UNZIPPING_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,  # a password, or a compression that Python lacks
)


@dataclass
class Unpacked:
    files: list[tuple[str, bytes]] = field(default_factory=list)  # by name and contents
    passed_over: list[str] = field(default_factory=list)  # what a zip holds besides tables

    @property
    def note(self) -> str:
        if not self.passed_over:
            return ""
        names = some_of(self.passed_over, _MOST_NAMED)
        return f"These are not taken for tables, and are not read: {names}."


def unpack(uploaded: Iterable[UploadedFile]) -> Unpacked:
    unpacked = Unpacked()
    files = unpacked.files
    total_bytes = 0
    for name, data in _contents(uploaded, unpacked.passed_over):
        files.append((name, data))
        total_bytes += len(data)
        if len(files) > MOST_FILES:
            raise ProblemError(f"That is over the limit of {MOST_FILES} files at once.")
        if total_bytes > MOST_MEGABYTES_TOGETHER * MEGABYTE:
            raise ProblemError(
                f"Together these files are over the limit of {MOST_MEGABYTES_TOGETHER} MB. "
                "Upload them one after another."
            )
    return unpacked


def _contents(
    uploaded: Iterable[UploadedFile], passed_over: list[str]
) -> Iterator[tuple[str, bytes]]:
    """Read one file at a time, so that a limit is met before the rest are in memory."""
    for file in uploaded:
        name = file.name or "file"
        _check_size(name, file.size or 0)
        if name.lower().endswith(".zip"):
            yield from _unzip(file, passed_over)
        else:
            yield name, file.read()


def _check_size(name: str, size: int) -> None:
    if size > MOST_MEGABYTES * MEGABYTE:
        raise ProblemError(f"{name} is over the limit of {MOST_MEGABYTES} MB a file.")


def _unzip(file: UploadedFile, passed_over: list[str]) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(file) as archive:
            members = [each for each in archive.infolist() if _is_table(each)]
            if not members:
                raise ProblemError(f"{file.name} holds no CSV, TSV, XLSX, XLS or ODS file.")
            passed_over += [
                f"{cells.text(each.filename[-cells.LONGEST_TEXT :])} in {file.name}"
                for each in archive.infolist()
                if not each.is_dir() and not _is_table(each)
            ]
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
    has_suffix = path.suffix.lower() in TABLE_SUFFIXES
    return has_suffix and not member.is_dir() and not is_housekeeping(path.name)
