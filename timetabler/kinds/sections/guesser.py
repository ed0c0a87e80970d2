"""Telling the files of course sections apart, and finding the columns of a list of sections."""

import re
from collections.abc import Mapping
from typing import ClassVar

from timetabler.kinds.sections import later_columns
from timetabler.kinds.sections.tables.rules import CHOOSERS
from timetabler.kinds.teaching.guesser import TeachingGuesser
from timetabler.tables.reading import headings, mapping
from timetabler.tables.reading.contact_columns import lists_students
from timetabler.tables.reading.enrolment_shapes import shows_enrolments
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import LaterTable
from timetabler.tables.reading.mapping import Found, best
from timetabler.tables.reading.vocabulary import LIKELY
from timetabler.tables.table import ENROLMENTS, Table

_LONGEST_SUFFIX = 3  # a section's number within its course, such as 01 or A

# These tables need few columns or none, so a file is taken for one only if it has one of these.
_TELLING = {
    "sections": ("patterns", "minutes"),
    "grid": ("step",),
    "closures": ("days", "day", "start", "weeks"),
    "preferences": ("wanted", "weight", "days", "day", "start"),
    "requests": (),  # which look just like enrolments
    "pins": (),  # and these like a timetable
}
# Squashed headings of a list of sections. In `vocabulary.py` they would sway other kinds' guesses.
_HEADINGS = {
    "first": "(meeting|mtg|class|section|ptrm)?(start|begin|from)(date|dt)|date(from|start)",
    "last": "(meeting|mtg|class|section|ptrm)?(end|finish|to)(date|dt)|date(to|end)",
    "limit": "(section|class|enrl|enroll?(ment)?)?(limit|cap|capacity|max|maximum)"
    "|max(imum)?(enrl|enroll?(ment)?|students|size|seats|capacity)",
    "part": "component|(schedule|schd|section|activity|class)type|activity",
    "day_sets": "daysets?|setsdays",
    "weeks": "teachingweeks|weekpattern",
    "parent": "parentsection",
    "merged_into": "taughtwith",
    "cross_list": "(crosslist(ed|ing)?|xlst|xlist(ed)?|combined(sections?)?)"
    "(group|id|code|with|crns?)?",
    "room_seats": "(room|facility)(capacity|cap|seats|size)",
}
_CHOOSERS = tuple(column.name for column in CHOOSERS)
_TIMES_AND_ROOMS = ("days", "start", "end", "weeks", "patterns", "rooms")
_OF_A_TIMETABLE = ("pattern", "section", "exam", "room", "instructor")


class SectionGuesser(TeachingGuesser):
    later_tables: ClassVar[Mapping[str, LaterTable]] = {
        "grid": LaterTable(never_has=_OF_A_TIMETABLE),
        "closures": LaterTable(needs_one_of=("days", "start", "end", "weeks")),
        "travel": LaterTable(),
        "requests": LaterTable(),
        "cohorts": LaterTable(),
        "rules": LaterTable(needs_one_of=_CHOOSERS),
        "preferences": LaterTable(needs_one_of=_TIMES_AND_ROOMS),
        "pins": LaterTable(),
    }

    def is_later_guess(self, frame: Frame, table: str) -> bool:
        """A column of students alone shows enrolments only since there are requests."""
        if table not in (ENROLMENTS, "requests"):
            return super().is_later_guess(frame, table)
        has_courses = any(best(frame, each) for each in ("exam", "subject", "code", "title"))
        return lists_students(frame) and not has_courses and not shows_enrolments(frame)

    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        has_times = (best(frame, "days") or best(frame, "day")) and best(frame, "start")
        if not has_times and lists_students(frame):
            return ENROLMENTS
        if not has_times or best(frame, "patterns") or best(frame, "wanted") or best(frame, "step"):
            return super().table(frame, tables)
        if best(frame, "section") or mapping.exam_columns(frame):
            return "sections"
        if any(best(frame, meaning) for meaning in ("pattern", "code", "period")):
            return "patterns"
        if best(frame, "instructor"):
            return "preferences"
        if best(frame, "room"):
            return "closures"
        return "patterns"

    def could_be(self, frame: Frame, table: Table) -> bool:
        if table.name not in _TELLING:
            return True
        return any(best(frame, meaning) for meaning in _TELLING[table.name])

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        found = super().columns(frame, table, found)
        chosen = mapping.chosen_columns(frame, table)
        if table.name == "sections":
            found = _section_columns(frame, table, found)
        found = later_columns.without_misfits(frame, table, found | chosen)
        gives_times = any(found.get(name) for name in ("minutes", "start", "merged_into"))
        if table.name == "sections" and found.get("section") and not gives_times:
            mapping.require(frame, found, ["patterns"])
        return found


def _section_columns(frame: Frame, table: Table, found: Found) -> Found:
    is_export = bool(found.get("days") and found.get("start"))
    found = dict(found)
    if seats := found.get("seats"):
        is_own_heading = _headed(frame, seats[0], "seats")
        if is_export or _headed(frame, seats[0], _HEADINGS["limit"]):
            del found["seats"]
        elif found.get("patterns") and not is_own_heading:
            del found["seats"]  # it would give a room to a section that has needed none
        if is_export and is_own_heading:
            found.setdefault("limit", seats)
    for name, pattern in _HEADINGS.items():
        free = [at for at in mapping.free_columns(frame, found) if _headed(frame, at, pattern)]
        if free:
            found.setdefault(name, free[:1])
    if is_export:
        return found | export_columns(frame, found)
    if found.get("days") and not found.get("patterns"):
        found.setdefault("day_sets", found["days"])
    if found.get("room") and not found.get("patterns"):
        found.setdefault("rooms", found["room"])
    details = {column.name for column in table.details}
    return {name: at for name, at in found.items() if name not in details}


def _headed(frame: Frame, at: int, pattern: str) -> bool:
    return re.fullmatch(pattern, headings.squashed(frame.headings[at])) is not None


def export_columns(frame: Frame, found: Found) -> Found:
    """Return the columns that make up the codes of a student system's sections and rooms."""
    codes = _codes(frame)
    if found.get("room"):
        codes["room"] = _with_building(frame, found["room"])
    return codes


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
