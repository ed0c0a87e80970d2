"""A workbook in any format, whose faults are reported as those of its file."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from timetabler.tables.reading.workbooks.ods import OdsSheets
from timetabler.tables.reading.workbooks.sheets import Sheets, TooLargeError, check_unpacked_size
from timetabler.tables.reading.workbooks.xls import XlsSheets
from timetabler.tables.reading.workbooks.xlsx import XlsxSheets
from timetabler.tables.table import Line, TableError

_UNREADABLE = (
    "this is not an .xlsx, .xls or .ods workbook, or it is damaged or has a password. "
    "Save it again, or as CSV."
)


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with self._reading():
            self._sheets = _open(data)
        self.sheets = self._sheets.names
        self.visible = self._sheets.visible

    def lines(self, sheet: str) -> Iterator[Line]:
        with self._reading():
            yield from self._sheets.lines(sheet)

    def height(self, sheet: str) -> int:
        """Return the number of the last row, or 0 for an empty sheet."""
        with self._reading():
            return self._sheets.height(sheet)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (GeneratorExit, KeyboardInterrupt, SystemExit):
            raise
        except TooLargeError as error:
            raise TableError(self.name, None, str(error)) from None
        except BaseException:  # a panic in the Rust reader is not an Exception
            raise TableError(self.name, None, _UNREADABLE) from None


def _open(data: bytes) -> Sheets:
    """The contents tell the format, since programs often give a file the wrong suffix."""
    if not data.startswith(b"PK"):
        return XlsSheets(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(archive)
        is_xlsx = "xl/workbook.xml" in archive.namelist()
    return XlsxSheets(data) if is_xlsx else OdsSheets(data)
