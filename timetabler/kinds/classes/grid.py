"""Weekly classes as bookings, and as a grid with a row for each start time."""

from collections import defaultdict
from collections.abc import Iterator

from solver.classes.cohorts import Part
from solver.classes.records import ClassProblem
from solver.core.placements import Timetable
from solver.teaching import WEEKDAYS
from timetabler.kinds.teaching.grid import weekly_bookings
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target


def _parts_attending(problem: ClassProblem) -> dict[str, list[Part]]:
    parts = defaultdict(list)
    for cohort in problem.cohorts:
        for part in cohort.parts:
            for at in part.classes:
                parts[problem.events[at].code].append(part)
    return parts


def class_cards(problem: ClassProblem) -> list[Card]:
    parts = _parts_attending(problem)
    return [
        Card(
            code=event.code,
            title=event.title,
            group="; ".join(event.cohorts),
            people=event.students,
            size=event.size or sum(part.students for part in parts[event.code]),
            # A cohort has a diary and a link of its own, as a teacher does.
            staff=(*event.teachers, *event.cohorts),
        )
        for event in problem.events
    ]


def class_bookings(problem: ClassProblem, timetable: Timetable) -> Iterator[Booking]:
    meetings = {slot.code: slot.meetings for slot in problem.slots}
    return weekly_bookings(class_cards(problem), timetable, meetings=meetings, term=problem.term)


def class_frame(problem: ClassProblem) -> Frame:
    targets = [
        Target(
            code=slot.code,
            label=slot.label,
            row=f"{slot.meeting.start:%H:%M}",
            column=WEEKDAYS[slot.meeting.day],
        )
        for slot in sorted(problem.slots, key=lambda slot: slot.meeting.start)
    ]
    return Frame.of(corner="Time", columns=WEEKDAYS, targets=targets)
