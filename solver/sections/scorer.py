"""The plain scorer of course sections. The board and the exact method are held to it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from solver.core.one_room import broken_pins
from solver.core.placements import Placement, Timetable
from solver.core.problem import slot_label
from solver.core.score import Score, Violation, summed
from solver.core.soft_rules import labels_of
from solver.core.words import counted, listed, some, titled
from solver.sections.records import PROXIMITY, SOFT_RULES, Link, Section, SectionProblem
from solver.teaching import check_codes


def score(problem: SectionProblem, timetable: Timetable) -> Score:
    violations = hard_violations(problem, timetable)
    for (first, second), link in problem.links.items():
        one, other = problem.events[first], problem.events[second]
        if one.code in timetable and other.code in timetable:
            violations.extend(_soft_violations(problem, timetable, one, other, link))
    return summed(violations, labels_of(SOFT_RULES))


def hard_violations(problem: SectionProblem, timetable: Timetable) -> list[Violation]:
    check_codes(problem, timetable, noun="section")
    return [
        *_instructor_clashes(problem, timetable),
        *_bad_placements(problem, timetable),
        *_room_clashes(problem, timetable),
        *broken_pins(problem, timetable),
    ]


def _instructor_clashes(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield each pair of sections that needs one instructor in two places.

    Such a pair is a heavy conflict as well, so that costs stay those of the published model.
    """
    for first, second in problem.taught_together:
        one, other = problem.events[first], problem.events[second]
        if one.code not in timetable or other.code not in timetable:
            continue
        pattern = problem.pattern(timetable[one.code].slot)
        if pattern.coincides(problem.pattern(timetable[other.code].slot)):
            instructors = one.shared_instructors(other)
            yield Violation(
                "clash",
                hard=True,
                message=f"{one.code} and {other.code} need {listed(instructors)} at the same time.",
                events=(one.code, other.code),
                people=instructors,
            )


def _bad_placements(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield what is wrong with each section's own pattern and room, whatever the others have."""
    for section in problem.events:
        placement = timetable.get(section.code)
        if placement is None:
            yield _broken("unplaced", section, "has no pattern")
            continue
        if placement.slot not in section.patterns:
            when = slot_label(problem, placement.slot)
            yield _broken("not_allowed", section, f"may not meet on {when}")
        if fault := _room_fault(problem, section, placement):
            yield _broken("unroomed", section, fault)


def _broken(rule: str, section: Section, fault: str) -> Violation:
    return Violation(rule, hard=True, message=f"{titled(section)} {fault}.", events=(section.code,))


def _room_fault(problem: SectionProblem, section: Section, placement: Placement) -> str:
    """Say what is wrong with a section's room, if anything is."""
    when = slot_label(problem, placement.slot)
    if not placement.room:
        if section.rooms:
            return f"has no room on {when}. It may use {some(section.rooms, 5)}"
        return ""
    if placement.room not in section.rooms:
        return f"may not use {placement.room}"
    if problem.is_closed(placement.room, problem.pattern(placement.slot)):
        return f"is in {placement.room}, which is closed on {when}"
    return ""


def _room_clashes(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    occupants = defaultdict(list)
    for code, placement in timetable.items():
        if placement.room:
            occupants[placement.room].append(code)
    for room, codes in occupants.items():
        for one, other in combinations(codes, 2):
            if problem.overlap(timetable[one].slot, timetable[other].slot):
                message = f"{room} holds {one} and {other} at once."
                yield Violation("room_clash", hard=True, message=message, events=(one, other))


def _soft_violations(
    problem: SectionProblem, timetable: Timetable, one: Section, other: Section, link: Link
) -> Iterator[Violation]:
    """Yield the overlap and the long waits of two linked sections that are both placed."""
    codes = (one.code, other.code)
    pattern = problem.pattern(timetable[one.code].slot)
    other_pattern = problem.pattern(timetable[other.code].slot)
    people: tuple[str, ...] = ()
    if shared := one.shared_instructors(other):
        people = shared
        who = f"{' and '.join(shared)} {'teaches' if len(shared) == 1 else 'teach'} both"
    else:
        who = f"{counted(link.students, 'student')} may take both"

    if pattern.overlaps(other_pattern):
        yield Violation(
            link.severity,
            hard=False,
            message=f"{listed(codes)} overlap, and {who}.",
            events=codes,
            people=people,
            cost=problem.weights.overlap_cost(link.severity),
        )
    hours = pattern.idle_hours(other_pattern)
    student_hours = link.students * hours
    if student_hours:
        yield Violation(
            PROXIMITY.name,
            hard=False,
            message=f"{listed(codes)} are {counted(hours, 'hour')} apart over the week, and {who}.",
            events=codes,
            people=people,
            count=student_hours,
            size=student_hours,
            cost=problem.weights.proximity * student_hours,
        )
