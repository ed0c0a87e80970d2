"""An exam timetable as a CSV file, with a row for each room of each exam."""

from solver.core.placements import Placement, Timetable
from solver.exams.records import ExamProblem
from timetabler.tables import cells
from timetabler.tables.limits import MOST_SEATS
from timetabler.tables.reading.inspection import read_described
from timetabler.tables.table import Column, Row, Table, TableError
from timetabler.tables.writer import as_csv

HEADINGS = ("exam", "period", "room", "seats", "date", "start", "title")

_TIMETABLE = Table(
    "timetable",
    (
        Column("exam", str, required=True),
        Column("period", str, required=True),
        Column("room", str),
        Column("seats", cells.Whole(0, MOST_SEATS)),
    ),
)


def write_timetable(problem: ExamProblem, timetable: Timetable) -> str:
    """Rows are in time order. An exam without a room has one row, with all of its students."""
    periods = {period.code: period for period in problem.periods}
    placed = [exam for exam in problem.exams if exam.code in timetable]
    placed.sort(key=lambda exam: (periods[timetable[exam.code].period].start, exam.code))
    merged = any(exam.also_listed for exam in placed)
    rows: list[tuple[object, ...]] = [(*HEADINGS, "also_listed") if merged else HEADINGS]
    for exam in placed:
        placement = timetable[exam.code]
        start = periods[placement.period].start
        when = f"{start:%Y-%m-%d}", f"{start:%H:%M}"
        for room, seats in placement.seats or [("", exam.size)]:
            row = exam.code, placement.period, room, str(seats), *when, exam.title
            also = [cells.listed(exam.also_listed)] if merged else []
            rows.append((*row, *also))
    return as_csv(rows)


def read_timetable(
    problem: ExamProblem, data: bytes, name: str, outdated: bool = False
) -> Timetable:
    """Exams that the file leaves out are left out, for the scorer to report.

    An `outdated` timetable may name exams, periods and rooms that have since gone.
    """
    known = {
        "exam": {exam.code for exam in problem.exams},
        "period": {period.code for period in problem.periods},
        "room": {room.code for room in problem.rooms},
    }
    by_exam: dict[str, list[Row]] = {}
    for row in read_described(_TIMETABLE, data, name):
        for what, codes in known.items():
            if row.values[what] and not outdated:
                row.must_know(what, row.values[what], codes)
        by_exam.setdefault(row.values["exam"], []).append(row)
    if outdated and known["exam"].isdisjoint(by_exam):
        raise TableError(name, None, "it has none of this plan's exams.")
    return {exam: _placement(exam, rows) for exam, rows in by_exam.items()}


def _placement(exam: str, rows: list[Row]) -> Placement:
    period = rows[0].values["period"]
    seats: dict[str, int] = {}
    for row in rows:
        room = row.values["room"]
        if row.values["period"] != period:
            raise row.error(f"{exam} is already in the period {period}, on line {rows[0].line}.")
        if room in seats:
            raise row.error(f"{exam} is in the room {room} twice.")
        if room and row.values["seats"] is None:
            raise row.error(f"the seats cell is blank. Say how many students sit in {room}.")
        if room:
            seats[room] = row.values["seats"]
    return Placement(period, tuple(seats.items()))
