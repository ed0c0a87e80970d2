"""How an exam timetable is shown."""

from functools import partial

from timetabler.kinds.exams.grid import (
    exam_bookings,
    exam_cards,
    exam_frame,
    period_label,
)
from timetabler.kinds.exams.seating import alternatives_in, seating_of
from timetabler.kinds.exams.strain import BackToBacks
from timetabler.kinds.exams.timetable_csv import write_timetable
from timetabler.timetables.displays import Alternatives, Display, Page
from timetabler.timetables.reports import load, schedules, violations

PERSONAL_RULES = (
    "clash",
    "back_to_back",
    "far_back_to_back",
    "same_day",
    "overnight",
    "overload",
    "over_day_limit",
)

DISPLAY = Display(
    event="exam",
    person="student",
    slot="period",
    group="department",
    search_hint="Exam, room, department or student",
    cards=exam_cards,
    frame=exam_frame,
    slot_label=period_label,
    strain=BackToBacks,
    bookings=exam_bookings,
    seats=seating_of,
    alternatives=Alternatives(of=alternatives_in, url_name="examday:alternatives"),
    csv=write_timetable,
    reports=[
        schedules.by_date,
        schedules.by_group,
        schedules.by_room,
        schedules.room_use,
        schedules.by_person,
        violations.clashes,
        partial(
            violations.people_affected,
            slug="back-to-backs",
            title="Back-to-backs",
            rule="back_to_back",
        ),
        partial(violations.people_affected, slug="overloads", title="Overloads", rule="overload"),
        partial(violations.broken_rules, wishes=("wishes",)),
        load.load_on_people,
    ],
    scheduler_pages=[
        Page(title="Exam day", url_name="examday:index"),
        Page(title="Pin…", url_name="pin_timetable"),
    ],
    scheduler_printouts=[Page(title="Exam-day packs", url_name="examday:sheets")],
    headcounts=lambda problem: problem.heads,
    personal_rules=PERSONAL_RULES,
    brief_labels={
        "clash": "two at once",
        "back_to_back": "two in a row",
        "far_back_to_back": "far to walk",
        "same_day": "two in a day",
        "overnight": "overnight",
        "over_day_limit": "over the day's limit",
    },
    staff_rules=tuple(f"staff_{rule}" for rule in PERSONAL_RULES),
    merges_codes=True,
    rooms_affect_cost=True,
)
