"""A timetable of classes or of sections as a CSV file, with a row for each."""

from typing import Any

from solver.core.placements import Timetable
from solver.kinds import parts_of
from solver.teaching import placed
from timetabler.tables import cells
from timetabler.tables.reading.inspection import read_described
from timetabler.tables.table import Column, Table
from timetabler.tables.writer import as_csv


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


def read_timetable(problem: Any, data: bytes, name: str, outdated: bool = False) -> Timetable:
    """An `outdated` timetable may name what has since gone, which is left out."""
    parts, timetable = parts_of(problem), {}
    known = {parts.event: problem.index, parts.slot: problem.slot_index, "room": problem.room_index}
    columns = (Column(what, cells.code, what == parts.event, "") for what in known)
    for row in read_described(Table("timetable", tuple(columns), (parts.event,)), data, name):
        for what, codes in known.items():
            if row.values[what] and not outdated:
                row.must_know(what, row.values[what], codes)
        event, slot, room = (row.values[what] for what in known)
        if slot and event in problem.index:
            timetable[event] = placed(problem.events[problem.index[event]], slot, room)
    return timetable
