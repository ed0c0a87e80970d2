"""What goes on the door list, the attendance sheet and the invigilator's sheet of each room."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from solver.exams.room_shares import Ranks
from solver.exams.seat_records import Seat, Sitting
from solver.rosters.invigilation import UNNAMED
from timetabler.kinds.exams.examday.invigilating import invigilation_of, roster_in_use
from timetabler.kinds.exams.examday.occupancy import RoomUse
from timetabler.kinds.exams.examday.ranges import ranges_by_room
from timetabler.kinds.exams.seating import seating_of
from timetabler.people.contacts import names_of, names_with_surnames, surname_ranks
from timetabler.plans.models import Plan
from timetabler.tables.contacts import Name
from timetabler.timetables.bookings import Booking, with_building
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Recipe, SheetRow
from timetabler.timetables.reports.sorting import in_order
from timetabler.timetables.seats import at_other_time, room_of
from timetabler.timetables.store import problem_of
from timetabler.wording import number_ranges


@dataclass(frozen=True, slots=True)
class Candidate:
    student: str  # "" for one who is counted but not listed
    seat: int
    exam: Booking  # which has a `clash` in an alternative sitting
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


class Elsewhere(NamedTuple):
    """A student who is counted in a room, but sits the exam at another time."""

    student: str
    exam: Booking
    start: datetime | None  # None if no time was found


@dataclass
class RoomSheet:
    start: datetime
    room: str
    building: str
    size: int | None  # None in a plan without rooms
    invigilators: tuple[str, ...] = ()
    candidates: list[Candidate] = field(default_factory=list)
    elsewhere: list[Elsewhere] = field(default_factory=list)
    names: Mapping[str, Name] = field(default_factory=dict)  # of all the plan's people
    ranks: Ranks = field(default_factory=dict)  # if students look for themselves by surname
    ranges: dict[str, str] = field(default_factory=dict)  # by each exam that is divided by surname

    @property
    def title(self) -> str:
        return with_building(self.room, self.building)

    @property
    def by_student(self) -> list[Candidate]:
        listed = (each for each in self.candidates if each.student)
        last = len(self.ranks)
        return sorted(
            listed, key=lambda each: (self.ranks.get(each.student, last), each.student, each.seat)
        )

    @property
    def has_names(self) -> bool:
        return any(each.student in self.names for each in self.candidates)

    def name_of(self, student: str) -> str:
        """Return the name with the surname first, or a blank."""
        return self.names[student].surname_first if student in self.names else ""

    @property
    def unlisted(self) -> list[tuple[Booking, str]]:
        """Each exam that has students who are not listed, with the seats kept for them."""
        return [
            (candidates[0].exam, number_ranges(seats))
            for candidates in self._by_exam()
            if (seats := [each.seat for each in candidates if not each.student])
        ]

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
        found = []
        for candidates in self._by_exam():
            listed = [each.student for each in candidates if each.student]
            found.append(
                ExamInRoom(
                    exam=candidates[0].exam,
                    students=len(candidates),
                    first_student=min(listed, default=""),
                    last_student=max(listed, default=""),
                )
            )
        return found

    def _by_exam(self) -> list[list[Candidate]]:
        by_exam = defaultdict(list)
        for candidate in self.candidates:
            by_exam[candidate.exam.code].append(candidate)
        return [candidates for _, candidates in sorted(by_exam.items())]


def room_sheets(timetable: Timetable, uses: Iterable[RoomUse]) -> list[RoomSheet]:
    """Return a sheet for each of these rooms in its sitting."""
    seating = seating_of(timetable)
    names = names_with_surnames(timetable.plan_id)
    by_surname = problem_of(timetable.plan, timetable.snapshot_id).split_by_surname
    ranks = surname_ranks(names) if by_surname else {}
    sheets = {
        (use.start, use.room): RoomSheet(
            start=use.start,
            room=use.room,
            building=use.building,
            size=use.size,
            names=names,
            ranks=ranks,
        )
        for use in uses
    }
    starts = {start for start, _ in sheets}
    exams = [
        exam
        for exam in bookings_of(timetable)
        if exam.needs_room and (exam.start in starts or seating[exam.code].alternatives)
    ]
    for exam in exams:
        for own, student, seat in _seated(exam, seating[exam.code]):
            if sheet := sheets.get((own.start, seat.room or UNNAMED)):
                end = own.start + timedelta(minutes=seat.minutes)
                candidate = Candidate(student=student, seat=seat.number, exam=own, end=end)
                sheet.candidates.append(candidate)
    for exam in exams:
        sitting = seating[exam.code]
        for student, alternative in sorted(sitting.alternatives.items()):
            rooms = [room for room, _ in exam.seats] or [""]
            for room in [sitting.counted_in[student]] if student in sitting.counted_in else rooms:
                if sheet := sheets.get((exam.start, room or UNNAMED)):
                    sheet.elsewhere.append(Elsewhere(student, exam, alternative.start))
        if sitting.by_surname:
            ranges = ranges_by_room(sitting.shares(), names, ranks)
            for room in {seat.room for seat in sitting.seats.values()}:
                if sheet := sheets.get((exam.start, room)):
                    sheet.ranges[exam.code] = ranges.get(room, "")
    _add_invigilators(sheets.values(), _invigilation_duties(timetable.plan))
    return list(sheets.values())


def _seated(exam: Booking, sitting: Sitting) -> Iterator[tuple[Booking, str, Seat]]:
    """Yield each seat with the exam as it is held there, and its student or cohort if known."""
    for student, seat in sitting.seats.items():
        yield exam, student, seat
    for seat in sitting.unlisted:
        yield exam, "", seat
    for person, alternative in sitting.alternatives.items():
        own = replace(at_other_time(exam, alternative)[0], minutes=exam.minutes)
        for seat in alternative.seats:
            yield own, person, seat


def _add_invigilators(sheets: Iterable[RoomSheet], duties: list[Booking]) -> None:
    """Give each sheet the duty that starts with it or, if sittings overlap, is going on then."""
    by_room = defaultdict(list)
    for duty in duties:
        by_room[duty.name].append(duty)
    for sheet in sheets:
        for duty in by_room[sheet.room]:  # in time order, so the latest to start counts
            if duty.start == sheet.start or duty.start < sheet.start < duty.end:
                sheet.invigilators = duty.people


def seat_list(timetable: Timetable) -> Recipe:
    """Return the list of every student's seat in each of their exams, with any names last."""
    names = names_of(timetable.plan_id)
    headings = ("Student", "Date", "Start", "End", "Exam", "Room", "Seat")

    def rows() -> Iterable[SheetRow]:
        found = in_order(_seat_rows(timetable))
        return ((*row, names.get(row[0], "")) for row in found) if names else found

    return Recipe(title="Seats", headings=(*headings, "Name") if names else headings, rows=rows)


def _seat_rows(timetable: Timetable) -> Iterator[SheetRow]:
    seating = seating_of(timetable)
    for exam in bookings_of(timetable):
        day, start, codes = exam.start.date(), f"{exam.start:%H:%M}", exam.codes
        seats = seating[exam.code].seats
        lengths = {seat.minutes for seat in seats.values()}
        ends = {each: f"{exam.start + timedelta(minutes=each):%H:%M}" for each in lengths}
        for student, seat in seats.items():
            room = room_of(seat) or UNNAMED
            yield student, day, start, ends[seat.minutes], codes, room, seat.number or ""
        for person, alternative in seating[exam.code].alternatives.items():
            own, _ = at_other_time(exam, alternative)
            if not own.has_time:
                yield person, day, "", "", codes, "(clash: no other time was found)", ""
            for seat in alternative.seats:
                times = own.start.date(), f"{own.start:%H:%M}", f"{own.end:%H:%M}"
                room = f"{room_of(seat) or UNNAMED} (alternative sitting)"
                yield person, *times, codes, room, seat.number or ""


def _invigilation_duties(plan: Plan) -> list[Booking]:
    link = invigilation_of(plan)
    roster = roster_in_use(link.roster) if link else None
    return bookings_of(roster) if roster else []
