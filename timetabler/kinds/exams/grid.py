"""An exam timetable as bookings, and as a grid of days by sittings."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from solver.core.placements import Placement, Timetable
from solver.exams.records import SPACED, Exam, ExamProblem, Period
from solver.exams.room_use import seats_taken
from timetabler.kinds.exams.two_sittings import codes_as_known, who_sits_which
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card, Frame, Target

Days = dict[date, dict[str, Period]]  # each day's periods, by the heading of their column


def exam_bookings(problem: ExamProblem, timetable: Timetable) -> Iterator[Booking]:
    starts = {period.code: period.start for period in problem.periods}
    notes = dict(who_sits_which(problem))
    cohorts = _cohorts_by_exam(problem)
    for exam in problem.exams:
        if placement := timetable.get(exam.code):
            yield Booking(
                code=exam.code,
                title=exam.title,
                group=exam.department,
                start=starts[placement.slot],
                minutes=exam.minutes,
                seats=placement.seats,
                filled=_filled(problem, exam, placement),
                needs_room=exam.needs_room,
                people=exam.students,
                attendants=tuple(name for name in exam.staff if name not in exam.students),
                cohorts=tuple(cohorts[exam.code]),
                size=exam.size,
                other_codes=exam.also_listed,
                part_of=exam.sitting_of if exam.sitting == 2 else "",
                name=codes_as_known(exam),
                note=notes.get(exam.code, ""),
            )


def _cohorts_by_exam(problem: ExamProblem) -> dict[str, list[str]]:
    cohorts = defaultdict(list)
    for name, exams in problem.cohorts.items():
        for at in exams:
            cohorts[problem.exams[at].code].append(name)
    return cohorts


def _filled(problem: ExamProblem, exam: Exam, placement: Placement) -> tuple[tuple[str, int], ...]:
    if exam.seating != SPACED:
        return ()
    return tuple(
        (room, seats_taken(problem.rooms[problem.room_index[room]], exam, students))
        for room, students in placement.seats
    )


def period_label(problem: ExamProblem, at: int) -> str:
    """Return a period's date and start and, where periods overlap, its end."""
    period = problem.periods[at]
    return f"{_label(period.start.date())}, {_heading(problem, period)}"


def exam_cards(problem: ExamProblem) -> list[Card]:
    return [
        Card(
            code=exam.code,
            title=exam.title,
            group=exam.department,
            people=exam.students,
            size=exam.size,
            minutes=exam.minutes,
            other_codes=exam.also_listed,
            needs_room=exam.needs_room,
        )
        for exam in problem.exams
    ]


def exam_frame(problem: ExamProblem) -> Frame:
    columns, days = _arrange_periods(problem)
    targets = [
        Target(
            code=period.code,
            label=f"{_short_label(day)}, {_hours(period)}",
            row=_short_label(day),
            column=column,
            heading="" if column == _heading(problem, period) else _heading(problem, period),
            seats=_seats_open(problem, period),
        )
        for day, periods in days.items()
        for column, period in periods.items()
    ]
    return Frame.of(corner="Day", columns=columns, targets=targets)


def _seats_open(problem: ExamProblem, period: Period) -> int:
    rooms = (room for room in problem.rooms if period.code not in room.unavailable)
    return sum(room.seats for room in rooms if not room.purpose)


def _arrange_periods(problem: ExamProblem) -> tuple[tuple[str, ...], Days]:
    """Return the columns, and the periods under them.

    Columns are times where the days share them, and otherwise first, second and so on.
    """
    by_day: dict[date, list[Period]] = defaultdict(list)
    for period in problem.periods:
        by_day[period.start.date()].append(period)
    widest = max(len(periods) for periods in by_day.values())

    starts = sorted({_heading(problem, period) for period in problem.periods})
    by_start = {
        day: {_heading(problem, period): period for period in periods}
        for day, periods in by_day.items()
    }
    none_start_together = all(len(by_start[day]) == len(by_day[day]) for day in by_day)
    if len(starts) == widest and none_start_together:
        return tuple(starts), by_start

    sittings = tuple(f"Sitting {number}" for number in range(1, widest + 1))
    by_sitting = {
        day: dict(zip(sittings, periods, strict=False)) for day, periods in by_day.items()
    }
    return sittings, by_sitting


def _heading(problem: ExamProblem, period: Period) -> str:
    """Where periods overlap, their starts alone do not tell how they lie."""
    return _hours(period) if problem.calendar.has_overlaps else f"{period.start:%H:%M}"


def _hours(period: Period) -> str:
    return f"{period.start:%H:%M}\N{EN DASH}{period.end:%H:%M}"


def _label(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b %Y}"


def _short_label(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"
