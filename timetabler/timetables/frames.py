"""What the editor can pick up, and the empty board on which it can be dropped."""

from calendar import day_abbr
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple


@dataclass(frozen=True, slots=True, kw_only=True)
class Card:
    """An event, as the editor shows it."""

    code: str
    title: str
    group: str
    people: tuple[str, ...] = ()
    size: int = 0
    minutes: int = 0
    other_codes: tuple[str, ...] = ()
    staff: tuple[str, ...] = ()
    needs_room: bool = True


def groups_in(group: str) -> list[str]:
    """Return each group of an event that belongs to several, such as a class of two cohorts."""
    return group.split("; ")


@dataclass(frozen=True, slots=True, kw_only=True)
class Target:
    """A tile: somewhere to drop what has been picked up, with the labels of its row and column."""

    code: str
    label: str  # in full
    row: str
    column: str
    heading: str = ""  # what the row and column leave unsaid
    seats: int = 0  # in the rooms that are open then, if that is what limits it
    events: tuple[str, ...] = ()  # which lie on it whatever their slots, as a roster's posts do
    slots: tuple[str, ...] = ()  # whose events lie on it, if it is an hour and no slot itself


Box = Sequence[Target]  # the targets that share a row and a column


@dataclass(frozen=True, slots=True)
class Frame:
    """The editor's board: each row has a label, and a box for each column.

    With the one column "", each row's targets simply follow one another.
    """

    corner: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Box]]]
    undrawn: Sequence[Target] = ()  # the slots, if the tiles are hours that each hold many

    @classmethod
    def of(cls, *, corner: str, columns: Sequence[str], targets: Iterable[Target]) -> "Frame":
        """Arrange the targets. Rows come in the order met, and empty columns are left out."""
        boxes: dict[str, dict[str, list[Target]]] = {}
        for target in targets:
            boxes.setdefault(target.row, {}).setdefault(target.column, []).append(target)
        used = [column for column in columns if any(column in row for row in boxes.values())]
        rows = [(label, [row.get(column, []) for column in used]) for label, row in boxes.items()]
        return cls(corner=corner, columns=used, rows=rows)

    @property
    def targets(self) -> list[Target]:
        return [target for _, row in self.rows for box in row for target in box]


class Week(NamedTuple):
    """A week of teaching, with its Monday if the plan has dates."""

    number: int
    monday: date | None

    @property
    def label(self) -> str:
        """Words such as "Week 3, 21-27 Sep"."""
        if self.monday is None:
            return f"Week {self.number}"
        first, last = self.monday, self.monday + timedelta(days=6)
        start = str(first.day) if first.month == last.month else f"{first.day} {first:%b}"
        return f"Week {self.number}, {start}\N{EN DASH}{last.day} {last:%b}"

    def day_label(self, weekday: int) -> str:
        if self.monday is None:
            return day_abbr[weekday]
        day = self.monday + timedelta(days=weekday)
        return f"{day:%a} {day.day} {day:%b}"
