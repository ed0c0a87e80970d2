"""Telling a student system's list of sections from a table of patterns, and finding its columns."""

from collections.abc import Mapping

from timetabler.kinds.teaching.guesser import TeachingGuesser
from timetabler.tables.reading import mapping
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found, best
from timetabler.tables.reading.vocabulary import LIKELY
from timetabler.tables.table import Table

_LONGEST_SUFFIX = 3  # a section's number within its course, such as 01 or A


class SectionGuesser(TeachingGuesser):
    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        has_times = (best(frame, "days") or best(frame, "day")) and best(frame, "start")
        if not has_times or best(frame, "patterns"):
            return super().table(frame, _candidates(frame, tables))
        if best(frame, "section") or mapping.exam_columns(frame):
            return "sections"
        return "patterns"

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        found = super().columns(frame, table, found)
        if table.name != "sections":
            return found
        chosen = mapping.chosen_columns(frame, table)
        if not (found.get("days") and found.get("start")):
            details = {column.name for column in table.details}
            return {name: at for name, at in found.items() if name not in details}
        found = found | _codes(frame)
        if found.get("room"):
            found["room"] = _with_building(frame, found["room"])
        return found | chosen


def _candidates(frame: Frame, tables: Mapping[str, Table]) -> dict[str, Table]:
    return {name: table for name, table in tables.items() if name != "requests"}


def _codes(frame: Frame) -> Found:
    """A section is known by a code of its own, or else by its course and its number."""
    own = [
        at for sureness, at in mapping.ranked(frame, "exam") if mapping.EMPTY < sureness <= LIKELY
    ]
    course = [at for at in mapping.exam_columns(frame) if at not in own]
    section = best(frame, "section")
    if section and all(len(cell) > _LONGEST_SUFFIX for cell in frame.columns[section[0]]):
        code = section
    else:
        code = own[:1] or course + section
    return {name: at for name, at in (("section", code), ("course", course)) if at}


def _with_building(frame: Frame, room: list[int]) -> list[int]:
    """Buildings use the same room numbers, so a room's code begins with its building."""
    building = best(frame, "building")
    if not building or len(room) > 1:
        return room
    said_twice = all(row[room[0]].startswith(row[building[0]]) for row in frame.sample)
    return room if said_twice else building + room
