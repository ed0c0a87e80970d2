"""A timetable of any kind as rows and columns of cells that hold events."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace

SHOWN_IN_A_CELL = 8


@dataclass(frozen=True, slots=True)
class Entry:
    code: str
    title: str
    place: str
    people: tuple[str, ...]
    note: str  # such as how many people
    group: str = ""  # such as a department: searched, but not shown
    also: tuple[str, ...] = ()  # its other codes
    broken: bool = False
    key: str = ""  # its event, where `code` is not that

    def matches(self, query: str) -> bool:
        """Every word is somewhere in its text, or the whole query is one of its people."""
        text = " ".join([self.code, *self.also, self.title, self.place, self.group]).casefold()
        return all(word in text for word in query.casefold().split()) or query in self.people


@dataclass(frozen=True, slots=True)
class Cell:
    code: str
    time: str
    summary: str
    entries: tuple[Entry, ...]

    @property
    def parts(self) -> tuple[tuple[Entry, ...], tuple[Entry, ...]]:
        """The entries in view and those folded away. A broken one is never folded."""
        shown = max(SHOWN_IN_A_CELL, sum(entry.broken for entry in self.entries))
        if len(self.entries) <= shown + 1:
            return self.entries, ()
        return self.entries[:shown], self.entries[shown:]


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    cells: tuple[Cell | None, ...]  # None where the row has no such slot


@dataclass(frozen=True, slots=True)
class Grid:
    corner: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    @property
    def size(self) -> int:
        return sum(len(cell.entries) for row in self.rows for cell in row.cells if cell)


@dataclass(frozen=True, slots=True)
class Card:
    """An event, as the editor shows it."""

    code: str
    title: str
    group: str
    people: tuple[str, ...]
    size: int
    also: tuple[str, ...] = ()
    staff: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Target:
    """Somewhere to drop what the editor has picked up."""

    code: str
    heading: str


@dataclass(frozen=True, slots=True)
class Frame:
    """The editor's board: each row has a label, and a box of targets for each column."""

    corner: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Sequence[Target]]]]

    @classmethod
    def of(
        cls, corner: str, columns: Sequence[str], placed: Iterable[tuple[str, str, Target]]
    ) -> "Frame":
        """From each target's row and column. Rows come in the order in which they are met."""
        rows: dict[str, dict[str, list[Target]]] = {}
        for row, column, target in placed:
            rows.setdefault(row, {}).setdefault(column, []).append(target)
        used = [each for each in columns if any(each in row for row in rows.values())]
        return cls(
            corner, used, [(label, [row.get(c, []) for c in used]) for label, row in rows.items()]
        )

    @property
    def targets(self) -> list[Target]:
        return [target for _, row in self.rows for box in row for target in box]


def narrow(grid: Grid, query: str, broken: Container[str]) -> Grid:
    """Keep what matches the query, with the events that break a hard rule marked and first."""

    def sift(cell: Cell) -> Cell:
        found = [
            replace(entry, broken=True) if (entry.key or entry.code) in broken else entry
            for entry in cell.entries
            if entry.matches(query)
        ]
        return replace(cell, entries=tuple(sorted(found, key=lambda entry: not entry.broken)))

    rows = [Row(row.label, tuple(cell and sift(cell) for cell in row.cells)) for row in grid.rows]
    if query:
        rows = [row for row in rows if any(cell and cell.entries for cell in row.cells)]
    return replace(grid, rows=tuple(rows))
