"""The sheets of an Excel 97 to 2003 workbook. Unlike calamine, xlrd keeps errors and formats."""

import io
from collections.abc import Iterator
from datetime import time, timedelta

import xlrd

from timetabler.tables.reading.workbooks.sheets import as_shown, as_text, of_one_width
from timetabler.tables.table import Line


class XlsSheets:
    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            logfile=io.StringIO(),  # its remarks would go to standard output
        )
        self.names = self._book.sheet_names()
        self.visible = [sheet.name for sheet in self._book.sheets() if sheet.visibility == 0]
        self._lines = {sheet.name: self._read(sheet) for sheet in self._book.sheets()}

    def lines(self, sheet: str) -> Iterator[Line]:
        return of_one_width(self._lines[sheet])

    def height(self, sheet: str) -> int:
        return max((line for line, _ in self._lines[sheet]), default=0)

    def _read(self, sheet: xlrd.sheet.Sheet) -> list[Line]:
        lines = []
        for line, row in enumerate(sheet.get_rows(), 1):
            cells = [self._text(cell) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                lines.append((line, cells))
        return lines

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            case xlrd.XL_CELL_BOOLEAN:
                return as_text(bool(cell.value))
            case xlrd.XL_CELL_NUMBER:
                return as_shown(float(cell.value), self._number_format(cell))
            case xlrd.XL_CELL_DATE:
                return self._moment(cell.value)
        return str(cell.value)

    def _number_format(self, cell: xlrd.sheet.Cell) -> str:
        found = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
        return found.format_str or "" if found else ""

    def _moment(self, days: float) -> str:
        """A time of day and a length are both stored as a part of a day."""
        if 0 <= days <= 1:
            hours, _, minutes = as_text(timedelta(days)).partition(":")
            return f"{hours:0>2}:{minutes}"
        try:
            moment = xlrd.xldate_as_datetime(days, self._book.datemode)
        except OverflowError:  # a number that has a date's format by mistake
            return as_text(days)
        return as_text(moment.date() if moment.time() == time() else moment)
