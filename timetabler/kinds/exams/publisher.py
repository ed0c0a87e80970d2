"""What a release of exams adds: a seat for each student, and duties for the invigilators."""

from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.seating import keep_seating, seating_of
from timetabler.publishing.models import Release
from timetabler.publishing.publishers import Prepared, Publisher
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack


class ExamPublisher(Publisher):
    def prepare(self, timetable: Timetable) -> Prepared:
        seating = seating_of(timetable)
        known = invigilating.invigilation_of(timetable.plan)
        duties = invigilating.duties_for(known, timetable) if known else None

        def after_release(release: Release) -> None:
            keep_seating(release, seating)
            if link := invigilating.invigilation_of(release.plan):
                rows = duties if link == known else None
                invigilating.update_roster(link, release.timetable, release.by, rows=rows)

        return Prepared(seating=pack(seating), after_release=after_release)


PUBLISHER = ExamPublisher()
