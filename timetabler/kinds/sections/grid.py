"""Course sections as bookings, and as a grid with a row for each hour."""

from collections import Counter
from collections.abc import Iterator

from solver.core.placements import Timetable
from solver.sections.problem import SectionProblem
from solver.sections.times import Pattern
from solver.teaching import WEEKDAYS
from timetabler.kinds.teaching.grid import weekly_bookings
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target

BY_HOUR = "%H:00"  # patterns start at too many different times for a row each
FEWEST_IN_A_ROW = 4  # patterns on one set of days, for it to get a row of tiles
MOST_DAY_SETS = 8  # that all get a row, however few their patterns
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


def section_frame(problem: SectionProblem) -> Frame:
    """Give each set of days a row of patterns in time order. Rare sets share the last row."""
    patterns = Counter(_days_of(pattern) for pattern in problem.slots)
    fewest = FEWEST_IN_A_ROW if len(patterns) > MOST_DAY_SETS else 1

    def place(pattern: Pattern) -> tuple[object, ...]:
        days = _days_of(pattern)
        row = (0, -len(days), days) if patterns[days] >= fewest else (1,)
        return row, pattern.meetings[0].span

    targets = []
    for pattern in sorted(problem.slots, key=place):
        days, first = _days_of(pattern), pattern.meetings[0]
        if patterns[days] >= fewest:
            row, heading = " ".join(WEEKDAYS[day] for day in days), first.hours
        else:
            row, heading = (
                OTHER_DAYS,
                f"{''.join(LETTERS[day] for day in days)} {first.start:%H:%M}",
            )
        targets.append(
            Target(code=pattern.code, label=pattern.label, row=row, column="", heading=heading)
        )
    return Frame.of(corner="Days", columns=[""], targets=targets)


def _days_of(pattern: Pattern) -> tuple[int, ...]:
    return tuple(sorted({meeting.day for meeting in pattern.meetings}))
