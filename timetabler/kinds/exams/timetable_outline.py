"""What a timetable's file says of exams, times and rooms, whether or not the plan has them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from timetabler import wording
from timetabler.kinds.exams import programmes
from timetabler.kinds.exams.head_counts import sizes_of
from timetabler.kinds.exams.timetable_rows import (
    FIELDS,
    is_remote,
    length_in,
    number_in,
    require_columns,
    rooms_in,
)
from timetabler.kinds.exams.two_sittings import code_in_plan
from timetabler.tables import cells
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Row, Tables
from timetabler.tables.timetable_file import TimetableFile, read_file


@dataclass
class ListedExam:
    """`start` is None where the file names one of the plan's periods, or gives no time."""

    start: datetime | None = None
    minutes: int | None = None
    title: str = ""
    department: str = ""
    size: int = 0
    cohorts: tuple[str, ...] = ()
    rooms: set[str] = field(default_factory=set)
    is_remote: bool = False


@dataclass
class ListedRoom:
    building: str = ""
    seats: int | None = None


@dataclass
class Outline:
    """Codes are spelt as the plan spells them, or else as they first appear."""

    exams: dict[str, ListedExam] = field(default_factory=dict)
    rooms: dict[str, ListedRoom] = field(default_factory=dict)


def add_to_outline(outline: Outline, reading: Reading, data: bytes, tables: Tables) -> None:
    """Add what one file says. Its faults are noted in `reading`."""

    def read(file: TimetableFile) -> None:
        require_columns(file)
        _Outliner(outline, file, tables).read_all()

    read_file(data, reading, fields=FIELDS, read=read)


class _Outliner:
    def __init__(self, outline: Outline, file: TimetableFile, tables: Tables) -> None:
        self.outline, self.file = outline, file
        self.periods = Codes(row["period"] for row in tables["periods"])
        self.days = {row["date"] for row in tables["periods"]}
        self.date_of = file.date_reader(self.days)
        self.exams = Codes([*(row["exam"] for row in tables["exams"]), *outline.exams])
        self.rooms = Codes([*(row["room"] for row in tables["rooms"]), *outline.rooms])
        named = Codes(row.values["exam"] for row in file.rows)
        self.first_exams = Codes(named.first_spellings())
        self.rooms = Codes([*self.rooms, *self._new_rooms()])
        self.first: dict[str, tuple[datetime, int]] = {}  # each exam's start, and its line
        self.sizes: dict[str, list[int]] = defaultdict(list)  # a number from each row
        self.seated: dict[str, int] = defaultdict(int)

    def read_all(self) -> None:
        for row in self.file.rows:
            with self.file.noting_faults():
                self._read(row)
        new = {code: numbers for code, numbers in self.sizes.items() if code not in self.exams}
        note = self.file.reading.warn if new else lambda line, text: None
        for code, size in (self.seated | sizes_of(self.sizes, note)).items():
            self.outline.exams[code].size = size

    def _new_rooms(self) -> list[str]:
        """Where buildings use the same room numbers, the building is part of the code."""
        places = dict.fromkeys(
            (row.values["building"], name)
            for row in self.file.rows
            for name in rooms_in(row, self.rooms)
            if name not in self.rooms
        )
        numbers = [name for building, name in places if building]
        if len(set(numbers)) < len(numbers):
            return Codes(" ".join(place).strip() for place in places).first_spellings()
        return Codes(name for _, name in places).first_spellings()

    def _read(self, row: Row) -> None:
        code = self._code(row)
        if self._is_second_sitting(code):
            return
        exam = self.outline.exams.setdefault(code, ListedExam())
        if start := self._start(row):
            first, line = self.first.setdefault(code, (start, row.line))
            if start != first:
                raise row.error(f"{code} is already on {wording.when(first)}, on line {line}.")
            exam.start = exam.start or start
        if minutes := length_in(self.file, row):
            # A longer time in another room is that of students with extra time.
            exam.minutes = min(minutes, exam.minutes or minutes)
        exam.title = exam.title or self._text(row, "title")
        exam.department = exam.department or self._text(row, "department")
        if row.values["cohorts"].lower() not in cells.NOTHING:
            named = self.file.parsed(row, "cohorts", programmes.NAMES)
            exam.cohorts = tuple(dict.fromkeys([*exam.cohorts, *named]))
        rooms = rooms_in(row, self.rooms)
        exam.is_remote |= not rooms and is_remote(row.values["room"])
        exam.rooms.update(rooms)
        self._note_rooms(row, list(rooms))
        if size := number_in(self.file, row, "size"):
            self.sizes[code].append(size)
        in_brackets = sum(count or 0 for count in rooms.values())
        self.seated[code] += number_in(self.file, row, "seats") or in_brackets

    def _code(self, row: Row) -> str:
        text = self.file.parsed(row, "exam", cells.code)
        # A report names a merged exam by all of its codes.
        for name in (text, text.partition(" / ")[0]):
            if self.exams.spelling(name) in self.exams:
                return self.exams.spelling(name)
        return self.first_exams.spelling(text)

    def _is_second_sitting(self, code: str) -> bool:
        first = code.partition(" / ")[0]
        return first not in self.exams and code_in_plan(first, self.exams) in self.exams

    def _start(self, row: Row) -> datetime | None:
        if self.periods.spelling(row.values["period"]) in self.periods:
            return None
        if self.periods and not row.values["date"]:
            return None  # its period is wrong, which is reported when it is placed
        day, start = self.date_of(row), self.file.start(row)
        if start is None and day not in self.days:
            raise row.error(f"give its start. This plan has no period on {day} to take that from.")
        return datetime.combine(day, start) if start else None

    def _text(self, row: Row, field: str) -> str:
        return self.file.parsed(row, field, cells.text) if row.values[field] else ""

    def _note_rooms(self, row: Row, names: list[str]) -> None:
        for name in names:
            try:
                code = cells.code(name)
            except ValueError as error:
                raise row.error(f"the room is {name[:60]!r}: {error}.") from None
            room = self.outline.rooms.setdefault(code, ListedRoom())
            room.building = room.building or self._text(row, "building")
            if len(names) == 1:
                room.seats = room.seats or number_in(self.file, row, "capacity")
