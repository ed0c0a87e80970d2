"""How a timetable of weekly classes is shown."""

from functools import partial

from timetabler.kinds.classes.grid import class_bookings, class_cards, class_frame
from timetabler.kinds.teaching.timetable_csv import write_timetable
from timetabler.timetables.displays import Display
from timetabler.timetables.reports import load, schedules, violations

DISPLAY = Display(
    event="class",
    person="student",
    slot="slot",
    group="cohort",
    search_hint="Class, room, cohort, teacher or student",
    cards=class_cards,
    frame=class_frame,
    bookings=class_bookings,
    headcounts=lambda problem: problem.headcounts,
    csv=write_timetable,
    reports=[
        schedules.by_date,
        schedules.by_group,
        schedules.by_room,
        schedules.room_use,
        schedules.by_person,
        violations.clashes,
        partial(
            violations.people_affected, slug="long-runs", title="Long runs", rule="three_in_a_row"
        ),
        partial(
            violations.people_affected,
            slug="single-classes",
            title="Single classes",
            rule="single_class",
        ),
        partial(violations.broken_rules, wishes=()),
        load.load_on_people,
    ],
    personal_rules=("last_slot", "three_in_a_row", "single_class"),
    weekly=True,
)
