"""Documents that are divided into pages before a browser sees them.

A browser can repeat a heading, but cannot count "page 2 of 3" within one of many documents. So the
pages are made here, to a size that both A4 and Letter hold. The lengths are in millimetres, and
agree with static/paper.css.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import zip_longest

from django.utils.safestring import SafeString, mark_safe

from timetabler.timetables.reports.type_sizes import width_of, wrapped

WIDTH = 182  # of A4, within the margins
HEIGHT = 246  # of Letter, within the margins and with a little to spare
LINE = 4.2
ROW_PADDING = 1.9  # above and below a row's text, with its rule
CELL_PADDING = 3.2
GAP = 3  # under each part of a page, and between tables that stand abreast
SUBHEADING = 6
ROOM_TO_SIGN = 7.4
WIDEST_UNBROKEN = 46
BLANK = 45

TITLE_WIDTH, TITLE_POINTS, TITLE_LINE = 130, 16, 7
HEADER_REST = 12  # the date, the rule and the space under it

Row = tuple[str, ...]


@dataclass(frozen=True)
class Column:
    """A column is as wide as its text, unless it has a `share` of what is left, and wraps."""

    heading: str
    share: int = 0
    style: str = ""  # a class of its cells


@dataclass(frozen=True, kw_only=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]
    heading: str = ""
    to_write_in: bool = False  # its rows are tall enough for a pen
    most_abreast: int = 1  # a narrow list may go on beside itself, as in a newspaper


@dataclass(frozen=True, kw_only=True)
class Note:
    lead: str = ""  # in bold
    text: str


@dataclass(frozen=True)
class Blank:
    """A box to write in."""

    heading: str


Block = Table | Note | Blank


@dataclass(frozen=True, kw_only=True)
class Document:
    """Something that starts on a new page. Each of its pages repeats all but the blocks."""

    title: str
    dates: str
    label: str  # what sort of document it is
    source: str  # the plan, and the release or draft
    blocks: Sequence[Block]
    style: str = ""


@dataclass(frozen=True, kw_only=True)
class Strip:
    """The rows of a table that stand under one another on one page."""

    columns: Sequence[Column]
    percents: Sequence[float]
    rows: Sequence[Row]

    @property
    def head(self) -> list[tuple[Column, str]]:
        return [
            (column, f"{percent:.1f}%")
            for column, percent in zip(self.columns, self.percents, strict=True)
        ]

    @property
    def body(self) -> SafeString:
        """The rows as HTML. A template would take minutes over a season's attendance sheets."""
        cells = "".join(
            f'<td class="{column.style}">{{}}</td>' if column.style else "<td>{}</td>"
            for column in self.columns
        )
        pattern = f"<tr>{cells}</tr>"
        return mark_safe("".join(pattern.format(*map(escape, row)) for row in self.rows))


@dataclass(frozen=True, kw_only=True)
class TablePart:
    """What one page holds of a table."""

    table: Table
    abreast: int
    strips: list[Strip]


Part = TablePart | Note | Blank


@dataclass(frozen=True, kw_only=True)
class PrintedPage:
    document: Document
    number: int
    count: int
    parts: list[Part]


def pages_of(document: Document) -> list[PrintedPage]:
    title_lines = len(wrapped(document.title, TITLE_WIDTH, TITLE_POINTS))
    source_lines = len(wrapped(document.source, WIDTH))
    filler = _Filler(HEIGHT - title_lines * TITLE_LINE - source_lines * LINE - HEADER_REST)
    for block in document.blocks:
        if isinstance(block, Table):
            filler.add_table(block)
        elif isinstance(block, Note):
            filler.add_note(block)
        else:
            filler.add(block, BLANK)
    return [
        PrintedPage(document=document, number=number, count=len(filler.pages), parts=parts)
        for number, parts in enumerate(filler.pages, 1)
    ]


class _Filler:
    """Fills pages from the top, and turns to a new one when the next thing would not fit."""

    def __init__(self, height: float) -> None:
        self.height = height
        self.left = height
        self.pages: list[list[Part]] = [[]]

    def make_room(self, height: float) -> None:
        if height > self.left and self.pages[-1]:
            self.pages.append([])
            self.left = self.height

    def add(self, part: Part, height: float) -> None:
        self.make_room(height)
        self.pages[-1].append(part)
        self.left -= height + GAP

    def add_note(self, note: Note) -> None:
        lines = wrapped(note.text, WIDTH)
        if len(lines) * LINE < self.height / 2:
            self.add(note, len(wrapped(f"{note.lead} {note.text}", WIDTH)) * LINE)
            return
        half = len(lines) // 2
        self.add_note(replace(note, text=" ".join(lines[:half])))
        self.add_note(Note(text=" ".join(lines[half:])))

    def add_table(self, table: Table) -> None:
        if not table.rows:
            return
        abreast, widths = _widths(table)
        percents = [100 * width / sum(widths) for width in widths]
        measured = list(_measured(table, widths, most_lines=int(self.height / 2 / LINE)))
        top = LINE + ROW_PADDING + (SUBHEADING if table.heading else 0)
        at = 0
        while at < len(measured):
            self.make_room(top + measured[at][1])
            strips: list[Strip] = []
            tallest = 0.0
            while at < len(measured) and len(strips) < abreast:
                rows, used = [], top
                while at < len(measured) and used + measured[at][1] <= self.left:
                    rows.append(measured[at][0])
                    used += measured[at][1]
                    at += 1
                if rows:
                    strips.append(Strip(columns=table.columns, percents=percents, rows=rows))
                    tallest = max(tallest, used)
                else:
                    break
            self.add(TablePart(table=table, abreast=abreast, strips=strips), tallest)


def _widths(table: Table) -> tuple[int, list[float]]:
    """Return how many of the table stand abreast, and the width of each column in one of them."""
    least, wanted = [], []
    for index, column in enumerate(table.columns):
        texts = [row[index] for row in table.rows]
        # A column that wraps holds its longest word, and would like to hold most of its texts.
        unbroken = " ".join(set(texts)).split() if column.share else set(texts)
        narrowest = min(max(map(_cell_width, {column.heading, *unbroken})), WIDEST_UNBROKEN)
        usual = sorted(map(_cell_width, texts))[len(texts) * 9 // 10] if column.share else 0
        least.append(narrowest)
        wanted.append(max(narrowest, usual))
    abreast = max(1, min(table.most_abreast, int((WIDTH + GAP) / (sum(wanted) + GAP))))
    width = (WIDTH + GAP) / abreast - GAP
    spare = width - sum(least)
    if spare < 0:
        return abreast, [each * width / sum(least) for each in least]
    weights = [
        column.share * (most - fewest + CELL_PADDING)
        for column, fewest, most in zip(table.columns, least, wanted, strict=True)
    ]
    if not any(weights):
        weights = least
    return abreast, [
        fewest + spare * weight / sum(weights)
        for fewest, weight in zip(least, weights, strict=True)
    ]


def _cell_width(text: str) -> float:
    return width_of(text) + CELL_PADDING + 0.5


def _measured(
    table: Table, widths: Sequence[float], most_lines: int
) -> Iterator[tuple[Row, float]]:
    """Yield each row with its height. One of more than `most_lines` becomes several."""
    least = ROOM_TO_SIGN if table.to_write_in else 0
    rooms = [width - CELL_PADDING for width in widths]
    for row in table.rows:
        cells = list(map(wrapped, row, rooms))
        count = max(map(len, cells))
        if count <= most_lines:
            yield row, max(count * LINE + ROW_PADDING, least)
            continue
        lines = list(zip_longest(*cells, fillvalue=""))
        for first in range(0, count, most_lines):
            some = lines[first : first + most_lines]
            part = tuple(" ".join(cell).strip() for cell in zip(*some, strict=True))
            yield part, len(some) * LINE + ROW_PADDING
