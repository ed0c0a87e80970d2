"""What goes on the door list, the attendance sheet and the invigilator's sheet of each room."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from solver.rosters.invigilation import UNNAMED
from timetabler.kinds.exams.examday.invigilating import roster_in_use
from timetabler.kinds.exams.examday.models import Invigilation
from timetabler.publishing.seating import seating_of
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.models import Timetable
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
        size = self.size
        return [] if size is None else [each.seat for each in self.by_seat if each.seat > size]

    @property
    def exams(self) -> list[tuple[Booking, int, str, str]]:
        """Each with how many sit it here, and the first and last of their codes."""
        students = defaultdict(list)
        for each in self.by_student:
            students[each.exam.code].append(each)
        return [
            (own[0].exam, len(own), own[0].student, own[-1].student)
            for _, own in sorted(students.items())
        ]


def room_sheets(timetable: Timetable) -> list[RoomSheet]:
    """In the order of time and room."""
    seating, sheets = seating_of(timetable), dict[tuple[datetime, str], RoomSheet]()
    sizes = {r.code: r.seats for r in problem_of(timetable.plan, timetable.snapshot_id).rooms}
    for exam in bookings_of(timetable):
        for student, seat in seating[exam.code].seats.items():
            key = exam.start, seat.room or UNNAMED
            if key not in sheets:
                sheets[key] = RoomSheet(*key, sizes.get(seat.room))
            end = exam.start + timedelta(minutes=seat.minutes)
            sheets[key].candidates.append(Candidate(student, seat.number, exam, end))
    link = Invigilation.objects.filter(exams=timetable.plan).first()
    for duty in bookings_of(roster) if (roster := link and roster_in_use(link.roster)) else ():
        if sheet := sheets.get((duty.start, duty.name)):
            sheet.invigilators = duty.people
    return [sheets[key] for key in sorted(sheets)]
