"""How each kind of plan shows and exports its timetables."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from timetabler.plans.models import Plan
from timetabler.tables.exam_timetables import write_timetable
from timetabler.timetables.exam_grid import exam_grid
from timetabler.timetables.grid import Grid


@dataclass(frozen=True)
class Layout:
    """`grid` and `csv` take the kind's problem and timetable."""

    event: str
    person: str
    search_hint: str
    felt: tuple[str, ...]  # the figures that read as "N people have ...", and head the page
    grid: Callable[[Any, Any], Grid]
    csv: Callable[[Any, Any], str]


LAYOUTS = {
    "exams": Layout(
        event="exam",
        person="student",
        search_hint="Exam, room, department or student code",
        felt=("back_to_back", "same_day", "overnight", "overload"),
        grid=exam_grid,
        csv=write_timetable,
    ),
}


def layout_of(plan: Plan) -> Layout:
    return LAYOUTS[plan.kind]
