"""A timetable of classes or sections as bookings, and as a grid of the week."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Any

from solver.classes.records import ClassProblem
from solver.core.placements import Timetable
from solver.sections.records import SectionProblem
from solver.teaching import WEEKDAYS
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.timetables.bookings import Booking
from timetabler.timetables.grid import Card, Cell, Entry, Frame, Grid, Row, Target

MONDAY = datetime(2001, 1, 1)  # of the week that stands for every week
COMMON_DAYS = 3  # sets of days that get a column of their own


def class_cards(problem: ClassProblem) -> list[Card]:
    return [
        Card(
            e.code,
            e.title,
            e.cohort,
            e.students,
            e.size,
            staff=(*e.teachers, *[e.cohort] * bool(e.cohort)),
        )
        for e in problem.events
    ]


def section_cards(problem: SectionProblem) -> list[Card]:
    return [
        Card(e.code, e.title, e.course, (e.instructor,) * bool(e.instructor), 0)
        for e in problem.events
    ]


def bookings(
    cards: Callable[[Any], list[Card]], problem: Any, timetable: Timetable
) -> Iterator[Booking]:
    for card in cards(problem):
        at = timetable.get(card.code)
        for part, each in enumerate(
            problem.slots[problem.slot_index[at.period]].meetings if at else ()
        ):
            start = datetime.combine(MONDAY + timedelta(days=each.day), each.start)
            about = card.code, card.title, card.group, start, each.minutes
            yield Booking(
                *about,
                timetable[card.code].seats,
                card.people,
                (),
                card.staff,
                part,
                True,
                problem.term,
            )


def grid(cards: Callable[[Any], list[Card]], problem: Any, timetable: Timetable) -> Grid:
    """A row for each start time or, where there are too many of those, for each hour."""
    meetings = [each for slot in problem.slots for each in slot.meetings]
    by_hour = isinstance(problem, SectionProblem)
    cells: dict[tuple[str, int], list[Entry]] = {
        (f"{each.start:{'%H:00' if by_hour else '%H:%M'}}", each.day): [] for each in meetings
    }
    sizes = {card.code: card.size for card in cards(problem)}
    for each in sorted(bookings(cards, problem, timetable), key=lambda b: (b.start, b.code)):
        cells[f"{each.start:{'%H:00' if by_hour else '%H:%M'}}", each.start.weekday()].append(
            Entry(
                each.code,
                each.title,
                each.rooms,
                (*each.people, *each.staff),
                each.hours if by_hour else str(sizes[each.code]),
                each.group,
            )
        )
    days = sorted({day for _, day in cells})
    rows = (
        Row(
            time,
            tuple(
                Cell("", "", "", tuple(cells[time, d])) if (time, d) in cells else None
                for d in days
            ),
        )
        for time in sorted({time for time, _ in cells})
    )
    return Grid("Time", tuple(WEEKDAYS[day] for day in days), tuple(rows))


def class_frame(problem: ClassProblem) -> Frame:
    slots = sorted(problem.slots, key=lambda slot: slot.meeting.start)
    placed = (
        (f"{s.meeting.start:%H:%M}", WEEKDAYS[s.meeting.day], Target(s.code, s.label))
        for s in slots
    )
    return Frame.of("Time", WEEKDAYS, placed)


def section_frame(problem: SectionProblem) -> Frame:
    """The commonest sets of days have columns, and the rest share one."""
    days = {
        slot.code: "".join(LETTERS[each.day] for each in slot.meetings) for slot in problem.slots
    }
    wanted: dict[str, int] = defaultdict(int)
    for code in (code for each in problem.events for code in each.patterns):
        wanted[days[code]] += 1
    columns = [*sorted(wanted, key=lambda each: -wanted[each])[:COMMON_DAYS], "Other days"]
    placed = [
        (
            f"{s.meetings[0].start:%H}:00",
            days[s.code] if days[s.code] in columns else columns[-1],
            Target(s.code, s.label),
        )
        for s in sorted(problem.slots, key=lambda slot: slot.meetings[0].span)
    ]
    return Frame.of("From", columns, placed)
