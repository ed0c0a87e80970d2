"""A room's pack for one sitting: its door list, attendance sheet and invigilator's sheet."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.core.words import plural_of
from timetabler.kinds.exams.examday.sheets import ExamInRoom, RoomSheet
from timetabler.timetables.bookings import Booking
from timetabler.timetables.reports.paper import Blank, Block, Column, Document, Note, Table
from timetabler.timetables.reports.printouts import long_date
from timetabler.wording import number_ranges

SEAT = Column("Seat", style="num")
NAME = Column("Name", share=2)


class Paper(NamedTuple):
    name: str  # in the menu
    label: str  # on each of its pages
    blocks: Callable[[RoomSheet], Iterator[Block]]


def _door_list(sheet: RoomSheet) -> Iterator[Block]:
    exams = sheet.exams
    yield Table(
        columns=[Column("Exam", share=1, style="strong"), Column("Code")],
        rows=[(_on_door(sheet, each), each.exam.codes) for each in exams],
    )
    for exam, seats in sheet.unlisted:
        text = f"students who are not listed take any of the seats {seats}."
        yield Note(lead=f"{exam.codes}:", text=text)
    student, seat = Column("Student"), Column("Seat", style="num strong")
    if len(exams) == 1:
        rows = [(each.student, str(each.seat)) for each in sheet.by_student]
        table = Table(columns=[student, seat], rows=rows, most_abreast=4)
    else:
        table = Table(
            columns=[student, Column("Exam", style="muted"), seat],
            rows=[(each.student, each.exam.code, str(each.seat)) for each in sheet.by_student],
            most_abreast=4,
        )
    # Whichever of the two the list is sorted by comes first.
    yield _with_names(table, sheet, students=0, at=0 if sheet.ranks else 1)


def _with_names(table: Table, sheet: RoomSheet, *, students: int, at: int) -> Table:
    """Add a column of names `at` a position, for the codes in the column `students`."""
    if not sheet.has_names:
        return table
    rows = [(*row[:at], sheet.name_of(row[students]), *row[at:]) for row in table.rows]
    return replace(table, columns=[*table.columns[:at], NAME, *table.columns[at:]], rows=rows)


def _on_door(sheet: RoomSheet, part: ExamInRoom) -> str:
    exam = part.exam
    title = _marked(exam.title or exam.codes, exam)
    if exam.code in sheet.ranges and not exam.clash:
        return f"{title} ({sheet.ranges[exam.code] or 'only those listed below'})"
    if part.first_student and len(exam.seats) > 1 and not exam.clash:
        return f"{title} ({part.first_student} to {part.last_student})"
    return title


def _attendance_sheet(sheet: RoomSheet) -> Iterator[Block]:
    table = Table(
        columns=[SEAT, Column("Student", share=1), Column("Exam"), Column("Signature", share=2)],
        rows=[
            (str(each.seat), each.student, _marked(each.exam.code, each.exam), "")
            for each in sheet.by_seat
        ],
        to_write_in=True,
    )
    yield _with_names(table, sheet, students=1, at=2)
    yield _elsewhere(sheet)


def _invigilators_sheet(sheet: RoomSheet) -> Iterator[Block]:
    yield Note(lead="Invigilators:", text=", ".join(sheet.invigilators) or "none is rostered")
    if desks := sheet.extra_desks:
        noun = "seat" if len(desks) == 1 else plural_of("seat")
        text = f"{len(desks)}, for {noun} {number_ranges(desks)}"
        yield Note(lead="Extra desks to set out:", text=text)
    yield Table(
        columns=[
            Column("Exam", share=1, style="strong"),
            Column("Code"),
            Column("Ends"),
            Column("Students", style="num"),
            Column("Present"),
            Column("Scripts"),
        ],
        rows=[
            (
                _marked(exam.title or exam.codes, exam),
                exam.codes,
                f"{exam.end:%H:%M}",
                f"{many:,}",
                "",
                "",
            )
            for exam, many, _, _ in sheet.exams
        ],
        to_write_in=True,
    )
    extra_time = Table(
        heading="Extra time",
        columns=[SEAT, Column("Student", share=1), Column("Exam", share=1), Column("Ends")],
        rows=[
            (str(each.seat), each.student, each.exam.code, f"{each.end:%H:%M}")
            for each in sheet.extended
        ],
    )
    yield _with_names(extra_time, sheet, students=1, at=2)
    yield _elsewhere(sheet)
    yield Blank("Incidents")


def _elsewhere(sheet: RoomSheet) -> Table:
    """List the students of the room's exams who are not to be marked absent."""
    rows = []
    for student, exam, start in sheet.elsewhere:
        when = f"{start:%a} {start.day} {start:%b, %H:%M}" if start else "to be arranged"
        who = f"{sheet.names[student]} ({student})" if student in sheet.names else student
        rows.append((f"{who}, {exam.code}: {when}",))
    heading = "Sitting at another time, because of a clash"
    return Table(columns=[Column(heading, share=1)], rows=rows)


def _marked(words: str, exam: Booking) -> str:
    return f"{words} (alternative sitting)" if exam.clash else words


PAPERS = {
    "door": Paper("Door lists", "Find your seat", _door_list),
    "attendance": Paper("Attendance", "Attendance", _attendance_sheet),
    "invigilator": Paper("Invigilator sheets", "For invigilators only", _invigilators_sheet),
}


def document_of(sheet: RoomSheet, paper: str, *, source: str) -> Document:
    return Document(
        title=sheet.title,
        dates=f"{long_date(sheet.start.date())}, {sheet.start:%H:%M}",
        label=PAPERS[paper].label,
        source=source,
        blocks=list(PAPERS[paper].blocks(sheet)),
        style=paper,
    )
