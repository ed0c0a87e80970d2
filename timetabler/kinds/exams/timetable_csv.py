"""An exam timetable as a CSV file, with a row for each room of each exam."""

from collections import defaultdict
from contextlib import suppress
from functools import partial

from solver.core.placements import Timetable
from solver.exams.records import ExamProblem
from timetabler.kinds.exams.room_shares import Seats, seated
from timetabler.kinds.exams.timetable_rows import FIELDS, number_in, require_columns, rooms_in
from timetabler.tables import cells
from timetabler.tables.codes import Codes
from timetabler.tables.reading.result import Reading
from timetabler.tables.table import Row, TableError
from timetabler.tables.timetable_file import TimetableFile, read_file, read_placements
from timetabler.tables.writer import as_csv

HEADINGS = ("exam", "period", "room", "seats", "date", "start", "title")


def write_timetable(problem: ExamProblem, timetable: Timetable) -> str:
    """Rows are in time order. An exam without a room has one row, with all of its students."""
    periods = {period.code: period for period in problem.periods}
    placed = [exam for exam in problem.exams if exam.code in timetable]
    placed.sort(key=lambda exam: (periods[timetable[exam.code].period].start, exam.code))
    merged = any(exam.also_listed for exam in placed)
    rows: list[tuple[object, ...]] = [(*HEADINGS, "also_listed") if merged else HEADINGS]
    times = {code: (f"{at.start:%Y-%m-%d}", f"{at.start:%H:%M}") for code, at in periods.items()}
    for exam in placed:
        placement = timetable[exam.code]
        when = times[placement.period]
        for room, seats in placement.seats or [("", exam.size)]:
            row = exam.code, placement.period, room, str(seats), *when, exam.title
            also = [cells.listed(exam.also_listed)] if merged else []
            rows.append((*row, *also))
    return as_csv(rows)


def read_timetable(
    problem: ExamProblem,
    data: bytes,
    name: str,
    outdated: bool = False,
    reading: Reading | None = None,
) -> Timetable:
    """Exams that the file leaves out are left out, for the scorer to report.

    An `outdated` timetable may name exams, periods and rooms that have since gone.
    """
    place = partial(_place, problem)
    reading = reading or Reading(name)
    return read_placements(data, reading, fields=FIELDS, place=place, outdated=outdated)


def read_given(problem: ExamProblem, data: bytes, reading: Reading) -> dict[str, Seats]:
    """Return the rooms that the file gives each exam, by period, passing over any faults."""
    return read_file(data, reading, fields=FIELDS, read=partial(_given, problem)) or {}


def _place(problem: ExamProblem, file: TimetableFile) -> Timetable:
    return seated(problem, _given(problem, file))


def _given(problem: ExamProblem, file: TimetableFile) -> dict[str, Seats]:
    require_columns(file)
    reader = _RowReader(problem, file)
    for row in file.rows:
        with file.noting_faults():
            reader.read(row)
    if file.outdated and not file.reading.errors and problem.index.keys().isdisjoint(reader.first):
        cause = "it has none of this plan's exams."
        if reader.knew_an_exam:
            cause = "none of its dates and times is that of a period in this plan."
        raise TableError(file.reading.name, None, cause)
    reader.use_head_counts()
    return reader.seats


class _RowReader:
    """Gathers the periods and rooms that a file's rows give to each exam."""

    def __init__(self, problem: ExamProblem, file: TimetableFile) -> None:
        self.file = file
        self.exam_of = {exam.code: exam for exam in problem.exams}
        # A merged exam goes by any of its codes, and in reports by all of them together.
        self.exam_named = {}
        for exam in problem.exams:
            for name in (*exam.also_listed, " / ".join((exam.code, *exam.also_listed))):
                self.exam_named[name] = exam.code
        self.exam_named |= {exam.code: exam.code for exam in problem.exams}
        self.exams = Codes(self.exam_named)
        self.periods = Codes(problem.slot_index)
        self.rooms = Codes(problem.room_index)
        self.starts = {period.code: period.start for period in problem.periods}
        self.periods_on = defaultdict(list)
        for period in problem.periods:
            self.periods_on[period.start.date()].append(period)
        self.date_of = file.date_reader(self.periods_on)
        self.seats: dict[str, Seats] = defaultdict(dict)  # by period
        self.first: dict[str, tuple[str, int]] = {}  # each exam's period, and the line that gave it
        self.head_counts: dict[str, dict[str, int]] = defaultdict(dict)  # by exam and room
        self.knew_an_exam = False

    def read(self, row: Row) -> None:
        name = self.file.code(row, "exam", row.values["exam"], self.exams)
        exam = self.exam_named.get(name, name)
        self.knew_an_exam |= name in self.exams
        period = self._period(row, self.exam_of[exam].minutes if exam in self.exam_of else 0)
        first_period, first_line = self.first.setdefault(exam, (period, row.line))
        if period != first_period:
            raise row.error(
                f"{exam} is already in the period {first_period}, on line {first_line}."
            )
        seats = self.seats[period].setdefault(exam, {})
        named = rooms_in(row, self.rooms)
        rooms = [self.file.code(row, "room", name, self.rooms) for name in named]
        if len(rooms) != 1 or not self.file.has("seats"):
            for room, count in zip(rooms, named.values(), strict=True):
                if count is None and len(rooms) == 1:
                    count = number_in(self.file, row, "size")
                self.head_counts[exam][room] = count or 0
            seats |= dict.fromkeys(rooms)
            return
        room = rooms[0]
        if room in seats:
            raise row.error(f"{exam} is in the room {room} twice.")
        seats[room] = number_in(self.file, row, "seats")
        if seats[room] is None:
            raise row.error(f"the seats cell is blank. Say how many students sit in {room}.")

    def use_head_counts(self) -> None:
        """Seat an exam as its rooms' numbers of students say, if they add up to its size."""
        for exam, counts in self.head_counts.items():
            seats = self.seats[self.first[exam][0]][exam]
            size = self.exam_of[exam].size if exam in self.exam_of else None
            is_whole = counts.keys() == seats.keys() and all(counts.values())
            if is_whole and sum(counts.values()) == size:
                seats.update(counts)

    def _period(self, row: Row, minutes: int) -> str:
        """Go by the period's code. Without one that the plan knows, go by the date and start."""
        text = row.values["period"]
        period = self.periods.spelling(text)
        if not row.values["date"]:
            return self.file.code(row, "period", text, self.periods)
        if period not in self.periods:
            # A word such as "Morning" is no code, but a mistyped code must not go unnoticed.
            if any(map(str.isdigit, text)) and not self.file.outdated:
                self.file.reading.warn(row.line, f"there is no period {text}, so the date counts.")
            return self._period_at(row, minutes)
        with suppress(TableError):
            timed = self._period_at(row, minutes)
            if not self.file.outdated and self.starts[timed] != self.starts[period]:
                cause = f"the date and start are those of {timed}, but the period {period} counts."
                self.file.reading.warn(row.line, cause)
        return period

    def _period_at(self, row: Row, minutes: int) -> str:
        """Of periods that start together, take the shortest that is long enough."""
        day, start = self.date_of(row), self.file.start(row)
        that_day = self.periods_on.get(day, [])
        if not that_day:
            raise self.file.unknown(row, f"this plan has no period on {day}.")
        fitting = [period for period in that_day if start in (None, period.start.time())]
        if len({period.start for period in fitting}) == 1:
            return next((each for each in fitting if each.minutes >= minutes), fitting[-1]).code
        starts = ", ".join(f"{period.start:%H:%M}" for period in that_day)
        if fitting:
            raise row.error(f"the periods on {day} start at {starts}. Say which this is.")
        cause = f"no period starts at {start:%H:%M} on {day}. That day's start at {starts}."
        raise self.file.unknown(row, cause)
