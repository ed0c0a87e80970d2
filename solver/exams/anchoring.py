"""Changing as little as possible: a timetable becomes heavily weighted wishes to stay put."""

from collections import defaultdict
from dataclasses import replace

from solver.core.placements import MOST_WEIGHT, Timetable
from solver.exams.records import ExamProblem, Rule

MOVE_PERIOD = MOST_WEIGHT
MOVE_ROOM = MOST_WEIGHT // 20


def anchored(problem: ExamProblem, timetable: Timetable) -> ExamProblem:
    """Return the problem with a cost for each exam that leaves its period or takes a new room."""
    periods = {period.code for period in problem.periods}
    rooms = {room.code for room in problem.rooms}
    # Exams that share a period, or rooms, share one rule.
    staying: dict[tuple[str, tuple[str, ...], int], list[str]] = defaultdict(list)
    for exam in problem.exams:
        if (placement := timetable.get(exam.code)) is None:
            continue
        if placement.slot in periods:
            staying["periods", (placement.slot,), MOVE_PERIOD].append(exam.code)
        if kept := tuple(sorted(room for room, _ in placement.seats if room in rooms)):
            staying["rooms", kept, MOVE_ROOM].append(exam.code)
    wishes = [
        Rule(kind, exams=tuple(codes), values=values, weight=weight)
        for (kind, values, weight), codes in staying.items()
    ]
    return replace(problem, rules=(*problem.rules, *wishes))
