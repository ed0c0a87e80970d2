"""The plain scorer of course sections. The board and the exact method are held to it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, combinations

from solver.core.placements import Timetable
from solver.core.score import Score, Violation, summed
from solver.core.words import counted, listed, some
from solver.sections.records import SectionProblem
from solver.teaching import broken_pins, check_placed

LABELS = {
    "heavy": "heavy conflicts",
    "medium": "medium conflicts",
    "light": "light conflicts",
    "proximity": "student-hours of long waits",
}


def score(problem: SectionProblem, timetable: Timetable) -> Score:
    return summed([*hard_violations(problem, timetable), *_pairs(problem, timetable)], LABELS)


def hard_violations(problem: SectionProblem, timetable: Timetable) -> list[Violation]:
    check_placed(problem, timetable, "section")
    checks = _each_section, _shared_rooms, broken_pins
    return list(chain.from_iterable(check(problem, timetable) for check in checks))


def _each_section(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    for each in problem.events:
        code, at = (each.code,), timetable.get(each.code)
        if at is None:
            yield Violation("unplaced", True, f"{each.code} has no pattern.", code)
            continue
        if at.period not in each.patterns:
            yield Violation("not_allowed", True, f"{each.code} may not meet in {at.period}.", code)
        if each.rooms and not at.room:
            fault = f"has no room in {at.period}. It may use {some(each.rooms, 5)}"
        elif at.room and at.room not in each.rooms:
            fault = f"may not use {at.room}"
        elif at.room and problem.is_closed(at.room, problem.pattern(at.period)):
            fault = f"is in {at.room}, which is closed in {at.period}"
        else:
            continue
        yield Violation("unroomed", True, f"{each.code} {fault}.", code)


def _shared_rooms(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    held = defaultdict(list)
    for code, at in timetable.items():
        held[at.room].extend([code] if at.room else [])
    for room, codes in held.items():
        for pair in combinations(codes, 2):
            first, second = (problem.pattern(timetable[code].period) for code in pair)
            if first.overlaps(second):
                yield Violation("room_clash", True, f"{room} holds {listed(pair)} at once.", pair)


def _pairs(problem: SectionProblem, timetable: Timetable) -> Iterator[Violation]:
    weights = problem.weights
    for (a, b), (severity, students) in problem.links.items():
        one, other = problem.events[a], problem.events[b]
        codes = one.code, other.code
        if not timetable.keys() >= set(codes):
            continue
        first, second = (problem.pattern(timetable[code].period) for code in codes)
        people = (one.instructor,) if one.instructor == other.instructor != "" else ()
        who = (
            f"{people[0]} teaches both"
            if people
            else f"{counted(students, 'student')} may take both"
        )
        if first.overlaps(second):
            message, cost = f"{listed(codes)} overlap, and {who}.", getattr(weights, severity)
            yield Violation(severity, False, message, codes, people, cost=weights.conflict * cost)
        if waited := students * (hours := first.idle_hours(second)):
            message = (
                f"{listed(codes)} are {counted(hours, 'hour')} apart over the week, and {who}."
            )
            cost = weights.proximity * waited
            yield Violation("proximity", False, message, codes, people, waited, waited, cost)
