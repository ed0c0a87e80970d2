"""What can be picked up in the workspace, and the filters that decide which are shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from zlib import crc32

from timetabler.searching import Query
from timetabler.timetables.frames import Card, groups_in
from timetabler.timetables.tiles import Hint

HUES = 8  # in workspace-panel.css


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """Something that can be picked up, as workspace/row.html shows it."""

    code: str
    title: str
    detail: str  # its code, rooms and group
    group: str = ""
    size: int = 0
    broken: bool = False
    pinned: bool = False
    can_tick: bool = True
    is_target: bool = False  # something else can be dropped on it
    hint: Hint | None = None  # what that would do

    @property
    def hue(self) -> int:
        """The number of its group's colour, which is the same on every page."""
        return crc32(self.group.encode()) % HUES + 1 if self.group else 0


@dataclass(frozen=True, kw_only=True)
class Filters:
    """What the user has chosen to see. A `day` is the label of a row of tiles."""

    query: str
    group: str
    room: str
    day: str

    @classmethod
    def of(cls, parameters: Mapping[str, Any]) -> "Filters":
        return cls(
            query=parameters.get("q", "").strip(),
            group=parameters.get("department", "").strip(),
            room=parameters.get("in_room", "").strip(),
            day=parameters.get("day", "").strip(),
        )

    @property
    def any(self) -> bool:
        return bool(self.query or self.group or self.room or self.day)

    @cached_property
    def wanted(self) -> Query:
        return Query(self.query)

    def shows(self, card: Card, rooms: Sequence[str]) -> bool:
        if self.group and self.group not in groups_in(card.group):
            return False
        if self.room and self.room not in rooms:
            return False
        if not self.query:
            return True
        parts = [card.code, *card.other_codes, card.title, card.group, *card.staff, *rooms]
        return self.wanted.matches(parts) or self.wanted.names_one_of(card.people)
