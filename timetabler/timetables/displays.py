"""How each kind of plan shows and exports its timetables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from solver.core.score import Figure
from solver.core.words import plural_of
from timetabler.kinds.exams import grid as exam_grid
from timetabler.kinds.exams import timetable_csv as exam_timetables
from timetabler.kinds.rosters import grid as month
from timetabler.kinds.rosters import timetable_csv as roster_timetables
from timetabler.kinds.teaching import grid as weekly
from timetabler.kinds.teaching import timetable_csv as teaching_timetables
from timetabler.plans.models import Plan
from timetabler.timetables.bookings import Booking
from timetabler.timetables.grid import Card, Frame, Grid
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, problem_of


@dataclass(frozen=True)
class Layout:
    """`cards` and `frame` take the kind's problem. The other functions also take its timetable."""

    event: str
    person: str
    slot: str
    group: str
    cards: Callable[[Any], list[Card]]
    frame: Callable[[Any], Frame]
    grid: Callable[[Any, Any], Grid]
    bookings: Callable[[Any, Any], Iterable[Booking]]
    csv: Callable[[Any, Any], str]
    felt: tuple[str, ...] = ()  # the figures that read as "N people have ...", and head the page
    troubles: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # title and rule, by slug
    named: bool = False  # an event has so few people that lists name them
    weekly: bool = False
    has_rooms: bool = True
    by_person: Callable[[Any, Any], Grid] | None = None  # another way to lay the grid out

    @property
    def events(self) -> str:
        return plural_of(self.event)

    @property
    def people(self) -> str:
        return plural_of(self.person)

    def headline(self, figures: Sequence[Figure]) -> list[tuple[str, int, str]]:
        """The rule, number and words of each figure that heads a page."""
        if not self.felt:
            return [(each.rule, each.count, each.label) for each in figures]
        have = {True: f"{self.person} has", False: f"{self.people} have"}
        felt = (each for each in figures if each.rule in self.felt)
        return [(each.rule, each.people, f"{have[each.people == 1]} {each.label}") for each in felt]


def _weekly(cards: Callable[[Any], list[Card]]) -> dict[str, Any]:
    return {
        "cards": cards,
        "grid": partial(weekly.grid, cards),
        "bookings": partial(weekly.bookings, cards),
        "csv": teaching_timetables.write_timetable,
        "weekly": True,
    }


LAYOUTS = {
    "exams": Layout(
        *("exam", "student", "period", "department"),
        cards=exam_grid.exam_cards,
        frame=exam_grid.exam_frame,
        grid=exam_grid.exam_grid,
        bookings=exam_grid.exam_bookings,
        csv=exam_timetables.write_timetable,
        felt=("back_to_back", "same_day", "overnight", "overload"),
        troubles={
            "clashes": ("Clashes", "clash"),
            "back-to-backs": ("Back-to-backs", "back_to_back"),
            "overloads": ("Overloads", "overload"),
        },
    ),
    "classes": Layout(
        *("class", "student", "slot", "cohort"),
        frame=weekly.class_frame,
        felt=("last_slot", "three_in_a_row", "single_class"),
        troubles={
            "clashes": ("Clashes", "clash"),
            "long-runs": ("Long runs", "three_in_a_row"),
            "single-classes": ("Single classes", "single_class"),
        },
        **_weekly(weekly.class_cards),
    ),
    "sections": Layout(
        *("section", "instructor", "pattern", "course"),
        frame=weekly.section_frame,
        named=True,
        **_weekly(weekly.section_cards),
    ),
    "roster": Layout(
        *("duty", "person", "person", "skill"),
        cards=month.cards,
        frame=month.frame,
        grid=month.grid,
        by_person=month.by_person,
        bookings=month.bookings,
        csv=roster_timetables.write_timetable,
        named=True,
        has_rooms=False,
    ),
}


def layout_of(plan: Plan) -> Layout:
    return LAYOUTS[plan.kind]


def bookings_of(timetable: Timetable) -> list[Booking]:
    """In time order."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    bookings = layout_of(timetable.plan).bookings(problem, placements_of(timetable))
    return sorted(bookings, key=lambda each: (each.start, each.code))
