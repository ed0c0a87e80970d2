"""How each kind of plan shows and exports its timetables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from timetabler.plans.models import Plan
from timetabler.tables.exam_timetables import write_timetable
from timetabler.timetables.bookings import Booking
from timetabler.timetables.exam_grid import exam_bookings, exam_grid
from timetabler.timetables.grid import Grid
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, problem_of


@dataclass(frozen=True)
class Layout:
    """`grid`, `bookings` and `csv` take the kind's problem and timetable."""

    event: str
    person: str
    search_hint: str
    felt: tuple[str, ...]  # the figures that read as "N people have ...", and head the page
    grid: Callable[[Any, Any], Grid]
    bookings: Callable[[Any, Any], Iterable[Booking]]
    csv: Callable[[Any, Any], str]


LAYOUTS = {
    "exams": Layout(
        event="exam",
        person="student",
        search_hint="Exam, room, department or student code",
        felt=("back_to_back", "same_day", "overnight", "overload"),
        grid=exam_grid,
        bookings=exam_bookings,
        csv=write_timetable,
    ),
}


def layout_of(plan: Plan) -> Layout:
    return LAYOUTS[plan.kind]


def bookings_of(timetable: Timetable) -> list[Booking]:
    """In time order."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    bookings = layout_of(timetable.plan).bookings(problem, placements_of(timetable))
    return sorted(bookings, key=lambda each: (each.start, each.code))
