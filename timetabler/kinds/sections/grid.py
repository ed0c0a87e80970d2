"""Course sections as bookings, and as a grid with a row for each hour."""

from collections import Counter
from collections.abc import Iterator

from solver.core.placements import Timetable
from solver.sections.records import SectionProblem
from timetabler.kinds.teaching.grid import weekly_bookings, weekly_grid
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target
from timetabler.timetables.grid import Grid

BY_HOUR = "%H:00"  # patterns start at too many different times for a row each
COMMON_DAYS = 3  # sets of days that get a column of their own
OTHER_DAYS = "Other days"


def section_cards(problem: SectionProblem) -> list[Card]:
    return [
        Card(
            code=section.code,
            title=section.title,
            group=section.course,
            people=section.instructors,
        )
        for section in problem.events
    ]


def section_bookings(problem: SectionProblem, timetable: Timetable) -> Iterator[Booking]:
    meetings = {pattern.code: pattern.meetings for pattern in problem.slots}
    return weekly_bookings(section_cards(problem), timetable, meetings=meetings, term=problem.term)


def section_grid(problem: SectionProblem, timetable: Timetable) -> Grid:
    return weekly_grid(
        section_bookings(problem, timetable),
        meetings=[meeting for pattern in problem.slots for meeting in pattern.meetings],
        row_format=BY_HOUR,
        note=lambda booking: booking.hours,
    )


def section_frame(problem: SectionProblem) -> Frame:
    """Give the commonest sets of days a column each, and the rest one between them."""
    days_of = {
        pattern.code: "".join(LETTERS[meeting.day] for meeting in pattern.meetings)
        for pattern in problem.slots
    }
    demand = Counter(days_of[code] for section in problem.events for code in section.patterns)
    common = [days for days, _ in demand.most_common(COMMON_DAYS)]
    targets = []
    for pattern in sorted(problem.slots, key=lambda pattern: pattern.meetings[0].span):
        days = days_of[pattern.code]
        target = Target(
            code=pattern.code,
            label=pattern.label,
            heading=f"{days} {pattern.meetings[0].hours}",
            row=pattern.meetings[0].start.strftime(BY_HOUR),
            column=days if days in common else OTHER_DAYS,
        )
        targets.append(target)
    return Frame.of(corner="From", columns=[*common, OTHER_DAYS], targets=targets)
