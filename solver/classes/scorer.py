"""The plain scorer of weekly classes. The board is tested against it."""

from collections import defaultdict
from collections.abc import Iterator

from solver.classes.records import (
    LAST_SLOT,
    SINGLE_CLASS,
    SOFT_RULES,
    THREE_IN_A_ROW,
    Class,
    ClassProblem,
    lacks,
)
from solver.core.one_room import broken_pins
from solver.core.placements import Placement, Timetable
from solver.core.problem import slot_label
from solver.core.score import Score, Violation, summed
from solver.core.soft_rules import SoftRule, labels_of
from solver.core.words import counted, listed, some, titled
from solver.teaching import WEEKDAYS, check_codes


def score(problem: ClassProblem, timetable: Timetable) -> Score:
    violations = [*hard_violations(problem, timetable), *_soft_violations(problem, timetable)]
    return summed(violations, labels_of(SOFT_RULES))


def hard_violations(problem: ClassProblem, timetable: Timetable) -> list[Violation]:
    check_codes(problem, timetable, noun="class")
    return [
        *_clashes(problem, timetable),
        *_bad_placements(problem, timetable),
        *_room_clashes(problem, timetable),
        *broken_pins(problem, timetable),
    ]


def _clashes(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    slot_of = {problem.index[code]: placement.slot for code, placement in timetable.items()}
    for (first, second), people in problem.shared_people.items():
        slot = slot_of.get(first)
        if slot is None or slot != slot_of.get(second):
            continue
        codes = (problem.events[first].code, problem.events[second].code)
        both = listed(titled(problem.events[each]) for each in (first, second))
        yield Violation(
            "clash",
            hard=True,
            message=f"{both} are both on {slot_label(problem, slot)}, "
            f"and both need {some(people, 3)}.",
            events=codes,
            people=tuple(people),
            headcounts=tuple(problem.headcounts.get(name, 1) for name in people),
            count=len(people),
            size=len(people),
        )


def _bad_placements(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield what is wrong with each class's own slot and room, whatever the others have."""
    for at, event in enumerate(problem.events):
        placement = timetable.get(event.code)
        if placement is None:
            yield _broken("unplaced", f"{titled(event)} has no slot.", event, people=event.students)
            continue
        if absent := problem.absent_teachers.get((at, placement.slot)):
            when = slot_label(problem, placement.slot)
            message = f"{listed(absent)} cannot teach {titled(event)} on {when}."
            yield _broken("forbidden", message, event, people=tuple(absent))
        if fault := _room_fault(problem, event, placement):
            yield _broken("unroomed", f"{titled(event)} {fault}.", event, people=event.students)


def _broken(rule: str, message: str, event: Class, people: tuple[str, ...]) -> Violation:
    return Violation(rule, hard=True, message=message, events=(event.code,), people=people)


def _room_fault(problem: ClassProblem, event: Class, placement: Placement) -> str:
    """Say what is wrong with a class's room, if anything is."""
    if not placement.room:
        return "has no room"
    room = problem.rooms[problem.room_index[placement.room]]
    if missing := lacks(room, event):
        return f"is in {room.code}, which lacks {listed(missing)}"
    if placement.slot in room.unavailable:
        return f"is in {room.code}, which is closed on {slot_label(problem, placement.slot)}"
    return ""


def _room_clashes(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    occupants = defaultdict(list)
    for code, placement in timetable.items():
        if placement.room:
            occupants[placement.slot, placement.room].append(code)
    for (slot, room), codes in occupants.items():
        if len(codes) > 1:
            classes = some(titled(problem.events[problem.index[code]]) for code in codes)
            yield Violation(
                "room_clash",
                hard=True,
                message=f"{room} holds {classes} on {slot_label(problem, slot)}.",
                events=tuple(codes),
                count=len(codes) - 1,
                size=len(codes) - 1,
            )


def _soft_violations(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    """Yield one violation for all the students who have the same bad day."""
    last_hour = dict(problem.day_and_hour)
    affected: dict[tuple[SoftRule, int, tuple[str, ...]], list[str]] = defaultdict(list)
    for student, classes in problem.student_classes:
        for day, by_hour in _week(problem, timetable, classes).items():
            for rule, codes in _faults_of_day(by_hour, last_hour[day]):
                affected[rule, day, codes].append(student)
    for (rule, day, codes), students in affected.items():
        count = len(students)
        headcounts = tuple(problem.headcounts.get(name, 1) for name in students)
        who = counted(sum(headcounts), "student")
        yield Violation(
            rule.name,
            hard=False,
            message=f"{listed(codes)} on {WEEKDAYS[day]}: {rule.label}, for {who}.",
            events=codes,
            people=tuple(students),
            headcounts=headcounts,
            count=count,
            size=count,
            cost=getattr(problem.weights, rule.name) * count,
        )


def _week(
    problem: ClassProblem, timetable: Timetable, classes: list[int]
) -> dict[int, dict[int, str]]:
    """Return the codes of those classes that are placed, by day and then by hour."""
    week: dict[int, dict[int, str]] = defaultdict(dict)
    for at in classes:
        code = problem.events[at].code
        if placement := timetable.get(code):
            day, hour = problem.day_and_hour[problem.slot_index[placement.slot]]
            week[day][hour] = code
    return week


def _faults_of_day(
    by_hour: dict[int, str], last_hour: int
) -> Iterator[tuple[SoftRule, tuple[str, ...]]]:
    """Yield each soft rule that a student's day breaks, with the classes that break it."""
    if last_hour in by_hour:
        yield LAST_SLOT, (by_hour[last_hour],)
    if len(by_hour) == 1:
        yield SINGLE_CLASS, tuple(by_hour.values())
    for hour in by_hour:
        if hour - 1 in by_hour and hour - 2 in by_hour:
            yield THREE_IN_A_ROW, (by_hour[hour - 2], by_hour[hour - 1], by_hour[hour])
