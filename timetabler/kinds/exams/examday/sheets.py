"""What goes on the door list, the attendance sheet and the invigilator's sheet of each room."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from solver.rosters.invigilation import UNNAMED
from timetabler.kinds.exams.examday.invigilating import invigilation_of, roster_in_use
from timetabler.kinds.exams.seating import seating_of
from timetabler.plans.models import Plan
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Recipe, SheetRow
from timetabler.timetables.reports.sorting import in_order
from timetabler.timetables.store import problem_of


@dataclass(frozen=True, slots=True)
class Candidate:
    student: str
    seat: int
    exam: Booking
    end: datetime

    @property
    def extended(self) -> bool:
        return self.end != self.exam.end


class ExamInRoom(NamedTuple):
    """The part of an exam that sits in one room."""

    exam: Booking
    students: int
    first_student: str
    last_student: str


@dataclass
class RoomSheet:
    start: datetime
    room: str
    size: int | None  # None in a plan without rooms
    invigilators: tuple[str, ...] = ()
    candidates: list[Candidate] = field(default_factory=list)

    @property
    def by_student(self) -> list[Candidate]:
        return sorted(self.candidates, key=lambda each: each.student)

    @property
    def by_seat(self) -> list[Candidate]:
        return sorted(self.candidates, key=lambda each: each.seat)

    @property
    def extended(self) -> list[Candidate]:
        return [each for each in self.by_seat if each.extended]

    @property
    def extra_desks(self) -> list[int]:
        """The seats that the room lacks, as when extra time runs on into a full sitting."""
        if self.size is None:
            return []
        return [each.seat for each in self.by_seat if each.seat > self.size]

    @property
    def exams(self) -> list[ExamInRoom]:
        by_exam = defaultdict(list)
        for candidate in self.by_student:
            by_exam[candidate.exam.code].append(candidate)
        return [
            ExamInRoom(
                exam=candidates[0].exam,
                students=len(candidates),
                first_student=candidates[0].student,
                last_student=candidates[-1].student,
            )
            for _, candidates in sorted(by_exam.items())
        ]


def room_sheets(timetable: Timetable) -> list[RoomSheet]:
    """Return a sheet for each room in each sitting, in the order of time and room."""
    seating = seating_of(timetable)
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    sizes = {room.code: room.seats for room in problem.rooms}
    sheets: dict[tuple[datetime, str], RoomSheet] = {}
    for exam in bookings_of(timetable):
        for student, seat in seating[exam.code].seats.items():
            room = seat.room or UNNAMED
            key = exam.start, room
            if key not in sheets:
                sheets[key] = RoomSheet(start=exam.start, room=room, size=sizes.get(seat.room))
            end = exam.start + timedelta(minutes=seat.minutes)
            candidate = Candidate(student=student, seat=seat.number, exam=exam, end=end)
            sheets[key].candidates.append(candidate)
    for duty in _invigilation_duties(timetable.plan):
        if sheet := sheets.get((duty.start, duty.name)):
            sheet.invigilators = duty.people
    return [sheets[key] for key in sorted(sheets)]


def seat_list(timetable: Timetable) -> Recipe:
    """Return the list of every student's seat in each of their exams."""
    return Recipe(
        title="Seats",
        headings=("Student", "Date", "Start", "End", "Exam", "Room", "Seat"),
        rows=lambda: in_order(_seat_rows(timetable)),
    )


def _seat_rows(timetable: Timetable) -> Iterator[SheetRow]:
    seating = seating_of(timetable)
    for exam in bookings_of(timetable):
        day, start, codes = exam.start.date(), f"{exam.start:%H:%M}", exam.codes
        seats = seating[exam.code].seats
        lengths = {seat.minutes for seat in seats.values()}
        ends = {each: f"{exam.start + timedelta(minutes=each):%H:%M}" for each in lengths}
        for student, seat in seats.items():
            yield student, day, start, ends[seat.minutes], codes, seat.room or UNNAMED, seat.number


def _invigilation_duties(plan: Plan) -> list[Booking]:
    link = invigilation_of(plan)
    roster = roster_in_use(link.roster) if link else None
    return bookings_of(roster) if roster else []
