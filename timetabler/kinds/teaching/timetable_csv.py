"""A weekly timetable as a CSV file, with a row for each class. That of sections adds to it."""

import re
from collections import defaultdict
from datetime import time
from functools import partial
from typing import Any, NamedTuple

from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.kinds import parts_of
from solver.teaching import WEEKDAYS, Meeting, placed
from timetabler.kinds.teaching import tables
from timetabler.tables import typed
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Row
from timetabler.tables.timetable_file import TimetableFile, read_placements
from timetabler.tables.writer import as_csv

_DAYS_AND_HOURS = re.compile(r"(\D+)(\d[^,;]*)[,;]?")


class _Time(NamedTuple):
    """A meeting as a file gives it. `day` is 0 on Monday."""

    day: int
    start: time
    end: time | None

    def fits(self, meeting: Meeting) -> bool:
        if (self.day, self.start) != (meeting.day, meeting.start):
            return False
        return self.end is None or meeting.hours.endswith(f"{self.end:%H:%M}")


def write_timetable(problem: Any, timetable: Timetable) -> str:
    parts = parts_of(problem)
    rows = (
        (
            each.code,
            at.period,
            at.room,
            problem.slots[problem.slot_index[at.period]].label,
            each.title,
        )
        for each in problem.events
        if (at := timetable.get(each.code))
    )
    return as_csv([(parts.event, parts.slot, "room", "when", "title"), *rows])


def read_timetable(
    problem: Any,
    data: bytes,
    name: str,
    outdated: bool = False,
    reading: Reading | None = None,
) -> Timetable:
    """An `outdated` timetable may name what has since gone, which is left out."""
    place = partial(_place, problem)
    reading = reading or Reading(name)
    return read_placements(data, reading, fields=fields_of(problem), place=place, outdated=outdated)


def fields_of(problem: Problem) -> dict[str, tuple[str, ...]]:
    parts = parts_of(problem)
    return {
        parts.event: (parts.event, "exam", "code"),
        parts.slot: (parts.slot, "period"),
        "room": ("room", "rooms"),
        "when": ("when",),
        "day": ("day", "days", "date"),
        "start": ("start",),
        "end": ("end",),
    }


def require_columns(problem: Problem, file: TimetableFile) -> None:
    parts = parts_of(problem)
    file.require(parts.event, remedy=f"Head the codes with the word {parts.event}.")
    file.require(parts.slot, "when", "day", remedy=f"Give each {parts.slot}, or a day and a start.")


def _place(problem: Any, file: TimetableFile) -> Timetable:
    require_columns(problem, file)
    parts = parts_of(problem)
    events, rooms = Codes(problem.index), Codes(problem.room_index)
    rows_of = defaultdict(list)  # an event that meets several times may have a row for each
    for row in file.rows:
        with file.noting_faults():
            rows_of[file.code(row, parts.event, row.values[parts.event], events)].append(row)
    slots = SlotFinder(problem, file)
    timetable = {}
    for code, rows in rows_of.items():
        if code not in events:
            continue
        event = problem.events[problem.index[code]]
        with file.noting_faults():
            slot = slots.find(rows)
            room = agreed(file, rows, "room", rooms)
            if slot:
                timetable[code] = placed(event, slot, room)
    return timetable


def agreed(file: TimetableFile, rows: list[Row], field: str, known: Codes) -> str:
    """Return the one code that an event's rows give in this field, or a blank."""
    found, line = "", 0
    for row in rows:
        text = row.values[field]
        if not text:
            continue
        code = file.code(row, field, text, known)
        if found and code != found:
            raise row.error(f"its {field} is already {found}, on line {line}.")
        found, line = code, row.line
    return found


class SlotFinder:
    """Tells an event's slot from its code, or else from the days and times of its rows."""

    def __init__(self, problem: Any, file: TimetableFile) -> None:
        self.file = file
        self.noun = parts_of(problem).slot
        self.codes = Codes(problem.slot_index)
        self.labels = {slot.code: slot.label for slot in problem.slots}
        self.by_starts = defaultdict(list)
        for slot in problem.slots:
            starts = frozenset((meeting.day, meeting.start) for meeting in slot.meetings)
            self.by_starts[starts].append(slot)

    def find(self, rows: list[Row], *, preferred: tuple[str, ...] = ()) -> str:
        """Return a blank for an event that the file does not place."""
        first = rows[0]
        if code := agreed(self.file, rows, self.noun, self.codes):
            when, label = first.values["when"], self.labels.get(code)
            if when and when != label and not self.file.outdated:
                cause = f"the {self.noun} {code} counts, which is {label} and not {when}."
                self.file.reading.warn(first.line, cause)
            return code
        times = [each for row in rows for each in self._times(row)]
        if not times:
            return ""
        fitting = [
            slot
            for slot in self.by_starts[frozenset((each.day, each.start) for each in times)]
            if all(any(map(each.fits, slot.meetings)) for each in times)
        ]
        fitting = [slot for slot in fitting if slot.code in preferred] or fitting
        if not fitting:
            said = ", ".join(dict.fromkeys(map(_in_words, times)))
            raise self.file.unknown(first, f"no {self.noun} of this plan meets on {said}.")
        if len({slot.meetings for slot in fitting}) > 1:
            raise first.error(f"this could be {fitting[0].code} or {fitting[1].code}. Add its end.")
        return self.narrowed(first, fitting)[0].code

    def narrowed(self, row: Row, fitting: list[Any]) -> list[Any]:
        """Return those of some slots with equal times that the row may mean, likeliest first."""
        return fitting

    def _times(self, row: Row) -> list[_Time]:
        file, values = self.file, row.values
        if not values["day"] and not values["start"]:
            return file.parsed(row, "when", _spelt_out) if values["when"] else []
        days = file.parsed(row, "day", _weekdays)
        start, end = file.parsed(row, "start", _hours)
        if values["end"]:
            end = file.parsed(row, "end", typed.clock)
        return [_Time(day, start, end) for day in days]


def _spelt_out(text: str) -> list[_Time]:
    """Read times such as "Mon Wed 09:00-09:50, Fri 14:00"."""
    found = _DAYS_AND_HOURS.findall(text)
    if not found:
        raise ValueError("write days and a time, such as Mon Wed 09:00")
    return [_Time(day, *_hours(hours)) for days, hours in found for day in _weekdays(days)]


def _weekdays(text: str) -> list[int]:
    if any(map(str.isdigit, text)):
        return [typed.day(text).weekday()]
    return [tables.LETTERS.index(letter) for letter in tables.days(text)]


def _hours(text: str) -> tuple[time, time | None]:
    return typed.time_span(text) or (typed.clock(text), None)


def _in_words(given: _Time) -> str:
    end = f"\N{EN DASH}{given.end:%H:%M}" if given.end else ""
    return f"{WEEKDAYS[given.day]} {given.start:%H:%M}{end}"
