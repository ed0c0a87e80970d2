"""Weekly classes as bookings, and as a grid with a row for each start time."""

from collections.abc import Iterator

from solver.classes.records import ClassProblem
from solver.core.placements import Timetable
from solver.teaching import WEEKDAYS
from timetabler.kinds.teaching.grid import weekly_bookings, weekly_grid
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target
from timetabler.timetables.grid import Grid


def class_cards(problem: ClassProblem) -> list[Card]:
    return [
        Card(
            code=event.code,
            title=event.title,
            group="; ".join(event.cohorts),
            people=event.students,
            size=event.size,
            # A cohort has a diary and a link of its own, as a teacher does.
            staff=(*event.teachers, *event.cohorts),
        )
        for event in problem.events
    ]


def class_bookings(problem: ClassProblem, timetable: Timetable) -> Iterator[Booking]:
    meetings = {slot.code: slot.meetings for slot in problem.slots}
    return weekly_bookings(class_cards(problem), timetable, meetings=meetings, term=problem.term)


def class_grid(problem: ClassProblem, timetable: Timetable) -> Grid:
    sizes = {event.code: event.size for event in problem.events}
    return weekly_grid(
        class_bookings(problem, timetable),
        meetings=[slot.meeting for slot in problem.slots],
        row_format="%H:%M",
        note=lambda booking: str(sizes[booking.code]),
    )


def class_frame(problem: ClassProblem) -> Frame:
    targets = [
        Target(
            code=slot.code,
            heading=slot.label,
            row=f"{slot.meeting.start:%H:%M}",
            column=WEEKDAYS[slot.meeting.day],
        )
        for slot in sorted(problem.slots, key=lambda slot: slot.meeting.start)
    ]
    return Frame.of(corner="Time", columns=WEEKDAYS, targets=targets)
