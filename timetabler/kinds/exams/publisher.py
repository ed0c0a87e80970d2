"""What a release of exams adds: a seat for each student, and duties for the invigilators."""

from dataclasses import replace
from functools import partial

from solver.exams.seats import Seating
from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.seating import seating_of
from timetabler.publishing.models import Release
from timetabler.publishing.publishers import Personaliser, Publisher
from timetabler.timetables.bookings import Diary
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack
from timetabler.timetables.seats import place_of


class ExamPublisher(Publisher):
    def packed_seating(self, timetable: Timetable) -> bytes:
        return pack(seating_of(timetable))

    def personaliser(self, release: Release) -> Personaliser:
        return partial(_with_own_seats, seating_of(release.timetable))

    def after_release(self, release: Release) -> None:
        if invigilation := invigilating.invigilation_of(release.plan):
            invigilating.update_roster(invigilation, release.timetable, release.by)


def _with_own_seats(seating: Seating, student: str, diary: Diary) -> Diary:
    """Give each exam the student's own room, seat and length."""
    own = []
    for booking, _ in diary:
        seat = seating[booking.code].seats[student]
        place = place_of(seat) if seat.room else ""
        own.append((replace(booking, minutes=seat.minutes), place))
    return own


PUBLISHER = ExamPublisher()
