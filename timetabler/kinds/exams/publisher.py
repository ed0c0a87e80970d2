"""What a release of exams adds: a seat for each student, and duties for the invigilators."""

from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.seating import seating_of
from timetabler.publishing.models import Release
from timetabler.publishing.publishers import Publisher
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack


class ExamPublisher(Publisher):
    def packed_seating(self, timetable: Timetable) -> bytes:
        return pack(seating_of(timetable))

    def after_release(self, release: Release) -> None:
        if invigilation := invigilating.invigilation_of(release.plan):
            invigilating.update_roster(invigilation, release.timetable, release.by)


PUBLISHER = ExamPublisher()
