"""What a release of exams adds: a seat for each student, and duties for the invigilators."""

from dataclasses import replace
from functools import partial

from solver.exams.seat_records import NO_SEAT, Seat, Seating
from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.seating import seating_of
from timetabler.publishing.models import Release
from timetabler.publishing.publishers import Personaliser, Publisher
from timetabler.timetables.bookings import Diary
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack
from timetabler.timetables.seats import at_other_time, place_of


class ExamPublisher(Publisher):
    def packed_seating(self, timetable: Timetable) -> bytes:
        return pack(seating_of(timetable))

    def personaliser(self, release: Release) -> Personaliser:
        return partial(_with_own_seats, seating_of(release.timetable))

    def after_release(self, release: Release) -> None:
        if invigilation := invigilating.invigilation_of(release.plan):
            invigilating.update_roster(invigilation, release.timetable, release.by)


def _with_own_seats(seating: Seating, student: str, diary: Diary) -> Diary:
    """Give each exam the student's own time, room, seat and length."""
    own = []
    for booking, room in diary:
        sitting = seating[booking.code]
        if alternative := sitting.alternatives.get(student):
            moved, rooms = at_other_time(booking, alternative)
            is_one_seat = len(alternative.seats) == 1
            own.append((moved, _place(alternative.seats[0]) if is_one_seat else rooms))
        elif seat := sitting.seats.get(student):
            own.append((replace(booking, minutes=seat.minutes), _place(seat)))
        else:  # a cohort has no seat of its own
            own.append((booking, room))
    return sorted(own, key=lambda entry: entry[0].start)


def _place(seat: Seat) -> str:
    """In a plan without rooms, a seat's number would mean nothing to a student."""
    return place_of(seat) if seat.room or seat.number == NO_SEAT else ""


PUBLISHER = ExamPublisher()
