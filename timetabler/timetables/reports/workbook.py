"""Write rows as an XLSX workbook, a piece at a time.

The libraries for this give no byte until the last row is in. For a million rows that is longer than
a proxy waits, and meanwhile they hold the rows in memory or in temporary files.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import chain, islice
from string import ascii_uppercase
from xml.sax.saxutils import escape

from timetabler.downloads import Chunks, Outflow

MOST_ROWS = 1_048_575  # on one worksheet, below its headings
MOST_CHARACTERS = 32_767  # in one cell
WIDEST_COLUMN = 56  # in characters
ROWS_AT_ONCE = 2000

Value = str | int | date

_DAY_ZERO = date(1899, 12, 30)
# What XML cannot hold, and text that would be taken for the escape of such a character.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_PART_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"

_BOLD, _DATE = 1, 2  # positions in `cellXfs`
_STYLES = f"""<styleSheet xmlns="{_MAIN}">
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/></numFmts>
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2">
<fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
</fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"
 applyAlignment="1"><alignment horizontal="left"/></xf>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""
_FROZEN_HEADINGS = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    "</sheetView></sheetViews>"
)


def workbook_chunks(headings: Sequence[str], rows: Iterable[Sequence[Value]]) -> Chunks:
    """Yield the file. Rows beyond one worksheet's limit go on to another, named as a part."""
    outflow = Outflow()
    with zipfile.ZipFile(outflow, "w", zipfile.ZIP_DEFLATED) as archive:
        count = 0
        for count, sheet_rows in enumerate(_by_worksheet(iter(rows)), 1):
            with archive.open(f"xl/worksheets/sheet{count}.xml", "w") as part:
                for text in _worksheet(headings, sheet_rows):
                    part.write(text.encode())
                    yield outflow.drain()
        for path, text in _other_parts(count).items():
            archive.writestr(path, _XML + text)
    yield outflow.drain()


def _by_worksheet(rows: Iterator[Sequence[Value]]) -> Iterator[Iterator[Sequence[Value]]]:
    yield islice(rows, MOST_ROWS)
    for first in rows:
        yield chain([first], islice(rows, MOST_ROWS - 1))


def _worksheet(headings: Sequence[str], rows: Iterator[Sequence[Value]]) -> Iterator[str]:
    letters = ascii_uppercase[: len(headings)]
    batch = list(islice(rows, ROWS_AT_ONCE))
    yield f'{_XML}<worksheet xmlns="{_MAIN}">{_FROZEN_HEADINGS}{_widths(headings, batch)}'
    cells = (
        f'<c r="{letter}1" s="{_BOLD}"{_cell_end(heading)}'
        for letter, heading in zip(letters, headings, strict=True)
    )
    yield f'<sheetData><row r="1">{"".join(cells)}</row>'
    cell_end = lru_cache(maxsize=4096)(_cell_end)  # most values come again and again
    line = 1
    while batch:
        pieces = []
        for row in batch:
            line += 1
            pieces.append(f'<row r="{line}">')
            for letter, value in zip(letters, row, strict=True):
                pieces.append(f'<c r="{letter}{line}"{cell_end(value)}')
            pieces.append("</row>")
        yield "".join(pieces)
        batch = list(islice(rows, ROWS_AT_ONCE))
    yield f'</sheetData><autoFilter ref="A1:{letters[-1]}{line}"/></worksheet>'


def _widths(headings: Sequence[str], first_rows: Sequence[Sequence[Value]]) -> str:
    columns = []
    for number, values in enumerate(zip(headings, *first_rows, strict=True), 1):
        longest = max(len(str(value)) for value in values)
        width = min(longest + 3, WIDEST_COLUMN)  # with room for the filter's button
        columns.append(f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>')
    return f"<cols>{''.join(columns)}</cols>"


def _cell_end(value: Value) -> str:
    """Return the XML of a cell that follows its position. Text is never a formula."""
    if isinstance(value, date):
        return f' s="{_DATE}"><v>{(value - _DAY_ZERO).days}</v></c>'
    if not isinstance(value, str):
        return f"><v>{value}</v></c>"
    if len(value) > MOST_CHARACTERS:
        value = f"{value[: MOST_CHARACTERS - 1]}\N{HORIZONTAL ELLIPSIS}"
    text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _other_parts(count: int) -> dict[str, str]:
    """Return the parts that describe a workbook of this many worksheets, by their paths."""
    sheets = print_titles = ""
    types = {"/xl/workbook.xml": "sheet.main", "/xl/styles.xml": "styles"}
    targets = {}
    for number in range(1, count + 1):
        name = f"Part {number} of {count}" if count > 1 else "Sheet1"
        sheets += f'<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>'
        print_titles += (
            f'<definedName name="_xlnm.Print_Titles" localSheetId="{number - 1}">'
            f"'{name}'!$1:$1</definedName>"
        )
        types[f"/xl/worksheets/sheet{number}.xml"] = "worksheet"
        targets[f"worksheets/sheet{number}.xml"] = "worksheet"
    overrides = "".join(
        f'<Override PartName="{path}" ContentType="{_PART_TYPE}.{kind}+xml"/>'
        for path, kind in types.items()
    )
    return {
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets>"
        f"<definedNames>{print_titles}</definedNames></workbook>",
        "xl/styles.xml": _STYLES,
        "xl/_rels/workbook.xml.rels": _relationships(targets | {"styles.xml": "styles"}),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
    }


def _relationships(targets: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
