"""The sheets of an OpenDocument spreadsheet.

The XML is read here because calamine takes an error such as #VALUE! for a blank, drops leading
zeros, and sets no bound on repeated rows.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse

from timetabler.tables.reading.workbooks.sheets import as_text, check_area, of_one_width
from timetabler.tables.table import Line

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_SPACING = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_DURATION = re.compile(r"PT([0-9]{1,6})H([0-9]{1,2})M([0-9.]{1,12})S")
_WITH_ZEROS = re.compile(r"[A-Za-z]*0[0-9:/ -]+|[0-9]+\.[0-9]*[1-9]0+")  # 0042, or 13.30
_LEAST_WIDTH = 8  # that a row counts for, since it takes memory even with one cell


class OdsSheets:
    def __init__(self, data: bytes) -> None:
        self.names: list[str] = []
        self.visible: list[str] = []
        self._lines: dict[str, list[Line]] = {}
        self._hidden_styles: set[str | None] = set()
        self._cell_count = 0
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
            elements = (element for _, element in iterparse(content))
            while self._read_sheet(elements):
                pass
        if not self.names:
            raise ValueError("This document is not a spreadsheet.")

    def lines(self, sheet: str) -> Iterator[Line]:
        return of_one_width(self._lines[sheet])

    def height(self, sheet: str) -> int:
        return max((line for line, _ in self._lines[sheet]), default=0)

    def _read_sheet(self, elements: Iterator[Element]) -> bool:
        """Read up to the end of the next sheet, and return whether there was one."""
        lines: list[Line] = []
        line = 1
        for element in elements:
            if element.tag == f"{_STYLE}style":
                if element.find(f"{_STYLE}table-properties[@{_TABLE}display='false']") is not None:
                    self._hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table-row":
                repeats = _repeats(element, "rows")
                if cells := _cells(element):
                    self._cell_count += repeats * max(len(cells), _LEAST_WIDTH)
                    check_area(self._cell_count, 1)
                    lines += [(line + step, cells) for step in range(repeats)]
                line += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                self._add_sheet(element, lines)
                return True
        return False

    def _add_sheet(self, table: Element, lines: list[Line]) -> None:
        check_area(max((len(cells) for _, cells in lines), default=0), len(lines))
        name = table.get(f"{_TABLE}name", "Sheet")
        self.names.append(name)
        self._lines[name] = lines
        if table.get(f"{_TABLE}style-name", "") not in self._hidden_styles:
            self.visible.append(name)


def _repeats(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _cells(row: Element) -> list[str]:
    """Return a row's cells up to its last that is not blank."""
    cells: list[str] = []
    blanks = 0
    for cell in row:
        repeats = _repeats(cell, "columns")
        text = _value(cell)
        if text:
            check_area(len(cells) + blanks + repeats, 1000)
            cells += [""] * blanks + [text] * repeats
            blanks = 0
        else:
            blanks += repeats
    return cells


def _value(cell: Element) -> str:
    shown = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    if shown.startswith("Err:") and cell.get(f"{_TABLE}formula"):
        return "#VALUE!"  # LibreOffice numbers the errors that Excel has no name for
    if shown.startswith("#") and shown.strip("#"):
        return shown
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency" if not _WITH_ZEROS.fullmatch(shown):
            return as_text(float(cell.attrib[f"{_OFFICE}value"]))
        case "percentage":
            return f"{100 * float(cell.attrib[f'{_OFFICE}value']):.12g}%"
        case "date":
            moment = cell.attrib[f"{_OFFICE}date-value"].removesuffix("T00:00:00")
            return as_text(datetime.fromisoformat(moment)) if "T" in moment else moment
        case "time" if match := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"]):
            hours, minutes, seconds = map(float, match.groups())
            return as_text(timedelta(hours=hours, minutes=minutes, seconds=seconds)).zfill(5)
        case "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].capitalize()
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    pieces = [element.text or ""]
    for child in element:
        pieces.append(_SPACING.get(child.tag) or _text(child))
        pieces.append(child.tail or "")
    return "".join(pieces)
