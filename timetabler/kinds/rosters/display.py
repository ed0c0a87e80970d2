"""How a roster is shown."""

from collections.abc import Sequence

from solver.rosters.rules import COLLEAGUE, UNEVEN, UNWANTED, WANTED
from timetabler.kinds.rosters import grid
from timetabler.kinds.rosters.timetable_csv import write_timetable
from timetabler.timetables.allocations import Allocation
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import Display
from timetabler.timetables.reports import schedules, violations


def _team(duties: Sequence[Booking]) -> str:
    return ", ".join(person for duty in duties for person in duty.people)


DISPLAY = Display(
    event="duty",
    person="person",
    slot="person",
    group="skill",
    search_hint="Duty, skill or person",
    cards=grid.post_cards,
    frame=grid.post_frame,
    bookings=grid.duty_bookings,
    csv=write_timetable,
    reports=[schedules.by_date, schedules.by_person, violations.broken_rules],
    counted_rules=(WANTED, UNWANTED, COLLEAGUE, UNEVEN),
    allocation=Allocation(
        describe=_team,
        change="New people",
        verb="changed",
        heading_before="Had",
        heading_after="Has",
    ),
    lists_names=True,
    has_rooms=False,
)
