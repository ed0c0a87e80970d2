"""Find the table in a file: its headings, and its rows among titles, page breaks and totals."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.result import Option, Reading, Unsettled
from timetabler.tables.reading.sources import Source, filled
from timetabler.tables.table import Line, TableError

_MOST_TITLES = 40
_SAMPLES = 8
_MOST_TOTALS_NAMED = 5
_DIGITS = re.compile(r"[0-9]+")
_TOTAL = re.compile(
    r"\W*((grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|toplam|итого|合计|count"
    r"|(row|record) count|number of \w+)(\W*$|[ :=(])|\W*[0-9,]+ (rows?|records?)\b"
    r"|.{0,20}[0-9]\w{0,3} (total|count)$",  # of a group, as pivot tables write it
    re.IGNORECASE,
)
_FURNITURE = re.compile(
    r"\W*(page [0-9]|seite [0-9]|printed\b|generated\b|exported\b|run (date|on|by)\b"
    r"|end of (report|file|list|data))|[-=_+ ]{3,}$|# |```",
    re.IGNORECASE,
)


class Frame:
    """The table in a file. `headings` are blank where it has none. `sample` has its first rows."""

    def __init__(self, reading: Reading, source: Source) -> None:
        self.reading = reading
        self.source = source
        head = source.head
        reading.samples = head[:_SAMPLES]  # to be shown beside a question about the headings

        given = reading.choices.header_row
        self.header_row = _guess_header_row(reading, head) if given is None else given
        reading.chose(header_row=self.header_row)
        header = dict(head).get(self.header_row, [])
        if self.header_row and not header:
            raise TableError(reading.name, self.header_row, "there are no headings on this line.")
        self.width = len(header) or max(len(cells) for _, cells in head)
        self.headings = self._padded(header)
        self._header = _folded(header)

        first_wide_line = next((line for line, cells in head if filled(cells) > 1), 1)
        self._start = self.header_row or first_wide_line - 1  # the last line before the data
        self._titles = [(at, cells) for at, cells in head if at <= self._start and cells != header]
        self._title_forms = {_form(cells) for _, cells in self._titles if filled(cells) == 1}

        rows = [(line, self._padded(cells)) for line, cells in head if line > self._start]
        rows = [(line, cells) for line, cells in rows if not self._clutter(cells)]
        self.sample = [cells for _, cells in rows]
        self.last_sampled_line = head[-1][0]
        reading.samples = [(line, cells[: self.width]) for line, cells in rows[:_SAMPLES]]
        reading.headings = [each or f"Column {at}" for at, each in enumerate(self.headings, 1)]
        if header:
            reading.signature = hashlib.sha256(repr(self._header).encode()).hexdigest()

    @cached_property
    def columns(self) -> list[list[str]]:
        """The sample's cells that are not blank, by column."""
        return [[row[at] for row in self.sample if row[at]] for at in range(self.width)]

    def rows(
        self, needed: Sequence[int], progress: Callable[[float], None] | None = None
    ) -> Iterator[Line]:
        """Yield each row of data, padded to `width`. The `needed` columns are seldom blank."""
        for line, cells in self._titles:
            if filled(cells) >= max(2, filled(self.headings)):
                self.reading.warn(line, "this line is above the headings, and is not read.")
        width = self.width
        first = next((at for at, column in enumerate(self.columns) if column), 0)
        last = max(needed, default=first)
        usual: set[str] = set()  # first cells that have begun a row of data
        next_report = 0
        self._totals = 0
        for line, cells in self.source.lines():
            if progress and line > next_report:
                progress(min(line / self.source.height, 1))
                next_report += 50_000
            # The two quick tests spare nearly every row of a large file the full one.
            if len(cells) == width and cells[last] and cells[first] in usual:
                yield line, cells
            elif line <= self._start:
                continue
            elif len(cells) == width and cells[last].strip() and self._begins_data(cells[first]):
                usual.add(cells[first])
                yield line, cells
            elif self._is_data(line, [cell.strip() for cell in cells]):
                yield line, self._padded(cells)
        if self._totals > _MOST_TOTALS_NAMED:
            self.reading.warn(None, f"in all, {self._totals:,} totals are not read.")

    def all_rows(self) -> Iterator[Line]:
        """Yield the rows of data for a guess that a sample will not do for. Nothing is reported."""
        for line, raw in self.source.lines():
            cells = [cell.strip() for cell in raw]
            if line > self._start and any(cells) and not self._clutter(cells):
                yield line, self._padded(cells)

    def _begins_data(self, cell: str) -> bool:
        """Whether a row that begins with this cell cannot be headings, a total or a note."""
        cell = cell.strip()
        if cell.isdigit():
            return True
        if not cell or cell.casefold() in self._header:
            return False
        is_id = cell.isalnum() and cell[-1].isdigit()  # which spares a large file the patterns
        return is_id or not is_furniture(cell)

    def _is_data(self, line: int, cells: list[str]) -> bool:
        if not any(cells):
            return False
        if kind := self._clutter(cells):
            if kind != "page":
                self._warn_of_clutter(line, cells, kind)
            return False
        if self.header_row and any(cells[self.width :]):
            cause = f"there are {len(cells)} cells under {self.width} headings."
            self.reading.error(line, f"{cause} Put quotes around text that holds the separator.")
            return False
        if any(cells[self.width :]):
            self.reading.error(line, "this row is wider than those at the top. Add headings.")
            return False
        return True

    def _warn_of_clutter(self, line: int, cells: list[str], kind: str) -> None:
        """A report may have a total for each of thousands of groups, so only a few are named."""
        if kind == "total":
            self._totals += 1
            if self._totals > _MOST_TOTALS_NAMED:
                return
        text = " ".join(filter(None, cells))[:60]
        self.reading.warn(line, f"{text!r} is taken for a {kind}, and is not read.")

    def _clutter(self, cells: list[str]) -> str | None:
        """Return what a row is, if it is not data: a page's furniture, a total or a note."""
        first, *rest = filter(None, cells)
        if _folded(cells) == self._header or (not rest and _form(cells) in self._title_forms):
            return "page"
        if _TOTAL.match(first) and all(re.fullmatch(r"-?[0-9.,: ]+( \w+)?", each) for each in rest):
            return "total"
        if _FURNITURE.match(first) and all(map(_FURNITURE.match, rest)):
            return "page" if first[0] in "-=_+" else "note"
        if any(_form(cells) == _form(title) and " " in first for _, title in self._titles):
            return "note"
        is_sentence = not rest and len(first.split()) > 3 and not re.search(r"[;\t|]", first)
        # A sentence alone on its line is a note only where no data follows it.
        if is_sentence and filled(self.headings) > 1 and _folded(cells) in self._tail:
            return "note"
        return None

    @cached_property
    def _tail(self) -> list[list[str]]:
        """The lines after the last one that has several cells."""
        tail: list[list[str]] = []
        for _, cells in self.source.lines():
            if filled(cells) > 1:
                tail.clear()
            elif len(tail) < _MOST_TITLES:
                tail.append(_folded([cell.strip() for cell in cells]))
        return tail

    def _padded(self, cells: list[str]) -> list[str]:
        return cells + [""] * (self.width - len(cells))


def is_furniture(cell: str) -> bool:
    """Whether a cell begins like a total, a page number or another part of a printed page."""
    return bool(_TOTAL.match(cell) or _FURNITURE.match(cell))


def _folded(cells: Sequence[str]) -> list[str]:
    folded = [cell.lstrip("\ufeff").casefold() for cell in cells]
    while folded and not folded[-1]:
        folded.pop()
    return folded


def _form(cells: Sequence[str]) -> str:
    """Return a text that is equal for titles that differ only in a page number or a time."""
    text = " ".join(filter(None, cells))
    return _DIGITS.sub("0", text) if " " in text else text


def _guess_header_row(reading: Reading, head: list[Line]) -> int:
    """Return the line with the most known headings, or one whose cells are unlike those below."""
    wide = [(line, cells) for line, cells in head if filled(cells) > 1]
    rows = wide if 3 * len(wide) > len(head) or len(wide) > 5 else head
    best = max(range(min(len(rows), _MOST_TITLES)), key=lambda at: _merit_as_header(rows, at))
    if _merit_as_header(rows, best) > (0, 0):
        return rows[best][0]
    return _header_row_by_values(reading, rows)


def _merit_as_header(rows: list[Line], place: int) -> tuple[int, int]:
    """Count a row's known headings and its cells, or give zeros if it looks like data."""
    _, cells = rows[place]
    below = [other for _, other in rows[place + 1 : place + 6] if other != cells]
    # A word that comes again below it, such as the role "student", is data.
    unrepeated = [cell for at, cell in enumerate(cells) if cell not in _column(below, at)]
    known = headings.known(cell for cell in unrepeated if not cell.endswith(":"))
    numbered = sum(bool(headings.numbered(cell)) for cell in unrepeated)
    if not known and (place > 0 or numbered < filled(cells)):  # "Exam 1" could be a code
        return 0, 0
    known += numbered
    # One known word is enough only near the top, or on a line wider than all before it.
    is_widest = all(filled(cells) > filled(other) for _, other in rows[:place])
    if known > 1 or is_widest:
        return known, filled(cells)
    return 0, 0


def _column(rows: Sequence[list[str]], at: int) -> list[str]:
    return [cells[at] for cells in rows if at < len(cells) and cells[at]]


def _has_digits(column: list[str]) -> bool:
    return sum(bool(_DIGITS.search(cell)) for cell in column) > 0.8 * len(column)


def _header_row_by_values(reading: Reading, rows: list[Line]) -> int:
    """The first full line holds headings if it has a word above a column of numbers or codes."""
    usual_width = sorted(filled(cells) for _, cells in rows)[len(rows) // 4]
    full = [(line, cells) for line, cells in rows if filled(cells) >= usual_width]
    line, first = full[0]
    below = [cells for _, cells in full[1:51]]
    above_numbers = [cell for at, cell in enumerate(first) if _has_digits(_column(below, at))]
    if any(cell and not _DIGITS.search(cell) for cell in above_numbers):
        return line
    if above_numbers or not below:
        return 0
    reading.ask(
        "header_row",
        "this line could hold either headings or data. Which is it?",
        Option("Headings", Choices(header_row=line)),
        Option("Data", Choices(header_row=0)),
        line=line,
    )
    raise Unsettled
