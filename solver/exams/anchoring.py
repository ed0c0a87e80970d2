"""Changing as little as possible: a timetable becomes heavily weighted wishes to stay put."""

from collections import defaultdict
from dataclasses import replace

from solver.core.placements import MOST_WEIGHT, Timetable
from solver.exams.records import ExamProblem, Rule

MOVE_PERIOD = MOST_WEIGHT
MOVE_ROOM = MOST_WEIGHT // 20
# Dearer than moving the exam whole, even to another period, but cheaper than moving two.
NEW_SPLIT = MOVE_PERIOD * 3 // 2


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


def split_costs(problem: ExamProblem, home: Timetable) -> list[list[int]]:
    """Return what each exam pays for its first room, for its second, and so on.

    As many rooms as it has at home are free, so that nothing is gained by giving one up.
    """
    costs = []
    for exam in problem.exams:
        placement = home.get(exam.code)
        if placement is None:
            free, price = 1, problem.weights.split
        else:
            free, price = max(len(placement.seats), 1), NEW_SPLIT
        costs.append([0 if part < free else price for part in range(problem.most_rooms)])
    return costs
