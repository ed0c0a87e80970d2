"""What the formats of workbook share: their limits, and how a cell's value becomes text."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import Protocol

from timetabler.tables.limits import MOST_BYTES
from timetabler.tables.table import Line

# A sheet is read as a full rectangle, so one stray cell far away could use all the memory.
_MOST_CELLS = 40_000_000
_PADDED = re.compile(r'(?:"([A-Za-z]+)")?(0[0:/ -]*0)')  # as in 00000, 000-000 or "S"0000
_PERCENT = re.compile(r"[#0,.]+ ?%")
_DECIMALS = re.compile(r"0+\.(0+)")


class TooLargeError(Exception):
    """Its text is the cause to report."""


class Sheets(Protocol):
    """The worksheets of a workbook in one format."""

    names: list[str]
    visible: list[str]

    def lines(self, sheet: str) -> Iterator[Line]:
        """Yield the sheet's rows, all of one width."""

    def height(self, sheet: str) -> int:
        """Return the number of the last row, or 0 for an empty sheet."""


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
        cause = "unpacked, the workbook is larger than the limit of 100 MB. Save it as CSV."
        raise TooLargeError(cause)


def check_area(width: int, height: int) -> None:
    if width * height > _MOST_CELLS:
        raise TooLargeError("a sheet has cells far outside its table. Delete them, or save as CSV.")


def of_one_width(lines: list[Line]) -> Iterator[Line]:
    width = max((len(cells) for _, cells in lines), default=0)
    for line, cells in lines:
        yield line, cells + [""] * (width - len(cells))


def as_text(value: object) -> str:
    match value:
        case float():
            # From 16 digits on, a spreadsheet has rounded the number. The exponent shows that.
            return f"{value:.15g}"
        case timedelta():
            hours, minutes = divmod(round(value.total_seconds() / 60), 60)
            return f"{hours}:{minutes:02}"
        case time():
            return as_text(datetime.combine(datetime.min, value))[-5:]
        case datetime():
            return (value + timedelta(seconds=30)).isoformat(" ", "minutes")
    return str(value)


def changes_meaning(number_format: str) -> bool:
    """Whether a number in this format can mean something else than its bare value."""
    number_format = number_format.replace("\\", "")
    return any(form.fullmatch(number_format) for form in (_PADDED, _PERCENT, _DECIMALS))


def as_shown(number: float, number_format: str) -> str:
    """Write a number with the zeros or the percent sign that its format adds, and round nothing."""
    number_format = number_format.replace("\\", "")
    if _PERCENT.fullmatch(number_format):
        return f"{100 * number:.12g}%"
    padded = _PADDED.fullmatch(number_format)
    if padded and number.is_integer() and 0 <= number < 1e15:
        return (padded[1] or "") + _fill_pattern(padded[2], int(number))
    decimals = _DECIMALS.fullmatch(number_format)
    if decimals and not number.is_integer():
        shown = f"{number:.{len(decimals[1])}f}"
        if float(shown) == number:
            return shown  # 13.30 is a time, where 13.3 is not
    return as_text(number)


def _fill_pattern(pattern: str, number: int) -> str:
    """Put a number's digits in place of a pattern's zeros, from the right."""
    digits = list(str(number).zfill(pattern.count("0")))
    filled = [digits.pop() if sign == "0" else sign for sign in reversed(pattern)]
    return "".join(digits) + "".join(reversed(filled))
