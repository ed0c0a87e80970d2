"""What can be picked up on the editor's board, and the filters that decide which are shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from timetabler.searching import Query
from timetabler.timetables.frames import Card, groups_in

PALETTE = ""  # in place of a target's code, for the chips that lie above the board


@dataclass(frozen=True, slots=True, kw_only=True)
class Chip:
    """Something that can be picked up."""

    code: str
    tooltip: str
    label: str = ""  # if it is not the code
    broken: bool = False
    pinned: bool = False


class Contents(NamedTuple):
    """What lies on one target."""

    chips: list[Chip]
    summary: str = ""


@dataclass(frozen=True, kw_only=True)
class Filters:
    """What the user has chosen to see. With a `day`, the board shows that one row by room."""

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
