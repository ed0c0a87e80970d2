"""Find the table in a file: its headings, and its rows among titles, page breaks and totals."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.result import Option, Reading, Unsettled
from timetabler.tables.reading.sources import Source
from timetabler.tables.table import Line, TableError

_MOST_TITLES = 40
_SAMPLES = 8
_DIGITS = re.compile(r"[0-9]+")
_TOTAL = re.compile(
    r"\W*((grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|toplam|итого|合计|count"
    r"|(row|record) count|number of \w+)(\W*$|[ :=(])|\W*[0-9,]+ (rows?|records?)\b",
    re.IGNORECASE,
)
_FURNITURE = re.compile(
    r"\W*(page [0-9]|seite [0-9]|printed\b|generated\b|exported\b|run (date|on|by)\b"
    r"|end of (report|file|list|data))|[-=_+ ]{3,}$|# |```",
    re.IGNORECASE,
)


class Frame:
    """`headings` are blank where the file has none. `sample` has the first rows, stripped."""

    def __init__(self, reading: Reading, source: Source) -> None:
        self.reading, self.source = reading, source
        head = source.head
        reading.samples = head[:_SAMPLES]
        given = reading.choices.header_row
        self.header_row = _header_row(reading, head) if given is None else given
        reading.chose(header_row=self.header_row)
        header = dict(head).get(self.header_row, [])
        if self.header_row and not header:
            raise TableError(reading.name, self.header_row, "there are no headings on this line.")
        self._start = (
            self.header_row or next((at for at, cells in head if _filled(cells) > 1), 1) - 1
        )
        self._titles = [(at, cells) for at, cells in head if at <= self._start and cells != header]
        self._header = _folded(header)
        self._title_forms = {_form(cells) for _, cells in self._titles if _filled(cells) == 1}
        self.width = len(header) or max(len(cells) for _, cells in head)
        self.headings = self._padded(header)
        rows = [(at, self._padded(cells)) for at, cells in head if at > self._start]
        rows = [(at, cells) for at, cells in rows if not self._aside(cells)]
        self.sample = [cells for _, cells in rows]

        reading.samples = [(at, cells[: self.width]) for at, cells in rows[:_SAMPLES]]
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
        """Every row of data, at least `width` cells wide. `needed` columns are seldom blank."""
        for line, cells in self._titles:
            if _filled(cells) >= max(2, _filled(self.headings)):
                self.reading.warn(line, "this line is above the headings, and is not read.")
        width, start = self.width, self._start
        lead = next((at for at, column in enumerate(self.columns) if column), 0)
        last = max(needed, default=lead)
        usual: set[str] = set()  # first cells that have begun a row of data
        report_at = 0
        for line, cells in self.source.lines():
            if progress and line > report_at:
                progress(min(line / self.source.height, 1))
                report_at += 50_000
            if len(cells) == width and cells[last] and cells[lead] in usual:
                yield line, cells
            elif line > start:
                if len(cells) == width and cells[last].strip() and self._plain(cells[lead]):
                    usual.add(cells[lead])
                    yield line, cells
                elif self._is_data(line, [cell.strip() for cell in cells]):
                    yield line, self._padded(cells)

    def _plain(self, first: str) -> bool:
        first = first.strip()
        return first.isdigit() or not (
            not first
            or first.casefold() in self._header
            or _TOTAL.match(first)
            or _FURNITURE.match(first)
        )

    def _is_data(self, line: int, cells: list[str]) -> bool:
        if not any(cells):
            return False
        if kind := self._aside(cells):
            if kind != "page":
                text = " ".join(filter(None, cells))[:60]
                self.reading.warn(line, f"{text!r} is taken for a {kind}, and is not read.")
            return False
        if self.header_row and any(cells[self.width :]):
            cause = f"there are {len(cells)} cells under {self.width} headings."
            self.reading.error(line, f"{cause} Put quotes around text that holds the separator.")
            return False
        if any(cells[self.width :]):
            self.reading.error(line, "this row is wider than those at the top. Add headings.")
            return False
        return True

    def _aside(self, cells: list[str]) -> str | None:
        """What a row is, if it is not data: a page's furniture, a total or a note."""
        first, *rest = filter(None, cells)
        if _folded(cells) == self._header or (not rest and _form(cells) in self._title_forms):
            return "page"
        if _TOTAL.match(first) and all(re.fullmatch(r"[0-9.,: ]+( \w+)?", each) for each in rest):
            return "total"
        if _FURNITURE.match(first) and all(map(_FURNITURE.match, rest)):
            return "page" if first[0] in "-=_+" else "note"
        if any(_form(cells) == _form(title) and " " in first for _, title in self._titles):
            return "note"
        prose = not rest and len(first.split()) > 3 and not re.search(r"[;\t|]", first)
        return "note" if prose and _filled(self.headings) > 1 and self._last(cells) else None

    def _last(self, cells: list[str]) -> bool:
        """A sentence alone on its line is a note only where no data follows it."""
        return _folded(cells) in self._tail

    @cached_property
    def _tail(self) -> list[list[str]]:
        tail: list[list[str]] = []
        for _, cells in self.source.lines():
            if _filled(cells) > 1:
                tail.clear()
            elif len(tail) < _MOST_TITLES:
                tail.append(_folded([cell.strip() for cell in cells]))
        return tail

    def _padded(self, cells: list[str]) -> list[str]:
        return cells + [""] * (self.width - len(cells))


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _folded(cells: Sequence[str]) -> list[str]:
    folded = [cell.lstrip("\ufeff").casefold() for cell in cells]
    while folded and not folded[-1]:
        folded.pop()
    return folded


def _form(cells: Sequence[str]) -> str:
    """Equal for titles that differ only in a page number or a time."""
    text = " ".join(filter(None, cells))
    return _DIGITS.sub("0", text) if " " in text else text


def _header_row(reading: Reading, head: list[Line]) -> int:
    """The line with the most known headings, or else one whose cells are unlike those below."""
    wide = [(at, cells) for at, cells in head if _filled(cells) > 1]
    rows = wide if 3 * len(wide) > len(head) or len(wide) > 5 else head

    def merit(place: int) -> tuple[int, int]:
        cells = rows[place][1]
        below = [other for _, other in rows[place + 1 : place + 6] if other != cells]
        # A word that comes again below it, such as the role "student", is data.
        fresh = [
            cell
            for at, cell in enumerate(cells)
            if all(row[at : at + 1] != [cell] for row in below)
        ]
        known = headings.known(cell for cell in fresh if not cell.endswith(":"))
        known += sum(bool(headings.numbered(cell)) for cell in fresh) if known else 0
        # One known word is enough only near the top, or on a line wider than all before it.
        widest = all(_filled(cells) > _filled(other) for _, other in rows[:place])
        return (known, _filled(cells)) if known > 1 or (known and widest) else (0, 0)

    best = max(range(min(len(rows), _MOST_TITLES)), key=merit)
    if merit(best) > (0, 0):
        return rows[best][0]

    usual = sorted(_filled(cells) for _, cells in rows)[len(rows) // 4]
    (line, first), *below = [(at, cells) for at, cells in rows if _filled(cells) >= usual]
    numeric = [
        at
        for at in range(len(first))
        if (
            column := [cells[at] for _, cells in below[:50] if cells[at : at + 1] not in ([], [""])]
        )
        and sum(bool(_DIGITS.search(cell)) for cell in column) > 0.8 * len(column)
    ]
    if any(first[at] and not _DIGITS.search(first[at]) for at in numeric):
        return line
    if numeric or not below:
        return 0
    reading.ask(
        "header_row",
        "this line could hold either headings or data. Which is it?",
        Option("Headings", Choices(header_row=line)),
        Option("Data", Choices(header_row=0)),
        line=line,
    )
    raise Unsettled
