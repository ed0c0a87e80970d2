"""How a timetable of course sections is shown."""

from solver.sections.records import SOFT_RULES
from timetabler.kinds.sections.grid import (
    section_bookings,
    section_cards,
    section_frame,
)
from timetabler.kinds.teaching.timetable_csv import write_timetable
from timetabler.timetables.displays import Display
from timetabler.timetables.reports import schedules, violations

DISPLAY = Display(
    event="section",
    person="instructor",
    slot="pattern",
    group="course",
    search_hint="Section, room, course or instructor",
    cards=section_cards,
    frame=section_frame,
    bookings=section_bookings,
    csv=write_timetable,
    reports=[
        schedules.by_date,
        schedules.by_group,
        schedules.by_room,
        schedules.room_use,
        schedules.by_person,
        violations.broken_rules,
    ],
    counted_rules=SOFT_RULES,
    lists_names=True,
    weekly=True,
)
