"""An exam timetable as bookings, and as a grid of days by sittings."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from solver.core.placements import Timetable
from solver.core.words import counted
from solver.exams.records import ExamProblem, Period
from timetabler.timetables.bookings import Booking
from timetabler.timetables.grid import Card, Cell, Entry, Frame, Grid, Row, Target


def exam_bookings(problem: ExamProblem, timetable: Timetable) -> Iterator[Booking]:
    starts = {period.code: period.start for period in problem.periods}
    for exam in problem.exams:
        if at := timetable.get(exam.code):
            about = exam.code, exam.title, exam.department
            yield Booking(
                *about, starts[at.period], exam.minutes, at.seats, exam.students, exam.also_listed
            )


def exam_cards(problem: ExamProblem) -> list[Card]:
    return [
        Card(e.code, e.title, e.department, e.students, e.size, e.also_listed)
        for e in problem.exams
    ]


def exam_frame(problem: ExamProblem) -> Frame:
    grid = exam_grid(problem, {})
    placed = (
        (row.label, column, Target(cell.code, cell.time[:5]))
        for row in grid.rows
        for column, cell in zip(grid.columns, row.cells, strict=True)
        if cell
    )
    return Frame.of(grid.corner, grid.columns, placed)


def exam_grid(problem: ExamProblem, timetable: Timetable) -> Grid:
    entries: dict[str, list[Entry]] = defaultdict(list)
    for exam in sorted(problem.exams, key=lambda exam: (-exam.size, exam.code)):
        if placement := timetable.get(exam.code):
            rooms = ", ".join(room for room, _ in placement.seats)
            entry = Entry(
                exam.code,
                exam.title,
                rooms,
                exam.students,
                f"{exam.size:,}",
                exam.department,
                exam.also_listed,
            )
            entries[placement.period].append(entry)
    days: dict[date, list[Period]] = defaultdict(list)
    for period in problem.periods:
        days[period.start.date()].append(period)
    columns, slots = _columns(list(days.values()))
    rows = (
        Row(
            f"{day:%a} {day.day} {day:%b %Y}",
            tuple(_cell(each, entries[each.code]) if each else None for each in periods),
        )
        for day, periods in zip(days, slots, strict=True)
    )
    return Grid("Day", columns, tuple(rows))


def _columns(days: list[list[Period]]) -> tuple[tuple[str, ...], list[list[Period | None]]]:
    """Columns are start times where the days share them, and otherwise first, second and so on."""
    by_start = [{f"{period.start:%H:%M}": period for period in day} for day in days]
    starts, widest = sorted(set().union(*by_start)), max(map(len, days))
    if len(starts) == widest and list(map(len, by_start)) == list(map(len, days)):
        return tuple(starts), [[day.get(start) for start in starts] for day in by_start]
    sittings = tuple(f"Sitting {number + 1}" for number in range(widest))
    return sittings, [[*day, *[None] * (widest - len(day))] for day in days]


def _cell(period: Period, entries: list[Entry]) -> Cell:
    students = sum(len(entry.people) for entry in entries)
    summary = f"{counted(len(entries), 'exam')}, {counted(students, 'student')}"
    time = f"{period.start:%H:%M}\N{EN DASH}{period.end:%H:%M}"
    return Cell(period.code, time, summary if entries else "No exams", tuple(entries))
