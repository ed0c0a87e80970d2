"""The columns of an exam timetable's file, and the cells that can be read without its plan."""

import re
from functools import partial

from timetabler.kinds.exams import programmes
from timetabler.tables import cells, lists, typed
from timetabler.tables.codes import Codes
from timetabler.tables.limits import MOST_SEATS
from timetabler.tables.reading import headings
from timetabler.tables.table import Row
from timetabler.tables.timetable_file import TimetableFile

FIELDS = {
    "exam": ("exam", "subject", "code"),
    "period": ("period",),
    "date": ("date",),
    "start": ("start",),
    "end": ("end",),
    "minutes": ("minutes",),
    "room": ("room", "rooms"),
    "building": ("building",),
    "capacity": ("capacity", "room_capacity"),  # first, since it would also pass for the seats
    "size": ("size",),
    "seats": ("seats",),
    "title": ("title", "name"),
    "department": ("department",),
    "cohorts": ("cohorts", *programmes.MEANINGS),
}

_REMOTE = re.compile(
    r"(on ?line|take ?home|at home|remote|virtual|moodle|canvas|blackboard|zoom|no room)"
    r"( (exam|examination|paper|test|assessment|submission|needed|on ?line|take ?home|remote"
    r"|open book|proctored|timed|moodle|canvas|blackboard|zoom|\d+ ?(h|hrs?|hours?)?))*"
)
_WITH_COUNT = re.compile(r"(.+?) ?\(([0-9]{1,6})(?: students| seats)?\)")
_COUNT = cells.Whole(0, MOST_SEATS)


def require_columns(file: TimetableFile) -> None:
    file.require("exam", remedy="Head the exams' codes with the word exam.")
    file.require("period", "date", remedy="Give each exam's period, or its date and start.")


def is_remote(text: str) -> bool:
    """Whether a room's cell says that the exam needs none, as "Online" does."""
    return bool(_REMOTE.fullmatch(" ".join(headings.words(text))))


def rooms_in(row: Row, known: Codes) -> dict[str, int | None]:
    """Return the rooms that a row names, each with any number of students in brackets after it."""
    text = row.values["room"]
    names = [text]
    if known.spelling(text) not in known:
        separator = r"[;|\n]" if ";" in text else r"[,|\n]| [+/] "
        names = list(known.reading(text) or re.split(separator, text))
    found: dict[str, int | None] = {}
    for name in map(str.strip, names):
        count = None
        if known.spelling(name) not in known and (match := _WITH_COUNT.fullmatch(name)):
            name, count = match[1], int(match[2])
        in_building = known.spelling(f"{row.values['building']} {name}")
        if row.values["building"] and in_building in known:
            found[in_building] = count
        elif known.spelling(name) in known or not _is_no_room(name):
            found[known.spelling(name)] = count
    return found


def _is_no_room(name: str) -> bool:
    words = " ".join(headings.words(name))
    return name.lower() in cells.NOTHING or bool(lists.NO_ROOM.fullmatch(words)) or is_remote(name)


def number_in(file: TimetableFile, row: Row, field: str) -> int | None:
    if row.values[field].lower() in cells.NOTHING:
        return None
    return file.parsed(row, field, _COUNT)


def length_in(file: TimetableFile, row: Row) -> int | None:
    """Return the exam's minutes: by its length, its end, or a start such as 09:00-11:00."""
    if row.values["minutes"].lower() not in cells.NOTHING:
        unit = headings.unit(file.frame.headings[file.columns["minutes"][0]])
        return file.parsed(row, "minutes", partial(typed.minutes, unit=unit))
    start = file.start(row)
    if start and row.values["end"].lower() not in cells.NOTHING:
        end = file.parsed(row, "end", typed.end_clock)
        if end <= start:
            raise row.error(f"it ends at {end:%H:%M}, which is not after its start.")
        return 60 * (end.hour - start.hour) + end.minute - start.minute
    if typed.time_span(row.values["start"]):
        return file.parsed(row, "start", typed.minutes)
    return None
