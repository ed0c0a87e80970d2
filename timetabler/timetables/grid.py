"""A timetable of any kind as rows and columns of cells that hold events."""

from collections.abc import Container
from dataclasses import dataclass, replace

from timetabler.searching import Query

SHOWN_IN_A_CELL = 8
ROOMS_NAMED = 4  # more are only counted, where there is little space


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """One line of a cell."""

    event: str  # the code by which violations know it
    label: str
    title: str = ""
    place: str
    short_place: str = ""  # shown instead, where `place` is a long list
    people: tuple[str, ...]
    note: str = ""  # such as how many people
    group: str = ""  # such as a department: searched, but not shown
    other_codes: tuple[str, ...] = ()
    broken: bool = False

    def matches(self, query: Query) -> bool:
        """Say whether every word is in its text, or the whole query names one of its people."""
        parts = [self.label, *self.other_codes, self.title, self.place, self.group]
        return query.matches(parts) or query.names_one_of(self.people)


@dataclass(frozen=True, slots=True, kw_only=True)
class Cell:
    code: str = ""
    time: str = ""
    summary: str = ""
    entries: tuple[Entry, ...]

    @property
    def parts(self) -> tuple[tuple[Entry, ...], tuple[Entry, ...]]:
        """The entries in view and those folded away. A broken one is never folded."""
        shown = max(SHOWN_IN_A_CELL, sum(entry.broken for entry in self.entries))
        if len(self.entries) <= shown + 1:  # folding one line away would save no space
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


def narrow(grid: Grid, query: str, broken: Container[str]) -> Grid:
    """Keep what matches the query, with the events that break a hard rule marked and first."""
    wanted = Query(query)
    rows = []
    for row in grid.rows:
        cells = tuple(_narrow_cell(cell, wanted, broken) if cell else None for cell in row.cells)
        if not query or any(cell.entries for cell in cells if cell):
            rows.append(Row(row.label, cells))
    return replace(grid, rows=tuple(rows))


def _narrow_cell(cell: Cell, query: Query, broken: Container[str]) -> Cell:
    found = [entry for entry in cell.entries if entry.matches(query)]
    marked = [replace(entry, broken=True) for entry in found if entry.event in broken]
    others = [entry for entry in found if entry.event not in broken]
    return replace(cell, entries=(*marked, *others))
