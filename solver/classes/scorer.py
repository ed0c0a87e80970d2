"""The plain scorer of weekly classes. The board is tested against it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from solver.classes.records import ClassProblem, lacks
from solver.core.placements import Timetable
from solver.core.score import Score, Violation, summed
from solver.core.words import counted, listed, some
from solver.teaching import WEEKDAYS, broken_pins, check_placed

LABELS = {
    "last_slot": "a class in a day's last slot",
    "three_in_a_row": "more than two classes in a row",
    "single_class": "a day with a single class",
}


def score(problem: ClassProblem, timetable: Timetable) -> Score:
    return summed([*hard_violations(problem, timetable), *_days(problem, timetable)], LABELS)


def hard_violations(problem: ClassProblem, timetable: Timetable) -> list[Violation]:
    check_placed(problem, timetable, "class")
    checks = _clashes, _each_class, _shared_rooms, broken_pins
    return list(chain.from_iterable(check(problem, timetable) for check in checks))


def _clashes(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    when = [at.period if (at := timetable.get(each.code)) else None for each in problem.events]
    for (a, b), people in problem.apart.items():
        if when[a] and when[a] == when[b]:
            codes, many = (problem.events[a].code, problem.events[b].code), len(people)
            message = f"{listed(codes)} are both in {when[a]}, and both need {some(people, 3)}."
            yield Violation("clash", True, message, codes, tuple(people), many, many)


def _each_class(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    for position, each in enumerate(problem.events):
        code, at = (each.code,), timetable.get(each.code)
        if at is None:
            yield Violation("unplaced", True, f"{each.code} has no slot.", code, each.students)
            continue
        if away := problem.forbidden.get((position, at.period)):
            message = f"{listed(away)} cannot teach {each.code} in {at.period}."
            yield Violation("forbidden", True, message, code, tuple(away))
        room = problem.rooms[problem.room_index[at.room]] if at.room else None
        if room is None:
            fault = "has no room"
        elif missing := lacks(room, each):
            fault = f"is in {room.code}, which lacks {listed(missing)}"
        elif at.period in room.unavailable:
            fault = f"is in {room.code}, which is closed in {at.period}"
        else:
            continue
        yield Violation("unroomed", True, f"{each.code} {fault}.", code, each.students)


def _shared_rooms(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    held = defaultdict(list)
    for code, at in timetable.items():
        held[at.period, at.room].append(code)
    for (slot, room), codes in held.items():
        if room and (extra := len(codes) - 1):
            message = f"{room} holds {listed(codes)} in {slot}."
            yield Violation("room_clash", True, message, tuple(codes), (), extra, extra)


def _days(problem: ClassProblem, timetable: Timetable) -> Iterator[Violation]:
    last = dict(problem.grid)
    found: dict[tuple[str, int, tuple[str, ...]], list[str]] = defaultdict(list)
    for person, own in problem.weeks:
        days: dict[int, dict[int, str]] = defaultdict(dict)
        for code in (problem.events[each].code for each in own):
            if at := timetable.get(code):
                day, hour = problem.grid[problem.slot_index[at.period]]
                days[day][hour] = code
        for day, hours in days.items():
            if last[day] in hours:
                found["last_slot", day, (hours[last[day]],)].append(person)
            if len(hours) == 1:
                found["single_class", day, tuple(hours.values())].append(person)
            for hour in (hour for hour in hours if {hour - 1, hour - 2} <= hours.keys()):
                run = hours[hour - 2], hours[hour - 1], hours[hour]
                found["three_in_a_row", day, run].append(person)
    for (rule, day, codes), people in found.items():
        many, cost = len(people), getattr(problem.weights, rule) * len(people)
        message = (
            f"{listed(codes)} on {WEEKDAYS[day]}: {LABELS[rule]}, for {counted(many, 'student')}."
        )
        yield Violation(rule, False, message, codes, tuple(people), many, many, cost)
