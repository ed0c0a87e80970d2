"""A file as numbered lines of cells, whatever its format."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from timetabler.tables import limits
from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import SEPARATORS, Choices
from timetabler.tables.reading.encodings import decode_table
from timetabler.tables.reading.result import Option, Question, Reading, Unsettled
from timetabler.tables.table import Line, TableError

_HEAD_LINES, _HEAD_CELLS = 1000, 200_000
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


@dataclass
class Source:
    """`lines()` starts again from the top. Its cells are not stripped."""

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
                if any(stripped := [cell.strip() for cell in cells]):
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
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "this is an old .xls workbook, or has a password. Save it as plain .xlsx or as CSV."
        raise TableError(reading.name, None, cause)
    source = (_sheet if data.startswith(b"PK\x03\x04") else _text)(reading, data)
    if not source.head:
        raise TableError(reading.name, None, "the file is empty.")
    return source


def _text(reading: Reading, data: bytes) -> Source:
    text, doubt = decode_table(reading, data)
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\\rtf|\[?\s*\{)", text[:200]):
        raise TableError(reading.name, None, "this is not a table. Save it as CSV or as .xlsx.")
    separator = reading.choices.separator
    if stated := _STATED_SEPARATOR.match(text):
        text, separator = text[stated.end() :], separator or stated[1]
    separator = separator or _separator(text[:60_000])
    if separator not in SEPARATORS:
        cause = f"the separator must be one of: {', '.join(SEPARATORS.values())}."
        raise TableError(reading.name, None, cause)
    reading.chose(separator=separator)
    height = max(text.count("\n"), text.count("\r")) + 1
    packed = text.encode()  # a StringIO would take four bytes for each character
    return Source(lambda: _split(packed, separator, reading.name), height, doubt)


def _split(packed: bytes, separator: str, name: str) -> Iterator[Line]:
    def stream() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(packed), "utf-8", newline="")

    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    padded = re.compile(rf'(?<=[^"{separator}]") +(?=[{separator}\r\n]|$)')
    lines = stream()
    if (
        separator != " "
        and re.search(rb'" +[,;\t|\r\n]|" +$', packed)
        and _refused(packed, separator)
    ):
        lines = (padded.sub("", each) for each in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"a quote is misplaced or never closed, or a cell is far too long ({error})."
        raise TableError(name, line, cause) from None


def _refused(packed: bytes, separator: str) -> bool:
    lines = io.TextIOWrapper(io.BytesIO(packed), "utf-8", newline="")
    with suppress(csv.Error):
        for _ in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            pass
        return False
    return True


def _separator(text: str) -> str:
    """The one that shows the most known headings, and then the most rows of one width."""

    def merit(separator: str) -> tuple[int, float]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            lines = io.StringIO(text, newline="")
            reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            rows.extend(islice(filter(any, reader), 200))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        even = max(widths.values(), default=0) / max(len(rows), 1)
        known = max((headings.known(row) for row in rows[:30] if len(row) > 1), default=0)
        return known if known > 1 else 0, even

    best = max("\t;,|", key=merit)
    if merit(best) > (0, 0.3):
        return best
    one_heading = headings.known(text.strip().splitlines()[:1])
    return " " if not one_heading and merit(" ")[1] > 0.9 else ","


def _sheet(reading: Reading, data: bytes) -> Source:
    from timetabler.tables.reading.workbooks import Workbook  # text files need none of its imports

    book = Workbook(data, reading.name)
    reading.sheets = book.sheets

    def source(sheet: str) -> Source:
        return Source(lambda: book.lines(sheet), book.height(sheet))

    chosen = reading.choices.sheet
    if chosen is None:
        heads = {sheet: head for sheet in book.visible if (head := source(sheet).head)}
        if not heads:
            raise TableError(reading.name, None, "the workbook is empty.")
        named = [sheet for sheet in heads if sheet.strip().lower() == reading.table]
        # A cover sheet or a page of notes has no two cells side by side.
        tables = [
            sheet
            for sheet, head in heads.items()
            if sum(sum(map(bool, cells)) > 1 for _, cells in head) > 1
        ]
        likely = named or tables or list(heads)
        if len(likely) > 1:
            options = (Option(sheet, Choices(sheet=sheet)) for sheet in likely)
            reading.ask("sheet", "the workbook has several sheets. Which is to be read?", *options)
            raise Unsettled
        chosen = likely[0]
        if len(heads) > 1 and not named:
            reading.warn(None, f"only the sheet {chosen} is read.")
    if chosen not in book.sheets:
        cause = f"there is no sheet {chosen}. The workbook has {', '.join(book.sheets)}."
        raise TableError(reading.name, None, cause)
    reading.chose(sheet=chosen)
    return source(chosen)
