"""The sheets of an .xlsx workbook.

Calamine reads them quickly, but takes an error such as #VALUE! for a blank and ignores number
formats. Such cells are therefore rewritten as text before it sees them.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from timetabler.tables.reading.workbooks.sheets import (
    as_shown,
    as_text,
    changes_meaning,
    check_area,
)
from timetabler.tables.table import Line

_FAR_COLUMN = re.compile(rb" r=[\"']([A-Z]{2,3})[0-9]")
_FAR_ROW = re.compile(rb" r=[\"']A?([0-9]{4,9})[\"']")
_BUILT_IN_FORMATS = {"2": "0.00", "9": "0%", "10": "0.00%"}
_NOT_CALCULATED = b"#UNCALCULATED!"  # a formula that a program wrote, and no spreadsheet has run
_ERROR_OR_FORMULA = re.compile(rb"t=[\"']e[\"']|[<:]f[ >]")
_ATTRIBUTE = re.compile(rb"""([\w:]+)=["']([^"']*)["']""")
_CELL = re.compile(
    rb"<(?P<prefix>\w+:|)c(?P<attributes>\s[^<>]*)>\s*"
    rb"(?P<formula><(?P=prefix)f\b[^<>]*(?:/>|>[^<]*</(?P=prefix)f>))?\s*"
    rb"(?:<(?P=prefix)v>(?P<value>[^<]*)</(?P=prefix)v>|<(?P=prefix)v\s*/>)?\s*"
    rb"</(?P=prefix)c>"
)


class XlsxSheets:
    def __init__(self, data: bytes) -> None:
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(_prepared(data)))
        found = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.names = [each.name for each in found]
        self.visible = [each.name for each in found if each.visible == SheetVisibleEnum.Visible]
        self._loaded: CalamineSheet | None = None

    def lines(self, sheet: str) -> Iterator[Line]:
        loaded = self._load(sheet)
        if loaded.start is None:
            return
        for line, row in enumerate(loaded.iter_rows(), 1):
            yield line, [cell if type(cell) is str else as_text(cell) for cell in row]

    def height(self, sheet: str) -> int:
        loaded = self._load(sheet)
        return 0 if loaded.start is None else loaded.total_height + 1

    def _load(self, sheet: str) -> CalamineSheet:
        if self._loaded is None or self._loaded.name != sheet:
            self._loaded = self._book.get_sheet_by_name(sheet)
        return self._loaded


def _prepared(data: bytes) -> bytes:
    """Check each sheet's size, and return the workbook with its special cells as text."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        formats = _number_formats(archive)
        rewritten = {}
        for part in archive.infolist():
            content = archive.read(part)  # fails if the part is larger than it claims
            if "worksheets/" not in part.filename:
                continue
            check_area(*_extent(content))
            if formats or _ERROR_OR_FORMULA.search(content):
                rewritten[part.filename] = _CELL.sub(partial(_as_text_cell, formats), content)
        if not rewritten:
            return data
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, rewritten.get(name) or archive.read(name))
        return packed.getvalue()


def _extent(sheet: bytes) -> tuple[int, int]:
    """Return upper bounds of a sheet's width and height."""
    letters = max(set(_FAR_COLUMN.findall(sheet)), key=lambda each: (len(each), each), default=b"Z")
    width = 0
    for letter in letters:
        width = 26 * width + letter - ord("A") + 1
    return width, max(map(int, _FAR_ROW.findall(sheet)), default=1000)


def _number_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """Return the formats that change what a number means, by the number of their style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    known = dict(_BUILT_IN_FORMATS)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        known[each.get("numFmtId", "")] = each.get("formatCode", "")
    formats = {}
    for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        number_format = known.get(style.get("numFmtId", "0"), "")
        if changes_meaning(number_format):
            formats[b"%d" % number] = number_format
    return formats


def _as_text_cell(formats: dict[bytes, str], cell: re.Match[bytes]) -> bytes:
    attributes = dict(_ATTRIBUTE.findall(cell["attributes"]))
    kind = attributes.get(b"t", b"n")
    if kind == b"e":
        text = cell["value"] or b"#VALUE!"
    elif kind == b"n" and cell["formula"] and not cell["value"]:
        text = _NOT_CALCULATED
    elif kind == b"n" and cell["value"] and attributes.get(b"s") in formats:
        text = as_shown(float(cell["value"]), formats[attributes[b"s"]]).encode()
    else:
        return cell[0]
    place = b' r="%s"' % attributes[b"r"] if b"r" in attributes else b""
    return b'<c%s t="str"><v>%s</v></c>' % (place, text)
