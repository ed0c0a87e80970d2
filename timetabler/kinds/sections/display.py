"""How a timetable of course sections is shown."""

from dataclasses import replace
from functools import partial

from solver.core.problem import once_per_problem
from solver.sections.problem import SectionProblem
from solver.sections.records import SOFT_RULES, STUDENT_CLASH
from timetabler.kinds.sections.bookings import section_bookings, section_cards
from timetabler.kinds.sections.grid import section_frame
from timetabler.kinds.sections.timetable_csv import write_timetable
from timetabler.kinds.sections.weeks import weeks_to_choose
from timetabler.timetables.displays import Display
from timetabler.timetables.reports import schedules, violations


@once_per_problem
def _suited_to(problem: SectionProblem) -> Display:
    display = WITH_STUDENTS if problem.asked else DISPLAY
    return replace(display, weeks_differ=bool(weeks_to_choose(problem)))


DISPLAY: Display[SectionProblem] = Display(
    event="section",
    person="instructor",
    slot="pattern",
    group="course",
    search_hint="Section, room, course or instructor",
    suited_to=_suited_to,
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
    merges_codes=True,
    weekly=True,
    has_own_weeks=True,
    rooms_affect_cost=True,
)

WITH_STUDENTS = replace(
    DISPLAY,
    person="student",
    staff="instructor",
    person_view="student",
    search_hint="Section, room, course or person",
    headcounts=lambda problem: {cohort.code: cohort.size for cohort in problem.cohorts},
    reports=[
        schedules.by_date,
        schedules.by_group,
        schedules.by_room,
        schedules.room_use,
        schedules.by_person,
        schedules.class_lists,
        partial(
            violations.people_affected, slug="clashes", title="Clashes", rule=STUDENT_CLASH.name
        ),
        violations.broken_rules,
    ],
    clash_rule=STUDENT_CLASH.name,
    personal_rules=(STUDENT_CLASH.name,),
    personal_labels={STUDENT_CLASH.name: "a clash"},
    brief_labels={STUDENT_CLASH.name: "with a clash"},
    lists_names=False,
    has_groups=True,
)
