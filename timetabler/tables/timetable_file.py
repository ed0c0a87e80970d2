"""What reading a timetable's file has in common for every kind: its columns, cells and faults."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date, time
from functools import cached_property
from typing import TypeVar

from solver.core.placements import Timetable
from timetabler.tables import cells, limits, typed
from timetabler.tables.codes import Codes, did_you_mean
from timetabler.tables.reading import mapping
from timetabler.tables.reading.choices import DATE_ORDERS, DateOrder
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.inspection import reporting
from timetabler.tables.reading.result import Reading
from timetabler.tables.reading.rows import cell_text, date_order, fault
from timetabler.tables.reading.sources import open_source
from timetabler.tables.reading.unread import unread_columns
from timetabler.tables.table import Row, TableError
from timetabler.wording import NO_ROOM_NEEDED

Fields = Mapping[str, tuple[str, ...]]  # the meanings of heading that will do for each, best first
Improve = Callable[[Frame, mapping.Found], mapping.Found]  # gives better columns for some fields
Parsed = TypeVar("Parsed")

MOST_ROWS = 3_000_000  # since a timetable may have a row for each enrolment


class Gone(Exception):
    """A row of an outdated timetable names what the plan no longer has, and is passed over."""


class TimetableFile:
    """A timetable's rows, whose values are the text of each field."""

    def __init__(
        self, frame: Frame, fields: Fields, *, outdated: bool, improve: Improve | None = None
    ) -> None:
        self.frame = frame
        self.reading = frame.reading
        self.outdated = outdated
        self.columns = _find_columns(frame, fields, improve)
        self.reading.chose(columns=self.columns)

    def has(self, field: str) -> bool:
        return bool(self.columns[field])

    def require(self, *fields: str, remedy: str) -> None:
        """Refuse a file that has none of these fields."""
        if not any(map(self.has, fields)):
            cause = f"there is no {fields[0]} column. {remedy}"
            raise TableError(self.reading.name, self.frame.header_row or None, cause)

    @cached_property
    def rows(self) -> list[Row]:
        """A row that repeats an earlier one's cells is left out, unless it gives seats."""
        rows: list[Row] = []
        seen = set()
        counts_seats = bool(self.columns.get("seats"))
        for number, (line, texts) in enumerate(self.frame.rows(needed=())):
            if number == MOST_ROWS:
                raise TableError(self.reading.name, None, limits.too_many("rows", MOST_ROWS))
            values = {
                field: cell_text(field, [texts[at] for at in columns]) if columns else ""
                for field, columns in self.columns.items()
            }
            said = tuple(values.values())
            if counts_seats or "person" in values or said not in seen:
                seen.add(said)
                rows.append(Row(line, values, self.reading.name))
        return rows

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        """Note a fault in one row, so that the next can still be read."""
        try:
            yield
        except TableError as error:
            self.reading.error(error.line, error.cause)
        except Gone:
            pass

    def unknown(self, row: Row, cause: str) -> Exception:
        """Return what to raise for a row that names something which the plan lacks."""
        if self.outdated:
            self.reading.warn(row.line, f"{cause} The row is passed over.")
            return Gone()
        return row.error(cause)

    def code(self, row: Row, what: str, text: str, known: Codes) -> str:
        """Return the plan's spelling of a code. An outdated file may keep one that has gone."""
        if not text:
            raise row.error(f"the {what} cell is blank.")
        spelt = known.spelling(text)
        if spelt not in known and not self.outdated:
            # Finding the nearest code is slow, and a file for another plan has thousands of faults.
            hint = did_you_mean(text, known) if self.reading.error_count < 20 else ""
            raise row.error(f"there is no {what} {text} in this plan.{hint}")
        return spelt

    def codes(self, row: Row, what: str, text: str, known: Codes) -> list[str]:
        """Return the codes in a cell that may list several."""
        if known.spelling(text) in known:
            return [known.spelling(text)]
        if text.lower() in cells.NOTHING or text.lower() == NO_ROOM_NEEDED.lower():
            return []
        listed = known.reading(text) or re.split(r"[;|\n]" if ";" in text else r"[,|\n]", text)
        return [self.code(row, what, each.strip(), known) for each in listed if each.strip()]

    def parsed(self, row: Row, field: str, parse: Callable[[str], Parsed]) -> Parsed:
        text = row.values[field]
        if not text:
            raise row.error(f"the {field} cell is blank.")
        try:
            return parse(text)
        except ValueError as error:
            raise row.error(fault(field, text, error)) from None

    def start(self, row: Row) -> time | None:
        """Return the row's time of day, which may stand in its date's cell."""
        if row.values["start"]:
            return self.parsed(row, "start", typed.clock)
        if ":" in row.values["date"]:
            return self.parsed(row, "date", typed.clock)
        return None

    def date_reader(self, plan_days: Collection[date]) -> Callable[[Row], date]:
        """Return what reads a row's date, with day and month in the order that fits the plan."""
        order = self.reading.choices.date_order or self._date_order(plan_days)
        if order is None and not plan_days:
            dates = [(row.line, row.values["date"]) for row in self.rows]
            order = date_order(self.reading, dates)

        def parse(text: str) -> date:
            meant = set(typed.days(text).values())
            if order is None and len(meant) > 1:
                raise ValueError("day and month could be swapped. Write it as 2027-01-18")
            return typed.day(text, order) if order else meant.pop()

        return lambda row: self.parsed(row, "date", parse)

    def _date_order(self, plan_days: Collection[date]) -> DateOrder | None:
        fits = dict.fromkeys(DATE_ORDERS, 0)
        for text in {row.values["date"] for row in self.rows}:
            with suppress(ValueError):  # reported with its row
                for order, day in typed.days(text).items():
                    fits[order] += day in plan_days
        if fits["dmy"] == fits["mdy"]:
            return None
        return max(fits, key=fits.__getitem__)


def read_placements(
    data: bytes,
    reading: Reading,
    *,
    fields: Fields,
    place: Callable[[TimetableFile], Timetable],
    outdated: bool,
    improve: Improve | None = None,
) -> Timetable:
    """Return what `place` makes of the file. Raise its first fault, and note all in `reading`."""
    placed = read_file(data, reading, fields=fields, read=place, outdated=outdated, improve=improve)
    reading.must_be_ready()
    return placed or {}


def read_file(
    data: bytes,
    reading: Reading,
    *,
    fields: Fields,
    read: Callable[[TimetableFile], Parsed],
    outdated: bool = False,
    improve: Improve | None = None,
) -> Parsed | None:
    """Return what `read` makes of the file, or None if it stops. `reading` gets the faults."""
    with reporting(reading):
        frame = Frame(reading, open_source(reading, data))
        found = read(TimetableFile(frame, fields, outdated=outdated, improve=improve))
        reading.unread_columns = unread_columns(frame)
        return found
    return None


def _find_columns(frame: Frame, fields: Fields, improve: Improve | None) -> mapping.Found:
    """Return the columns of every field, which are none for one that the file lacks."""
    chosen = frame.reading.choices.columns
    found = {field: chosen[field] for field in fields if field in chosen}
    for at in mapping.used_columns(found):
        mapping.check_position(frame, at)
    for field, meanings in fields.items():
        for meaning in meanings:
            if meaning == "exam":
                columns = mapping.exam_columns(frame)
            else:
                columns = mapping.best(frame, meaning)
            if field not in found and columns and mapping.used_columns(found).isdisjoint(columns):
                found[field] = columns
    if improve:
        found |= {field: at for field, at in improve(frame, found).items() if field not in chosen}
    return {field: found.get(field, []) for field in fields}
