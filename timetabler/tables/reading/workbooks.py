"""The sheets of an .xlsx workbook, as lines of text."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from timetabler.tables.limits import MOST_BYTES
from timetabler.tables.table import Line, TableError

# A sheet is loaded as a full rectangle, so one stray cell far away could use all the memory.
_MOST_CELLS = 40_000_000
_FAR_COLUMN = re.compile(rb" r=[\"']([A-Z]{2,3})[0-9]")
_FAR_ROW = re.compile(rb" r=[\"']A?([0-9]{4,9})[\"']")


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with self._reading():
            self._check_size(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        found = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [each.name for each in found]
        self.visible = [each.name for each in found if each.visible == SheetVisibleEnum.Visible]
        self._loaded: tuple[str, Any] | None = None

    def lines(self, sheet: str) -> Iterator[Line]:
        with self._reading():
            loaded = self._load(sheet)
            if loaded.start is None:
                return
            for line, row in enumerate(loaded.iter_rows(), 1):
                yield line, [cell if type(cell) is str else _text(cell) for cell in row]

    def height(self, sheet: str) -> int:
        with self._reading():
            return self._load(sheet).total_height + 1

    def _load(self, sheet: str) -> Any:
        if self._loaded is None or self._loaded[0] != sheet:
            self._loaded = sheet, self._book.get_sheet_by_name(sheet)
        return self._loaded[1]

    def _check_size(self, data: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
                cause = "unpacked, the workbook is larger than the limit of 100 MB. Save it as CSV."
                raise TableError(self.name, None, cause)
            if "xl/workbook.xml" not in archive.namelist():
                raise zipfile.BadZipFile
            for part in archive.infolist():
                content = archive.read(part)  # fails if the part is larger than it claims
                if "worksheets/" in part.filename and _area(content) > _MOST_CELLS:
                    cause = "a sheet has cells far outside its table. Delete them, or save as CSV."
                    raise TableError(self.name, None, cause)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (TableError, GeneratorExit, KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # a panic in the Rust reader is not an Exception
            cause = "this is not an .xlsx workbook, or it is damaged. Save it again, or as CSV."
            raise TableError(self.name, None, cause) from None


def _area(sheet: bytes) -> int:
    letters = max(set(_FAR_COLUMN.findall(sheet)), key=lambda each: (len(each), each), default=b"Z")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return width * max(map(int, _FAR_ROW.findall(sheet)), default=1000)


def _text(cell: Any) -> str:
    match cell:
        case float():
            # From 16 digits on, a spreadsheet has rounded the number. The exponent shows that.
            return f"{cell:.15g}"
        case timedelta():
            hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
            return f"{hours}:{minutes:02}"
        case time():
            return _text(datetime.combine(datetime.min, cell))[-5:]
        case datetime():
            return (cell + timedelta(seconds=30)).isoformat(" ", "minutes")
    return str(cell)
