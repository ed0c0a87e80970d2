"""Course sections as cards and as bookings.

In a plan with students, those are a section's people and its instructors are its staff. In any
other, its people are its instructors.
"""

from collections.abc import Iterator
from dataclasses import replace

from solver.core.placements import Placement, Timetable
from solver.core.problem import once_per_problem
from solver.sections.courses import course_code
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from timetabler.kinds.sections.weeks import stretches_of, weeks_of
from timetabler.kinds.teaching.grid import start_of
from timetabler.timetables.bookings import Booking
from timetabler.timetables.frames import Card


@once_per_problem
def section_cards(problem: SectionProblem) -> list[Card]:
    """Return a card for each section that is not merged into another. It has no students yet."""
    cards = []
    for members, instructors in zip(problem.members, problem.instructors, strict=True):
        main, *joint = members
        card = Card(
            code=main.code,
            title=_title(main),
            group="; ".join(dict.fromkeys(each.course for each in members if each.course)),
            other_codes=tuple(each.code for each in joint),
            people=() if problem.asked else instructors,
            staff=instructors if problem.asked else (),
        )
        cards.append(card)
    return cards


def _title(section: Section) -> str:
    """Add the part's name to the title, unless that has it already or it is only a number."""
    part = section.part
    if not part or part.isdecimal() or part.casefold() in section.title.casefold().split():
        return section.title
    return ", ".join(filter(None, (section.title or section.course, part)))


def section_bookings(problem: SectionProblem, timetable: Timetable) -> Iterator[Booking]:
    """Yield a booking for each weekly meeting of each placed section."""
    for section, card in zip(problem.events, section_cards(problem), strict=True):
        placement = timetable.get(section.code)
        if placement is None:
            continue
        weeks = weeks_of(problem, section, placement.slot)
        term = problem.teaching
        if weeks:
            term = stretches_of(problem, problem.time_of(section, placement.slot))
        for number, meeting in enumerate(problem.pattern(placement.slot).meetings):
            booking = Booking(
                code=card.code,
                other_codes=card.other_codes,
                title=card.title,
                group=card.group,
                start=start_of(meeting),
                minutes=meeting.minutes,
                ends_by_clock=True,
                seats=placement.seats,
                people=card.people,
                staff=card.staff,
                meeting_number=number,
                weekly=True,
                term=term,
                weeks=weeks,
            )
            yield _with_students(problem, booking, placement) if problem.asked else booking


def _with_students(problem: SectionProblem, booking: Booking, placement: Placement) -> Booking:
    section, cohort_of = problem.sections[booking.code], problem.cohort_of
    students = placement.students
    stand_ins = tuple(each for each in students if each in cohort_of)
    # An instructor who also takes the course is to have the meeting only once.
    people = tuple(each for each in students if each not in cohort_of and each not in booking.staff)
    return replace(
        booking,
        people=people,
        stand_ins=stand_ins,
        cohorts=tuple(dict.fromkeys(cohort_of[each].code for each in stand_ins)),
        size=len(students),
        seats=tuple((room, len(students)) for room, _ in placement.seats),
        group_of=(course_code(section), section.part),
    )
