"""The files of an upload, with any zipped folder opened, and refused at once if too large."""

import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile

from solver.core.errors import ProblemError

MOST_MEGABYTES = 100
MOST_MEGABYTES_TOGETHER = 200
MOST_FILES = 20
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")

_BROKEN = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)


def unpack(uploaded: Iterable[UploadedFile]) -> list[tuple[str, bytes]]:
    """Each file's name and contents."""
    files: list[tuple[str, bytes]] = []
    for file in uploaded:
        name = file.name or "file"
        _check_size(name, file.size or 0)
        for each in _members(file) if name.lower().endswith(".zip") else [(name, file.read())]:
            files.append(each)
            if len(files) > MOST_FILES:
                raise ProblemError(f"That is over the limit of {MOST_FILES} files at once.")
            if sum(len(data) for _, data in files) > MOST_MEGABYTES_TOGETHER * 2**20:
                raise ProblemError(
                    f"Together these files are over the limit of {MOST_MEGABYTES_TOGETHER} MB. "
                    "Upload them one after another."
                )
    return files


def _check_size(name: str, size: int) -> None:
    if size > MOST_MEGABYTES * 2**20:
        raise ProblemError(f"{name} is over the limit of {MOST_MEGABYTES} MB a file.")


def _members(file: UploadedFile) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(file) as archive:
            members = [each for each in archive.infolist() if _is_table(each)]
            if not members:
                raise ProblemError(f"{file.name} holds no CSV, TSV or XLSX file.")
            for member in members:
                name = PurePosixPath(member.filename).name
                _check_size(f"{name} in {file.name}", member.file_size)
                with archive.open(member) as contents:
                    yield name, contents.read(member.file_size + 1)
    except ProblemError:
        raise
    except (*_BROKEN, RuntimeError):  # a password, or a compression that Python lacks
        raise ProblemError(
            f"{file.name} cannot be unzipped: it is damaged or has a password. "
            "Upload the files that it holds."
        ) from None


def _is_table(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    hidden = path.name.startswith((".", "~$")) or path.stem.lower() == "readme"
    return not member.is_dir() and not hidden and path.suffix.lower() in TABLE_SUFFIXES
