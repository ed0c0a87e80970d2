"""A file as numbered lines of cells, whatever its format."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from timetabler.tables import limits
from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import SEPARATORS, Choices
from timetabler.tables.reading.encodings import decode_table
from timetabler.tables.reading.result import Option, Question, Reading, Unsettled
from timetabler.tables.table import Line, TableError

if TYPE_CHECKING:
    from timetabler.tables.reading.workbooks.book import Workbook

_HEAD_LINES = 1000
_HEAD_CELLS = 200_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of .xlsx and .ods, and of .xls
_QUOTED_LIST = re.compile(r'^\[".*"\]\r?$', re.MULTILINE)  # a whole line, as programs print it
_OTHER_FORMAT = re.compile(r"\s*(<[?!a-zA-Z]|%PDF|\{\\rtf|\[?\s*\{)")  # HTML, PDF, RTF or JSON
_SPACE_AFTER_QUOTE = re.compile(rb'" +[,;\t|\r\n]|" +$')
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


@dataclass
class Source:
    """The lines of a text file or a sheet. `lines()` starts from the top, and strips no cell."""

    lines: Callable[[], Iterator[Line]]
    height: int
    doubt: Question | None = None  # about the encoding

    @cached_property
    def head(self) -> list[Line]:
        """The first lines that are not blank, stripped, for guessing from."""
        found: list[Line] = []
        size = 0
        try:
            for line, cells in self.lines():
                stripped = [cell.strip() for cell in cells]
                if any(stripped):
                    found.append((line, stripped))
                    size += len(cells)
                if len(found) == _HEAD_LINES or size > _HEAD_CELLS:
                    break
        except TableError:
            if len(found) < 2:  # otherwise it is reported in its turn, with the rows
                raise
        return found


def open_source(reading: Reading, data: bytes) -> Source:
    if len(data) > limits.MOST_BYTES:
        raise TableError(reading.name, None, limits.TOO_LARGE)
    if data.startswith(_WORKBOOK_MARKS):
        source = _open_sheet(reading, data)
    else:
        source = _open_text(reading, data)
    if not source.head:
        raise TableError(reading.name, None, "the file is empty.")
    return source


def _open_text(reading: Reading, data: bytes) -> Source:
    text, doubt = decode_table(reading, data)
    if _OTHER_FORMAT.match(text[:200]):
        raise TableError(reading.name, None, "this is not a table. Save it as CSV or as .xlsx.")
    if '["' in text[:60_000]:
        text = _QUOTED_LIST.sub(lambda line: line[0].replace('"', "'"), text)
    separator = reading.choices.separator
    if stated := _STATED_SEPARATOR.match(text):
        text, separator = text[stated.end() :], separator or stated[1]
    separator = separator or _guess_separator(text[:60_000])
    if separator not in SEPARATORS:
        cause = f"the separator must be one of: {', '.join(SEPARATORS.values())}."
        raise TableError(reading.name, None, cause)
    reading.chose(separator=separator)
    height = max(text.count("\n"), text.count("\r")) + 1
    packed = text.encode()  # a StringIO would take four bytes for each character
    return Source(lambda: _split(packed, separator, reading.name), height, doubt)


def _text_lines(packed: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(packed), "utf-8", newline="")


def _split(packed: bytes, separator: str, name: str) -> Iterator[Line]:
    lines = _text_lines(packed)
    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    if separator != " " and _SPACE_AFTER_QUOTE.search(packed) and _is_refused(packed, separator):
        padding = re.compile(rf'(?<=[^"{separator}]") +(?=[{separator}\r\n]|$)')
        lines = (padding.sub("", each) for each in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"a quote is misplaced or never closed, or a cell is far too long ({error})."
        raise TableError(name, line, cause) from None


def _is_refused(packed: bytes, separator: str) -> bool:
    lines = _text_lines(packed)
    try:
        for _ in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            pass
    except csv.Error:
        return True
    return False


class _Fit(NamedTuple):
    """How well a separator fits a text."""

    known_headings: int
    even_share: float  # of the rows, that have the commonest width


def _guess_separator(text: str) -> str:
    """Return the one that shows the most known headings, and then the most rows of one width."""
    best = max("\t;,|", key=lambda separator: _fit(text, separator))
    if _fit(text, best) > _Fit(known_headings=0, even_share=0.3):
        return best
    has_one_heading = headings.known(text.strip().splitlines()[:1])
    if not has_one_heading and _fit(text, " ").even_share > 0.9:
        return " "
    return ","


def _fit(text: str, separator: str) -> _Fit:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        lines = io.StringIO(text, newline="")
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        rows.extend(islice(filter(any, reader), 200))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    even_share = max(widths.values(), default=0) / max(len(rows), 1)
    known = max((headings.known(row) for row in rows[:30] if len(row) > 1), default=0)
    return _Fit(known if known > 1 else 0, even_share)


def filled_sheets(data: bytes, name: str) -> tuple[list[str], list[str]]:
    """Return a workbook's visible and hidden sheets that are not empty. Text has neither."""
    if not data.startswith(_WORKBOOK_MARKS) or len(data) > limits.MOST_BYTES:
        return [], []
    book = _workbook(data, name)
    sheets = [sheet for sheet in book.sheets if book.height(sheet)]
    visible = [sheet for sheet in sheets if sheet in book.visible]
    return visible, [sheet for sheet in sheets if sheet not in visible]


def _workbook(data: bytes, name: str) -> "Workbook":
    # Text files need none of its imports.
    from timetabler.tables.reading.workbooks.book import Workbook

    return Workbook(data, name)


def _open_sheet(reading: Reading, data: bytes) -> Source:
    book = _workbook(data, reading.name)
    reading.sheets = book.sheets

    def source(sheet: str) -> Source:
        return Source(lambda: book.lines(sheet), book.height(sheet))

    chosen = reading.choices.sheet
    if chosen is None:
        heads = {sheet: source(sheet).head for sheet in book.visible}
        chosen = _guess_sheet(reading, {sheet: head for sheet, head in heads.items() if head})
    if chosen not in book.sheets:
        cause = f"there is no sheet {chosen}. The workbook has {', '.join(book.sheets)}."
        raise TableError(reading.name, None, cause)
    reading.chose(sheet=chosen)
    reading.unread_sheets = [each for each in book.sheets if each != chosen and book.height(each)]
    return source(chosen)


def _guess_sheet(reading: Reading, heads: dict[str, list[Line]]) -> str:
    """Return the sheet that is named after the table, or else the only one that holds a table."""
    if not heads:
        raise TableError(reading.name, None, "the workbook is empty.")
    named = [sheet for sheet in heads if sheet.strip().lower() == reading.table]
    tables = [sheet for sheet, head in heads.items() if _holds_table(head)]
    likely = named or tables or list(heads)
    if len(likely) > 1:
        options = [Option(sheet, Choices(sheet=sheet)) for sheet in likely]
        reading.ask("sheet", "the workbook has several sheets. Which is to be read?", *options)
        raise Unsettled
    return likely[0]


def _holds_table(head: list[Line]) -> bool:
    """A cover sheet or a page of notes has no two cells side by side."""
    wide_lines = [line for line, cells in head if filled(cells) > 1]
    return len(wide_lines) > 1


def filled(cells: Sequence[str]) -> int:
    """Count the cells that are not blank."""
    return sum(map(bool, cells))
